namespace Continuation;

/// <summary>Whether a cycle lies on a family: at a glance, or for certain.</summary>
internal static class Likeness
{
    // At a glance, the period and the extremes lie between those of two neighbouring samples, to this share.
    private const double Slack = 0.05;

    // Against its size, a family is located this well on a step.
    private const double Precision = 1e-7;

    // The two sides of a sharp fold are alike in shape, so period and parameter must agree to about the error of a mesh.
    private const double SamePeriod = 2e-6, SameParameter = 2e-7;

    public static bool HasPeriod(CyclePoint a, CyclePoint b, double period) => Between(period, a.Period, b.Period, Slack * period);

    /// <summary>Whether a period and extremes are those of a cycle between two samples.</summary>
    public static bool Resembles(
        CyclePoint a, CyclePoint b, double period, (double[] Min, double[] Max) extent, Symmetry? symmetry, double slack = Slack)
    {
        if (!HasPeriod(a, b, period))
            return false;
        var reduction = a.Orbit.Chart.Problem.Reduction;
        double[] min = reduction.Keep(extent.Min), max = reduction.Keep(extent.Max), sizes = OrbitGeometry.Sizes(a);
        (min, max) = (symmetry?.Apply(min) ?? min, symmetry?.Apply(max) ?? max);
        return reduction.Kept.Index().All(each =>
        {
            var (i, state) = each;
            return Between(Math.Min(min[i], max[i]), a.Extent.Min[state], b.Extent.Min[state], slack * sizes[i])
                && Between(Math.Max(min[i], max[i]), a.Extent.Max[state], b.Extent.Max[state], slack * sizes[i]);
        });
    }

    /// <summary>Whether a leg has cycles of about this one's parameter and period, as it must to hold it or a mirror image.</summary>
    public static bool MayHold(Leg<CyclePoint> leg, CyclePoint cycle)
    {
        const double Rounding = 1e-7, Bulge = 0.5;
        var (a, b) = (leg.From, leg.To.Point);
        return IsLedByPeriod(leg)
            ? Between(cycle.Period, a.Period, b.Period, 0) && Between(
                cycle.Parameter, a.Parameter, b.Parameter, Bulge * Math.Abs(a.Parameter - b.Parameter) + Rounding * a.ParameterScale)
            : leg.Spans(cycle.Parameter) && HasPeriod(a, b, cycle.Period);
    }

    /// <summary>The same cycle as a point of a leg that may hold it, if it does.</summary>
    public static CyclePoint? On(Leg<CyclePoint> leg, CyclePoint cycle)
    {
        var (a, b) = (leg.From, leg.To.Point);
        if (!Resembles(a, b, cycle.Period, cycle.Extent, null, 4 * Slack))
            return null;
        var found = a.Period == cycle.Period ? a : b.Period == cycle.Period ? b
            : IsLedByPeriod(leg) ? leg.Arc.Locate(point => point.Period - cycle.Period, a, b, Precision)
            : leg.Arc.AtParameter(cycle.Parameter, a, b);
        return found is not null && Math.Abs(found.Period / cycle.Period - 1) < SamePeriod
            && Math.Abs(found.Parameter - cycle.Parameter) < SameParameter * cycle.ParameterScale
            && OrbitGeometry.Same(found, cycle) ? found : null;
    }

    /// <summary>The first of some legs that holds a cycle, and the cycle as a point of it.</summary>
    public static (int Leg, CyclePoint Point)? On(IEnumerable<Leg<CyclePoint>> legs, CyclePoint cycle)
    {
        foreach (var (index, leg) in legs.Index())
        {
            if (MayHold(leg, cycle) && On(leg, cycle) is { } point)
                return (index, point);
        }

        return null;
    }

    // In a canard, or beside a fold or a saddle, the parameter says nothing of the place.
    private static bool IsLedByPeriod(Leg<CyclePoint> leg) =>
        Math.Abs(Math.Log(leg.To.Point.Period / leg.From.Period))
            > 10 * Math.Abs(leg.To.Point.Parameter - leg.From.Parameter) / leg.From.ParameterScale;

    private static bool Between(double value, double one, double other, double slack) =>
        value >= Math.Min(one, other) - slack && value <= Math.Max(one, other) + slack;
}
