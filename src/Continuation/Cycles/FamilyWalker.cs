using Continuation.Arclength;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Discretization;
using Continuation.Cycles.Orbits;
using Continuation.Equilibria;
using Continuation.Equilibria.Bifurcations;
using Continuation.Problems;
using static System.FormattableString;

namespace Continuation.Cycles;

/// <summary>
/// Follows one family of cycles, a step at a time. It reads the equilibria, and changes nothing but its own branch.
/// </summary>
internal sealed class FamilyWalker(
    CycleCurve curve, TracedBranch<CyclePoint> branch, EquilibriumBranches equilibria, RunMonitor monitor)
    : Walker<CyclePoint>(curve.Problem, curve, branch, monitor)
{
    private readonly CycleCurve curve = curve;

    // The cycle at which the family was last seen to turn back while going twice round a shorter one.
    private CyclePoint? twiceRound;

    /// <summary>The family on which it has ended, if that is why it has.</summary>
    public Junction? Junction { get; private set; }

    /// <summary>The end of a side that is to get no more steps, if it has all but reached a homoclinic orbit.</summary>
    public BranchEnd? EndInHomoclinic(HalfBranch<CyclePoint> side)
    {
        Side = side;
        return EndsInHomoclinic(Branch.Tip(side), stalled: true);
    }

    protected override List<BranchSample<CyclePoint>>? Events(Arc<CyclePoint> arc)
    {
        if (arc.End.Refinement.Max() > Mesh.Untrusted || CycleLimits.Overshoots(arc))
            return null;
        var events = new CycleEvents(curve, arc);
        bool resolved = events.Find();
        if (!resolved)
            return null;

        if (events.Doubtful && Problem.Parameter.Contains(arc.End.Parameter))
            Branch.Unconfirmed.Add(arc.End.Parameter);
        if (arc.Grazes && events.Found.Count == 0 && events.IsShortStep && IsCritical(arc.End))
            Branch.Touches.Add(arc.End.Parameter);

        // Where a doubled family ends, the mesh's own asymmetry makes a fold of what is a pitchfork.
        int falseFold =
            events.Found.FindIndex(each => each.Event?.Type == PointType.LPC && CycleLimits.Halves(arc.Start, each.Point));
        if (falseFold >= 0)
        {
            twiceRound = events.Found[falseFold].Point;
            events.Found[falseFold] = new(twiceRound);
        }

        if (events.Reflects && SampleAtTurn(arc) is { } turn)
            events.Found.Add(turn);
        return events.Found;
    }

    protected override BranchEnd? Ending(Subarc<CyclePoint> subarc)
    {
        var cycle = subarc.To.Point;
        if (subarc.To.Event is not null)
            return null;
        if (cycle == twiceRound || CycleLimits.Halves(subarc.Arc.Start, subarc.Arc.End))
            return Meet(cycle, Junction.Halving);
        bool shrinks = cycle.Scale.Amplitude < subarc.Arc.Start.Scale.Amplitude;
        if (shrinks && HopfPointInside(cycle) is { } hopf)
            return Reach(cycle, hopf, "shrinks into the Hopf point");

        if (!Problem.IsPlanar && Branch.Origin is not { Type: PointType.H } && OrbitGeometry.Turns(cycle) > 2)
            return new(EndReason.Closed, $"joins a family of a shorter period at {Describe(cycle)}");
        if (CycleLimits.FallsOntoFace(cycle) is { } dying)
            return Meet(cycle, Junction.OnFace(dying));
        if (cycle.Period > subarc.From.Period && EndsInHomoclinic(cycle, stalled: false) is { } end)
            return end;

        if (CycleLimits.IsUnbounded(cycle))
            return new(EndReason.Unbounded, $"grows without bound near {Problem.Parameter.Describe(cycle.Parameter)}");
        return cycle.Period > CycleLimits.Infinite * Branch.Start.Period
            ? new(EndReason.Unbounded, $"slows down without bound near {Problem.Parameter.Describe(cycle.Parameter)}")
            : null;
    }

    // A family may come round to its start on another mesh and at another phase, which is seen when families are merged.
    protected override bool Closes(Arc<CyclePoint> arc) => false;

    protected override (double[] Min, double[] Max) Extent(CyclePoint point) => point.Extent;

    protected override IEnumerable<double[]> Nodes(CyclePoint point) => Enumerable.Range(0, point.Orbit.Segments).Select(point.Orbit.Point);

    protected override BranchEnd GiveUp(EndReason reason, CyclePoint last)
    {
        if (reason == EndReason.Stalled && EndsInHomoclinic(last, stalled: true) is { } end)
            return end;
        return base.GiveUp(reason, last);
    }

    protected override string Describe(CyclePoint point) =>
        Invariant($"{Problem.Parameter.Describe(point.Parameter)} (period {point.Period:G6})");

    /// <summary>Where the family turns back with no multiplier passing 1: its end on a shorter cycle, or a pitchfork.</summary>
    private BranchSample<CyclePoint>? SampleAtTurn(Arc<CyclePoint> arc)
    {
        // At a pitchfork a multiplier comes up to 1 and goes back, so it is this many times nearer there than at an end.
        const double Nearer = 10;
        static double Gap(CyclePoint cycle) =>
            cycle.Multipliers.Select(multiplier => (multiplier.Value - 1).Magnitude).DefaultIfEmpty().Min();

        if (CycleBranchPoint.Interpolate(curve, arc, point => point.Fold.Value) is not { } turn)
            return null;
        if (CycleLimits.GoesTwiceRound(turn.Point))
        {
            twiceRound = turn.Point;
            return new(turn.Point);
        }

        return Gap(turn.Point) < Math.Max(Gap(arc.Start), Gap(arc.End)) / Nearer ? turn : null;
    }

    private EquilibriumBifurcation? HopfPointInside(CyclePoint cycle) =>
        equilibria.Points.Find(point => point.Type == PointType.H && HopfCycles.Surrounds(cycle, point));

    /// <summary>Whether a multiplier is all but on the unit circle, and is known to be off it.</summary>
    private bool IsCritical(CyclePoint cycle)
    {
        // The bound on both the logarithm of that multiplier and its error.
        const double Near = 1e-3;
        return Problem.Parameter.Contains(cycle.Parameter) && !cycle.Orbit.Coordinates.IsWeak && cycle.Noise < Near
            && Array.Exists(cycle.Growth, rate => Math.Abs(rate.Value) < Near);
    }

    private BranchEnd? EndsInHomoclinic(CyclePoint last, bool stalled)
    {
        var cycles = Branch.Samples.ConvertAll(sample => sample.Point);
        if (Side == Branch.Backward)
            cycles.Reverse();
        return Homoclinic.Find(curve, equilibria, cycles, stalled) is { } limit
            ? Reach(last, limit, "ends with an unbounded period")
            : null;
    }

    private BranchEnd Meet(CyclePoint last, Junction junction)
    {
        Junction = junction;
        return new(EndReason.Point, $"{junction.How} near {Problem.Parameter.Describe(last.Parameter)}");
    }

    private BranchEnd Reach(CyclePoint last, Bifurcation limit, string how)
    {
        Side.Limit = Problem.Parameter.Contains(limit.Parameter) ? new(last, limit) : null;
        return new(EndReason.Point, $"{how} at {Problem.Parameter.Describe(limit.Parameter)}");
    }
}
