using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Exploration.Merging;

/// <summary>Whether a cycle lies on a family: roughly, or for certain.</summary>
internal static class CycleComparison
{
    // Roughly, the period and the extremes lie between those of two neighbouring samples, to this share.
    private const double Slack = 0.05;

    // The same where an exact test follows.
    private const double WideSlack = 4 * Slack;

    // Against its size, a family is located this well on a step.
    private const double Precision = 1e-7;

    // Two cycles are one if they agree to this share. In a canard, a mesh's error moves the parameter by nearly as much.
    private const double Same = 1e-5;

    // The two sides of a sharp fold are alike in all that, but the logarithms of their largest multipliers differ by more than
    // this.
    private const double SameGrowth = 0.01;

    public static bool HasPeriod(CyclePoint a, CyclePoint b, double period) =>
        Between(period, a.Period, b.Period, Slack * period);

    /// <summary>Whether a period and extremes are those of a cycle between two samples.</summary>
    public static bool Resembles(
        CyclePoint a, CyclePoint b, double period, (double[] Min, double[] Max) extent, Symmetry? symmetry, double slack = Slack)
    {
        if (!HasPeriod(a, b, period))
            return false;
        var reduction = a.Orbit.Coordinates.Problem.Reduction;
        double[] min = reduction.Keep(extent.Min), max = reduction.Keep(extent.Max), sizes = OrbitGeometry.Sizes(a);
        (min, max) = (symmetry?.Apply(min) ?? min, symmetry?.Apply(max) ?? max);
        if (a.Problem.Angles.Any)
            (min, max) = Beside(a, min, max);
        return reduction.Kept.Index().All(each =>
        {
            var (i, state) = each;
            return Between(Math.Min(min[i], max[i]), a.Extent.Min[state], b.Extent.Min[state], slack * sizes[i])
                && Between(Math.Max(min[i], max[i]), a.Extent.Max[state], b.Extent.Max[state], slack * sizes[i]);
        });
    }

    /// <summary>
    /// Whether a cycle of a map between two samples may pass a point. Its few extremes do not tell it from others.
    /// </summary>
    public static bool Visits(CyclePoint a, CyclePoint b, double[] z)
    {
        double[] unit = OrbitGeometry.Sizes(a);
        double step = Enumerable.Range(0, Math.Min(a.Orbit.Segments, b.Orbit.Segments))
            .Max(k => OrbitGeometry.Gap(a.Problem, a.Orbit.Point(k), b.Orbit.Point(k), unit));
        return OrbitGeometry.Distance(a, z) < step + Slack;
    }

    /// <summary>
    /// Whether a subarc has cycles of about this one's parameter and period, as it must to hold it or a mirror image.
    /// </summary>
    public static bool MayHold(Subarc<CyclePoint> subarc, CyclePoint cycle)
    {
        // Beside a fold the parameter goes beyond both ends, by up to this share of their distance.
        const double Bulge = 0.5;
        var (a, b) = (subarc.From, subarc.To.Point);
        if (!HasPeriod(a, b, cycle.Period))
            return false;
        if (!IsLedByPeriod(subarc))
            return subarc.Spans(cycle.Parameter);
        double slack = Bulge * Math.Abs(a.Parameter - b.Parameter) + Same * a.ParameterScale;
        return Between(cycle.Period, a.Period, b.Period, 0) && Between(cycle.Parameter, a.Parameter, b.Parameter, slack);
    }

    /// <summary>The same cycle as a point of a subarc that may hold it, if it does.</summary>
    public static CyclePoint? On(Subarc<CyclePoint> subarc, CyclePoint cycle)
    {
        if (!Resembles(subarc.From, subarc.To.Point, cycle.Period, cycle.Extent, null, WideSlack)
            || Counterpart(subarc, cycle) is not { } found)
        {
            return null;
        }

        bool samePlace = Math.Abs(found.Period / cycle.Period - 1) < Same
            && Math.Abs(found.Parameter - cycle.Parameter) < Same * cycle.ParameterScale;
        return samePlace && (found.Spikes == cycle.Spikes || cycle.Problem.HasClock) && GrowAlike(found, cycle)
            && OrbitGeometry.Same(found, cycle)
            ? found
            : null;
    }

    /// <summary>The first of some subarcs that holds a cycle, and the cycle as a point of it.</summary>
    public static (int Subarc, CyclePoint Point)? On(IEnumerable<Subarc<CyclePoint>> subarcs, CyclePoint cycle)
    {
        foreach (var (index, subarc) in subarcs.Index())
        {
            if (MayHold(subarc, cycle) && On(subarc, cycle) is { } point)
                return (index, point);
        }

        return null;
    }

    /// <summary>Extremes, moved by whole turns to where a cycle's are.</summary>
    private static (double[] Min, double[] Max) Beside(CyclePoint cycle, double[] min, double[] max)
    {
        static double[] Middle(double[] low, double[] high) => Vectors.Of(low.Length, i => (low[i] + high[i]) / 2);
        double[] middle = Middle(min, max), own = cycle.Problem.Reduction.Keep(Middle(cycle.Extent.Min, cycle.Extent.Max));
        double[] shift = Vectors.Sum(cycle.Problem.Angles.Nearest(middle, own), -1, middle);
        return (Vectors.Sum(min, 1, shift), Vectors.Sum(max, 1, shift));
    }

    /// <summary>The cycle of a subarc that has another's period, or its parameter.</summary>
    private static CyclePoint? Counterpart(Subarc<CyclePoint> subarc, CyclePoint cycle)
    {
        var (a, b) = (subarc.From, subarc.To.Point);
        if (a.Period == cycle.Period && a.Parameter == cycle.Parameter)
            return a;
        if (b.Period == cycle.Period && b.Parameter == cycle.Parameter)
            return b;
        return IsLedByPeriod(subarc)
            ? subarc.Arc.Locate(point => point.Period - cycle.Period, a, b, Precision)
            : subarc.Arc.AtParameter(cycle.Parameter, a, b);
    }

    private static bool GrowAlike(CyclePoint a, CyclePoint b)
    {
        // Multipliers whose logarithms are below the first say nothing. Their noise is known only to the second, a factor.
        const double Small = -5, NoiseMargin = 10;
        var (one, other) = (a.Multipliers.FirstOrDefault(), b.Multipliers.FirstOrDefault());
        double noise = a.Noise + b.Noise;
        if (Math.Max(one.Log, other.Log) < Small || noise > 1)
            return true;
        bool sameModulus = Math.Abs(one.Log - other.Log) < SameGrowth * (1 + Math.Abs(one.Log)) + NoiseMargin * noise;
        bool oppositeSigns = Math.Abs(Math.Abs(one.Angle) - Math.Abs(other.Angle)) >= Math.PI;
        return sameModulus && !oppositeSigns;
    }

    /// <summary>
    /// In a canard, or beside a fold or a saddle, the period changes far more than the parameter, and tells the place.
    /// </summary>
    private static bool IsLedByPeriod(Subarc<CyclePoint> subarc)
    {
        const double FarMore = 10;
        var (a, b) = (subarc.From, subarc.To.Point);
        return Math.Abs(Math.Log(b.Period / a.Period)) > FarMore * Math.Abs(b.Parameter - a.Parameter) / a.ParameterScale;
    }

    private static bool Between(double value, double one, double other, double slack) =>
        value >= Math.Min(one, other) - slack && value <= Math.Max(one, other) + slack;
}
