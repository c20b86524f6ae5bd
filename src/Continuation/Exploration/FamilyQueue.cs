using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Orbits;
using Continuation.Equilibria;
using Continuation.Exploration.Merging;
using Continuation.Problems;

namespace Continuation.Exploration;

/// <summary>
/// The queue of work on families of cycles. A task is to begin a family, or to take one of its sides a slice further. Stable
/// stretches come first, the cheapest first. An unstable side sinks with the work that it has taken since it was stable or
/// covered new range.
/// </summary>
internal sealed class FamilyQueue(
    CycleCurve curve, Families families, FamilyStarts familyStarts, EquilibriumBranches equilibria, Budget budget,
    RunMonitor monitor)
    : WorkQueue(budget, monitor)
{
    // Idle work is counted in so many ranks, so that a short family is not interrupted.
    private const int Ranks = 8;

    // Covering this share of the range anew halves a side's idle work.
    private const double NewRange = 0.01;

    // A cycle of this amplitude, in natural sizes, surrounds an equilibrium.
    private const double Tiny = 1e-3;

    private readonly Problem problem = curve.Problem;

    protected override double Spent => curve.Work;

    /// <summary>Ends the sides that are still open.</summary>
    public void Close()
    {
        foreach (var (family, side) in OpenSides())
        {
            var (tip, priority) = (family.Branch.Tip(side), PriorityOf(family, side.Front!));
            string place = FormattableString.Invariant($"{problem.Parameter.Describe(tip.Parameter)} (period {tip.Period:G6})");
            side.End =
                new FamilyWalker(curve, family.Branch, equilibria, Monitor).EndInHomoclinic(side) ?? Abandon(priority, place);
        }
    }

    protected override IEnumerable<QueuedTask> Tasks()
    {
        familyStarts.AddHopfPoints();
        foreach (var familyStart in familyStarts.Pending)
        {
            double step = Linearisations * familyStart.Segments * Work.Segment(problem.Field);
            if (Budget.Begins(familyStart.Priority, step) && families.All.Count < Budget.MostFamilies)
                yield return new(familyStart.Priority, step * (1 + familyStart.Generation), () => Begin(familyStart));
        }

        // A stable side has rank 0, so a stretch that has been begun is finished before another is begun.
        foreach (var (family, side) in OpenSides())
        {
            var (priority, idle) = (PriorityOf(family, side.Front!), side.Front!.Idle);
            if (Budget.Continues(priority) && idle < Budget.MostIdle)
                yield return new(priority, Math.Floor(Ranks * idle / Budget.MostIdle), () => Slice(family, side, SliceSteps));
        }
    }

    protected override void Tidy() => families.ResolveJunctions();

    /// <summary>The width of the range that a branch spans.</summary>
    private static double Covered(TracedBranch<CyclePoint> branch)
    {
        var (low, high) = (branch.Start.Parameter, branch.Start.Parameter);
        foreach (var subarc in branch.Subarcs)
            (low, high) = (Math.Min(low, subarc.To.Point.Parameter), Math.Max(high, subarc.To.Point.Parameter));
        return high - low;
    }

    private IEnumerable<(Family Family, HalfBranch<CyclePoint> Side)> OpenSides() =>
        from family in families.Wanted from side in family.Branch.Sides where side.End is null select (family, side);

    private Priority PriorityOf(Family family, Front<CyclePoint> front)
    {
        if (!equilibria.Reachability.Includes(front.Point.Variables))
            return Priority.Unreachable;

        // A cycle whose multipliers are lost in noise is taken to be as the last one was.
        bool wasStable = front.Idle == 0;
        if (front.Point.Stability.Verdict ?? wasStable)
            return Priority.Stable;
        bool hasPeriodOne = front.Point.Orbit.Coordinates.HasPeriodOne;
        return hasPeriodOne || family.Branch.Origin is { Type: PointType.H or PointType.BPC } ? Priority.Unstable : Priority.Join;
    }

    private void Begin(FamilyStart familyStart)
    {
        // A doubled family starts on a cycle that goes twice round. One that goes round more often is a shorter one's repeat.
        const int MostTurns = 2;

        // First steps on each side give it subarcs by which it can be recognised, and pass a point that is awaited there.
        int firstSteps = familyStart.Priority == Priority.Required ? 2 : 1;

        familyStarts.Pending.Remove(familyStart);
        foreach (var start in familyStart.Solve())
        {
            bool inside = problem.Parameter.Contains(start.Parameter) && problem.Domain.Contains(start.Extent) && problem.Amounts?.Allow(start.Variables) != false;
            if (!inside || families.Holds(start) || OrbitGeometry.Turns(start) > MostTurns)
                continue;

            Family family = new(Open(start, familyStart.Origin), familyStart.Generation);
            families.All.Add(family);
            foreach (var side in family.Branch.Sides.Where(side => side.End is null))
            {
                bool merged = !families.All.Contains(family) || !family.Branch.Sides.Contains(side);
                if (!merged)
                    Slice(family, side, firstSteps);
            }
        }
    }

    /// <summary>A branch of one cycle, with a front on each side that is to be followed.</summary>
    private TracedBranch<CyclePoint> Open(CyclePoint start, Bifurcation? origin)
    {
        TracedBranch<CyclePoint> branch = new(start, origin);
        branch.Forward.Front = new(start, curve.Limits.FirstStep);

        // Only at a branch point within one face does a family go on through the point where it was found.
        bool crosses = origin is CycleBifurcation { Type: PointType.BPC } point
            && point.Cycle.Orbit.Coordinates.Matches(start.Orbit.Coordinates);
        if (origin is null || crosses)
        {
            branch.Backward.Front = new(curve.Reverse(start) ?? start, curve.Limits.FirstStep);
        }
        else
        {
            branch.Backward.Limit = new(start, origin);
            branch.Backward.End = new(EndReason.Point, $"is born at {problem.Parameter.Describe(origin.Parameter)}");
        }

        return branch;
    }

    /// <summary>Steps until the side ends, meets a family or changes its priority.</summary>
    private void Slice(Family family, HalfBranch<CyclePoint> side, int steps)
    {
        var (branch, front) = (family.Branch, side.Front!);
        var walker = new FamilyWalker(curve, branch, equilibria, Monitor);
        var priority = PriorityOf(family, front);
        for (int step = 0; step < steps && side.End is null && PriorityOf(family, front) == priority; step++)
        {
            int subarcsBefore = side.Subarcs.Count;
            double workBefore = curve.Work, coveredBefore = Covered(branch);
            walker.Step(side);

            if (PriorityOf(family, front) == Priority.Stable)
            {
                if (priority == Priority.Unstable)
                    Budget.Promote(front.Idle);
                front.Idle = 0;
            }
            else
            {
                double halvings = (Covered(branch) - coveredBefore) / (NewRange * problem.Parameter.Width);
                front.Idle = front.Idle * Math.Pow(0.5, halvings) + curve.Work - workBefore;
            }

            var added = side.Subarcs[subarcsBefore..];
            QueueStarts(family, side, added, walker.Junction);
            if (added.Count == 0)
                return;
            SeekCentre(added[0].From, branch.Tip(side));
            bool merged = families.Merge(family, side, added.Count);
            if (merged)
                return;
        }
    }

    /// <summary>The families that start at the points of a step, and the one on which it has ended.</summary>
    private void QueueStarts(Family family, HalfBranch<CyclePoint> side, List<Subarc<CyclePoint>> added, Junction? junction)
    {
        foreach (var point in added.Select(subarc => subarc.To.Event).OfType<CycleBifurcation>().ToList())
            familyStarts.Add(family, families.Points.Register(point));
        if (junction is null)
            return;
        bool parentIsKnown = families.Meet(family.Branch, side, junction);
        if (!parentIsKnown)
            familyStarts.AddParent(family.Branch.Tip(side), junction);
    }

    /// <summary>A family may shrink onto a branch of equilibria that the search has missed.</summary>
    private void SeekCentre(CyclePoint before, CyclePoint tip)
    {
        if (tip.Scale.Amplitude < Math.Min(Tiny, before.Scale.Amplitude)
            && equilibria.Search.From(tip.Orbit.Coordinates.ToPoint(tip.Scale.Middle, tip.Parameter)) is { } centre)
        {
            equilibria.Grow(centre);
        }
    }
}
