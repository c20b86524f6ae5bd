using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Survey.Classification;

/// <summary>What can be measured on the latter half of a series, which is taken to be past its transient.</summary>
internal sealed class TailStatistics
{
    /// <summary>
    /// In natural sizes: motion below the first is none, and motion below the second may be the integrator's jitter.
    /// </summary>
    public const double Stillness = 1e-4, LeastMotion = 1e-3;

    // An extreme that moves by less than this share of its range has settled.
    private const double Settled = 1e-3;

    // Rates are sampled at so many steps.
    private const int Samples = 16;

    // Against the fastest rate, a smaller one is rounding.
    private const double NeutralRate = 1e-12;

    private const int Quarters = 4;

    private readonly TimeSeries series;
    private readonly Problem problem;

    public TailStatistics(TimeSeries series)
    {
        (this.series, problem) = (series, series.Coordinates.Problem);
        Parts = Vectors.Of(Quarters, k => series.Extent(QuarterStart(series.Count, k)..QuarterStart(series.Count, k + 1)));
        Min = Vectors.Of(problem.Size, i => Parts.Min(part => part.Min[i]));
        Max = Vectors.Of(problem.Size, i => Parts.Max(part => part.Max[i]));
        Last = series.Point(^1);
        Size = Reach(Parts, Last);
    }

    /// <summary>The extremes in each quarter of it.</summary>
    public (double[] Min, double[] Max)[] Parts { get; }

    public double[] Min { get; }

    public double[] Max { get; }

    public double[] Last { get; }

    /// <summary>How far it has moved, in natural sizes.</summary>
    public double Size { get; }

    public bool Moves => Size > LeastMotion;

    /// <summary>Whether an extreme moves the same way from each quarter to the next, and has not settled.</summary>
    public bool Drifts
    {
        get
        {
            double[] unit = Recurrence.Unit(problem, Min, Max);
            bool Trends(double[] values, int i) => Math.Abs(values[^1] - values[0]) > Settled * unit[i]
                && values.Zip(values.Skip(1), (a, b) => Math.Sign(b - a)).Distinct().Count() == 1;
            return Enumerable.Range(0, problem.Size).Any(i =>
                Trends(Array.ConvertAll(Parts, part => part.Min[i]), i)
                    || Trends(Array.ConvertAll(Parts, part => part.Max[i]), i));
        }
    }

    /// <summary>Whether each quarter lasts longer than the one before, as on the way to a heteroclinic cycle.</summary>
    public bool Slows
    {
        get
        {
            const double Slower = 1.1;
            double StartTime(int k) => series.Times[QuarterStart(series.Count - 1, k)];
            double[] lengths = Vectors.Of(Quarters, k => StartTime(k + 1) - StartTime(k));
            return lengths.Zip(lengths.Skip(1)).All(pair => pair.Second > Slower * pair.First);
        }
    }

    /// <summary>Whether nearly all its steps are held back by the explicit method's stability, and not by accuracy.</summary>
    public bool Crawls
    {
        get
        {
            const double NearlyAll = 0.85;
            double Rate(int k) => series.Coordinates.Field.FastestRate([.. series[k], series.Parameter]);
            bool Held(int k) => (series.Times[k] - series.Times[k - 1]) * Rate(k) > AdaptiveLanes.StabilityLimit;
            return Sampled.Count(Held) > NearlyAll * Samples;
        }
    }

    /// <summary>
    /// The model's slowest time scale: the median, along the series, of that of the Jacobian's smallest eigenvalue.
    /// </summary>
    public double SlowestTime => 1 / Sampled.Select(k =>
    {
        double[] z = series.Point(k);
        var values = Spectrum.Eigenvalues(problem.ScaledJacobian(z), problem.Size);
        if (values is null || !problem.Angles.Any)
            return values?.Min(value => value.Magnitude) ?? 0;

        // A clock, or a phase of which only differences matter, has an eigenvalue 0 that is no time scale.
        double rounding = NeutralRate * values.Max(value => value.Magnitude);
        return values.Select(value => value.Magnitude).Where(rate =>
            rate > rounding).DefaultIfEmpty(1 / series.Times[^1] * series.Count).Min();
    }).Order().ElementAt(Samples / 2);

    private IEnumerable<int> Sampled =>
        Enumerable.Range(0, Samples).Select(k => (int)(series.Count * (1 + (k + Vectors.Arbitrary(k)) / Samples) / 2));

    /// <summary>How far some extents reach from a point, in the natural sizes there. A whole turn reaches π from any.</summary>
    public double Reach(IEnumerable<(double[] Min, double[] Max)> parts, double[] z) =>
        parts.Max(part =>
            Math.Max(
            Math.Max(problem.Scaling.Distance(z, [.. part.Min, z[^1]]), problem.Scaling.Distance(z, [.. part.Max, z[^1]])),
            problem.Angles.Turns.Select(turn =>
                part.Max[turn.Pivot] - part.Min[turn.Pivot] >= turn.Length ? Math.PI : 0).DefaultIfEmpty().Max()));

    /// <summary>Whether the extremes of its two halves agree to a share of their range.</summary>
    public bool IsSteady(double share)
    {
        double[] unit = Recurrence.Unit(problem, Min, Max);
        double Least(int half, int i) => Math.Min(Parts[2 * half].Min[i], Parts[2 * half + 1].Min[i]);
        double Most(int half, int i) => Math.Max(Parts[2 * half].Max[i], Parts[2 * half + 1].Max[i]);
        return Enumerable.Range(0, problem.Size)
            .All(i => Math.Max(Math.Abs(Least(0, i) - Least(1, i)), Math.Abs(Most(0, i) - Most(1, i))) < share * unit[i]);
    }

    /// <summary>The step at which a quarter of the latter half of so many begins.</summary>
    private static int QuarterStart(int steps, int quarter) => steps * (Quarters + quarter) / (2 * Quarters);
}
