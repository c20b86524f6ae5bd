using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Survey.Classification;

/// <summary>Finds where a series comes back to itself, from its returns to a Poincaré section.</summary>
internal static class Recurrence
{
    // Against the series' own size: a candidate is closed if it repeats this well, and worth solving for if it does roughly.
    private const double Closed = 5e-4, Rough = 0.05;

    // The earlier turns of a rough one may be this far off.
    private const double RoughGap = 2 * Rough;

    // A state that moves by less than this share of the widest, each in its natural size, is measured against that share.
    private const double LeastUnit = 1e-2;

    /// <summary>
    /// Against the series' size: two steps that move it by less than this are the integrator's jitter at a standstill.
    /// </summary>
    public const double Jitter = 3e-5;

    /// <summary>A candidate is closed once it has repeated so many times in a row.</summary>
    public const int ClosedTurns = 3;

    /// <summary>
    /// No cycle of a map is sought that has more points. On an invariant circle, any long enough one would seem to close.
    /// </summary>
    public const int LongestMapCycle = 256;

    /// <summary>Turns are counted up to so many.</summary>
    public const int ManyTurns = 12;

    /// <summary>The shortest candidate that is closed, or else the shortest that has nearly closed twice.</summary>
    /// <param name="series">A trajectory.</param>
    /// <param name="min">With the next, the extremes against which distances are measured.</param>
    /// <param name="max">See above.</param>
    /// <param name="home">The step at which the candidate ends.</param>
    /// <param name="closed">How well a closed candidate repeats.</param>
    public static CycleCandidate? Find(TimeSeries series, double[] min, double[] max, int? home = null, double closed = Closed)
    {
        double[] unit = Unit(series.Coordinates.Problem, min, max);
        if ((home ?? Home(series, unit)) is not { } last)
            return null;
        bool isMap = series.Coordinates.Problem.IsMap;
        var returns = isMap ? Iterates(series, last, unit) : Returns(series, last, unit);
        double end = series.Times[last];
        double[] ages = [.. returns.Select(each => end - each.Time)];
        IEnumerable<List<Return>> Chains(double tolerance, double gap) =>
            returns.Where(each => each.Gap < tolerance && !(isMap && end - each.Time > LongestMapCycle))
            .Select(first => Repeats(returns, ages, first, end, tolerance, gap));

        // Where two angles turn at their own rates, some long time brings both back near, and each further one as much less near.
        bool OnlyPasses(List<Return> chain) => series.Coordinates.Problem is { Angles.Any: true, IsPlanar: false, IsMap: false }
            && CycleCandidate.Creep(chain[0].Gap, chain[1].Gap);

        var exact = Chains(closed, closed).FirstOrDefault(chain =>
            chain.Count >= ClosedTurns && !Alternates(chain, end) && !OnlyPasses(chain));
        if ((exact ?? Chains(Rough, RoughGap).FirstOrDefault(chain => chain.Count >= 2)) is not { } found)
            return null;
        return new(series, found[0].Step..(last + 1), found[0].Time, end)
        {
            IsClosed = exact is not null,
            Turns = found.Count,
            Gaps = (found[0].Gap, found[1].Gap),
            PeriodDrifts = PeriodDrifts(found, end),
        };
    }

    /// <summary>What each state of a series with these extremes is measured against.</summary>
    public static double[] Unit(Problem problem, double[] min, double[] max)
    {
        double widest = Math.Min(Enumerable.Range(0, problem.Size).Max(i => (max[i] - min[i]) / problem.Scaling.Natural[i]), 1);
        return Vectors.Of(problem.Size, i => Math.Max(max[i] - min[i], LeastUnit * widest * problem.Scaling.Natural[i]));
    }

    /// <summary>The returns at whole multiples of the first one's age, for as long as each is on time and near.</summary>
    private static List<Return> Repeats(List<Return> returns, double[] ages, Return first, double end, double timing, double gap)
    {
        List<Return> chain = [first];
        double period = end - first.Time;
        while (chain.Count < ManyTurns)
        {
            double due = end - chain[^1].Time + period, latest = due + timing * period;
            int found = Array.BinarySearch(ages, due - timing * period), at = found < 0 ? ~found : found;
            while (at < ages.Length && ages[at] < latest && returns[at].Gap >= gap)
                at++;
            if (at == ages.Length || ages[at] >= latest)
                break;
            chain.Add(returns[at]);
        }

        return chain;
    }

    private static bool PeriodDrifts(List<Return> chain, double end)
    {
        double[] times = [end, .. chain.Select(each => each.Time)];
        double[] changes = Vectors.Of(times.Length - 2, k => (times[k] - times[k + 1]) / (times[k + 1] - times[k + 2]) - 1);
        return Array.TrueForAll(changes, change => change > Closed) || Array.TrueForAll(changes, change => change < -Closed);
    }

