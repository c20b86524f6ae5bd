using static System.FormattableString;

namespace Continuation;

/// <summary>Follows one family of cycles.</summary>
internal sealed class CycleWalker(CycleCurve curve, Trail<CyclePoint> trail, FamilyRun run, CancellationToken cancellation)
    : Walker<CyclePoint>(curve.Problem, curve, trail, cancellation)
{
    // A cycle this many times its natural size is on its way to infinity, and so is a period this many times the first.
    private const double Infinite = 1e7;

    // A family that meets another is this near it, in parameter and in shape, when the meeting is looked up.
    private const double Meeting = 2e-3;

    private readonly CycleCurve curve = curve;

    protected override List<Station<CyclePoint>>? Events(Arc<CyclePoint> arc)
    {
        var events = new CycleEvents(curve, arc);
        if (arc.End.Demand.Max() > Mesh.Untrusted || Overshoots(arc) || !events.Find())
            return null;
        if (events.Doubtful && Problem.InRange(arc.End.Parameter))
            Trail.Unconfirmed.Add(arc.End.Parameter);

        // Where the family turns at a pitchfork, a multiplier comes up to 1 and goes back.
        static double Gap(CyclePoint cycle) => cycle.Multipliers.Min(multiplier => (multiplier.Value - 1).Magnitude);
        if (events.Reflects && events.Interpolate(point => point.Fold.Value) is { } turn
            && Gap(turn.Cycle) < Math.Max(Gap(arc.Start), Gap(arc.End)) / 10)
        {
            events.Found.Add(new(turn.Cycle, turn));
        }

        return events.Found;
    }

    protected override CyclePoint? Return(Arc<CyclePoint> arc)
    {
        // Near a fold a step may pass the start's parameter twice, so the start is sought by its period too.
        var start = Trail.Start;
        if (Trail.Origin is { Type: PointType.H or PointType.PD } || Math.Abs(Math.Log(arc.End.Period / start.Period)) > 1)
            return null;
        foreach (var test in new Func<CyclePoint, double>[] { point =>
            point.Parameter - start.Parameter, point => point.Period - start.Period })
        {
            bool near = Math.Abs(arc.End.Parameter - start.Parameter) * Math.Sqrt(arc.End.Weights[^1]) < 2 * arc.Length;
            if (near && test(arc.Start) * test(arc.End) < 0
                && arc.Locate(test, 1e-7) is { } point && OrbitGeometry.Same(point, start))
            {
                return point;
            }
        }

        return null;
    }

    protected override BranchEnd? Ending(Leg<CyclePoint> leg)
    {
        var cycle = leg.To.Point;
        if (leg.To.Event is not null)
            return null;
        if (Halves(leg.Arc) && run.Meet(PointType.PD, cycle, share: 0.5, Meeting) is { } doubling)
            return Reach(cycle, doubling, "halves its period");
        if (cycle.Scale.Amplitude < leg.Arc.Start.Scale.Amplitude && run.HopfPointInside(cycle) is { } hopf)
            return Reach(cycle, hopf, "shrinks into the Hopf point");
        if (FallsOntoFace(cycle) is { } state && run.Meet(PointType.BPC, cycle, share: 1, Meeting, state) is { } crossing)
            return Reach(cycle, crossing, "meets a cycle on the boundary");
        if (cycle.Period > leg.From.Period && EndsInHomoclinic(cycle, stalled: false) is { } end)
            return end;

        // Around a centre nothing changes but the size, and rounding soon moves the multipliers.
        double largest = cycle.IsAroundCentre ? Math.Sqrt(Infinite) : Infinite;
        if (OrbitGeometry.Sizes(cycle).Index().Any(size => size.Item > largest * Problem.Scale[size.Index]))
            return new(EndReason.Unbounded, $"grows without bound near {Problem.Describe(cycle.Parameter)}");
        if (cycle.Period > Infinite * Trail.Start.Period)
            return new(EndReason.Unbounded, $"slows down without bound near {Problem.Describe(cycle.Parameter)}");
        return run.Exhausted
            ? new(EndReason.Budget, $"stops at {Describe(cycle)}, where its budget of work is used up. Try a narrower range")
            : null;
    }

    protected override (double[] Min, double[] Max) Extent(CyclePoint point) => point.Extent;

    protected override BranchEnd GiveUp(EndReason reason, CyclePoint last) =>
        (reason == EndReason.Stalled ? EndsInHomoclinic(last, stalled: true) : null) ?? base.GiveUp(reason, last);

    protected override string Describe(CyclePoint point) =>
        Invariant($"{Problem.Describe(point.Parameter)} (period {point.Period:G6})");

    /// <summary>
    /// A family ends where its swing vanishes, or the difference between its two halves does. A step through that would come
    /// out on the same family, half a period out of phase, and go back along it, so such an end is only approached.
    /// </summary>
    private bool Overshoots(Arc<CyclePoint> arc)
    {
        const double LeastLeft = 0.2;
        var (start, end) = (arc.Start, arc.End);
        return OrbitGeometry.Overlap(start, end) < LeastLeft
            || (MayHalve(start)
                && Vectors.Dot(start.Asymmetry, end.Asymmetry) < LeastLeft * Vectors.Dot(start.Asymmetry, start.Asymmetry));
    }

    // In the plane a cycle cannot cross itself, as it must to go round twice. Elsewhere a glance rules out most.
    private bool MayHalve(CyclePoint cycle) =>
        Problem.Size > 2 && Vectors.MaxNorm(OrbitGeometry.Asymmetry(cycle, Rows.LaneMultiple)) < 1;

    private bool Halves(Arc<CyclePoint> arc) =>
        MayHalve(arc.End) && Vectors.MaxNorm(arc.End.Asymmetry) < Math.Min(5 * Meeting, Vectors.MaxNorm(arc.Start.Asymmetry));

    /// <summary>The state that is dying out all around the cycle while nothing else changes any more, if there is one.</summary>
    private static int? FallsOntoFace(CyclePoint cycle)
    {
        var (chart, change) = (cycle.Propagator.Chart, new Orbit(cycle.Propagator, cycle.Tangent));
        for (int i = 0; i < chart.Size && Math.Abs(cycle.Fold.Value) < Meeting / 10; i++)
        {
            if (chart.Logarithmic[i]
                && Enumerable.Range(0, change.Segments).All(k => change.Node(k)[i] * Math.Sqrt(cycle.Scale.Weight[i]) < -0.5))
            {
                return i;
            }
        }

        return null;
    }

    private BranchEnd? EndsInHomoclinic(CyclePoint last, bool stalled) =>
        Homoclinic.Find(curve, run.Equilibria, [Trail.Start, .. Side.Legs.Select(leg => leg.To.Point)], stalled) is { } limit
            ? Reach(last, limit, "ends with an unbounded period")
            : null;

    private BranchEnd Reach(CyclePoint last, Bifurcation limit, string how)
    {
        Side.Limit = Problem.InRange(limit.Parameter) ? new(last, limit) : null;
        return new(EndReason.Point, $"{how} at {Problem.Describe(limit.Parameter)}");
    }
}