    /// <summary>Whether every other turn repeats far better, as just after a period doubling.</summary>
    private static bool Alternates(List<Return> chain, double end)
    {
        // The integrator's error, and the factor that is far better.
        const double Noise = 2e-5, Better = 8;
        double first = end - chain[0].Time, second = chain[0].Time - chain[1].Time, third = chain[1].Time - chain[2].Time;
        double once = Math.Max(chain[0].Gap, Math.Abs(second / first - 1)),
            twice = Math.Max(chain[1].Gap, Math.Abs(third / first - 1));
        return once > Math.Max(Noise, Better * twice);
    }

    /// <summary>
    /// The latest of the longest steps: between bursts, where one spike cannot be taken for the next. It must move, since at a
    /// standstill the integrator's jitter returns at any time.
    /// </summary>
    private static int? Home(TimeSeries series, double[] unit)
    {
        // An earlier step must be this many times as long to be preferred.
        const double Longer = 2;
        if (series.Coordinates.Problem.IsMap)
            return series.Count - 1;
        var times = series.Times;
        (int? home, double longest) = (null, 0);
        for (int k = series.Count - 2; k > series.Count * 3 / 4; k--)
        {
            double length = times[k + 1] - times[k - 1];
            if (length > Longer * longest
                && OrbitGeometry.Gap(series.Coordinates.Problem, series.Point(k - 1), series.Point(k + 1), unit) > Jitter)
            {
                (home, longest) = (k, length);
            }
        }

        return home;
    }

    /// <summary>The earlier points of a map near one, latest first.</summary>
    private static List<Return> Iterates(TimeSeries series, int home, double[] unit)
    {
        double[] origin = series.Point(home);
        List<Return> returns = [];
        for (int k = home - 1; k >= Math.Max(0, home - ManyTurns * LongestMapCycle); k--)
        {
            double gap = OrbitGeometry.Gap(series.Coordinates.Problem, series.Point(k), origin, unit);
            if (gap < RoughGap)
                returns.Add(new(k, series.Times[k], gap));
        }

        return returns;
    }

    /// <summary>The earlier passes near a step, latest first.</summary>
    private static List<Return> Returns(TimeSeries series, int home, double[] unit)
    {
        // So many steps of the chord method put a return on the section.
        const int ChordSteps = 3;

        // The section is a phase of the clock. Without one it is normal to the flow, in the coordinates that are not dying out.
        var (coordinates, problem, n) = (series.Coordinates, series.Coordinates.Problem, unit.Length);
        double[] origin = series.Point(home), before = series.Point(home - 1), after = series.Point(home + 1);
        double[] normal = problem.HasClock
            ? Vectors.Unit(n, n - 1)
            : Vectors.Of(n, i => (after[i] - before[i]) / (unit[i] * unit[i]) * (coordinates.Logarithmic[i] ? origin[i] : 1));

        // With angles, the section goes through each copy of its origin.
        double[] centre = series[home].ToArray();
        double level = Vectors.Dot(normal, centre);
        double Height(ReadOnlySpan<double> u) => Vectors.Dot(normal, u) - level;
        List<Return> returns = [];
        var crossing = new double[n];
        var times = series.Times;
        double upper = Height(series[home - 1]);
        for (int k = home - 2; k >= 0; k--)
        {
            if (problem.Angles.Nearest(centre, series[k]) is var copy && copy != centre)
            {
                (centre, level) = (copy, Vectors.Dot(normal, copy));
                upper = Height(series[k + 1]);
            }

            double lower = Height(series[k]);
            if (lower < 0 && upper >= 0 && IsNear(k))
            {
                double slope = (upper - lower) / (times[k + 1] - times[k]), time = times[k] - lower / slope;
                series.Interpolate(k, time, crossing);
                for (int pass = 0; pass < ChordSteps; pass++)
                {
                    time = Math.Clamp(time - Height(crossing) / slope, times[k], times[k + 1]);
                    series.Interpolate(k, time, crossing);
                }

                returns.Add(new(k, time, OrbitGeometry.Gap(problem, coordinates.ToStates(crossing), origin, unit)));
            }

            upper = lower;
        }

        return returns;

        bool IsNear(int k)
        {
            double[] point = series.Point(k);
            return OrbitGeometry.Gap(
                problem, point, origin, unit) < RoughGap + OrbitGeometry.Gap(problem, point, series.Point(k + 1), unit);
        }
    }

    private readonly record struct Return(int Step, double Time, double Gap);
}
