namespace Continuation;

/// <summary>
/// The one queue of work on cycles. A task is to begin a family, or to take one of its sides a slice further. Stable stretches come
/// first, the cheapest first. An unstable side sinks with the work that it has taken since it was stable or covered new range.
/// </summary>
internal sealed class FamilyQueue(
    CycleCurve curve, Families families, EquilibriumBranches equilibria, Budget budget, CancellationToken cancellation)
{
    // A slice has so many steps, and a step takes about so many linearisations.
    private const int SliceSteps = 12, Linearisations = 8;

    // Covering this share of the range anew halves a side's idle work.
    private const double NewRange = 0.01;

    // A cascade is followed until a stable stretch is narrower than this share of the parameter's scale.
    private const double NarrowestCascade = 1e-2;

    // A cycle of this amplitude, in natural sizes, surrounds an equilibrium.
    private const double Tiny = 1e-3;

    private readonly Problem problem = curve.Problem;
    private readonly List<Beginning> beginnings = [];
    private readonly HashSet<Bifurcation> queued = [];
    private readonly List<Bifurcation> unfollowed = [];

    /// <summary>The points whose families could not be computed.</summary>
    public List<Bifurcation> Failed { get; } = [];

    /// <summary>The cycles that the solver made of what simulations saw.</summary>
    public Dictionary<Sighting, CyclePoint> Solved { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The simulations that only lingered on an unstable cycle.</summary>
    public HashSet<Sighting> Refuted { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The points whose families were not begun, for want of budget or because nothing about them is stable.</summary>
    public IEnumerable<Bifurcation> Left => unfollowed
        .Concat(beginnings.Select(beginning => beginning.Origin).OfType<Bifurcation>()).Where(point => !families.Reaches(point));

    /// <summary>Queues the family of a cycle that a simulation settled on.</summary>
    public void Add(Sighting seen, bool required)
    {
        List<CyclePoint> Solve()
        {
            if ((seen.Cycle ?? seen.Loop?.Solve(curve)) is not { } cycle)
                return [];
            if (Test.IsStable(cycle.Growth) == false)
                Refuted.Add(seen);
            return Test.AllNegative(cycle.Growth) ? [Solved[seen] = cycle] : [];
        }

        // Segments are of a higher order than the simulation's steps, and more accurate.
        int segments = seen.Cycle?.Orbit.Segments ?? seen.Loop?.Length ?? 0;
        if (segments is > 0 and < Mesh.MostSegments)
            beginnings.Add(new(required ? Worth.Required : Worth.Stable, segments, Solve) { Sighting = seen });
    }

    /// <summary>Works until no task down to the given worth is left, or none has any budget.</summary>
    public void Run(Worth least)
    {
        while (!cancellation.IsCancellationRequested)
        {
            foreach (var hopf in equilibria.Points.Where(point => point.Type == PointType.H && queued.Add(point)))
                beginnings.Add(FromHopf(hopf));
            if (Tasks().Where(task => task.Worth <= least).MinBy(task => (task.Worth, task.Rank)) is not { } next)
                return;
            double before = curve.Work;
            next.Run();
            budget.Spend(next.Worth, curve.Work - before);
            families.ResolveMeetings();
        }
    }

    /// <summary>Ends the sides that are still open.</summary>
    public void Close()
    {
        foreach (var trail in families.All.Select(family => family.Trail))
        {
            foreach (var side in trail.Sides.Where(side => side.End is null))
            {
                var tip = trail.Tip(side);
                string place = FormattableString.Invariant($"{problem.Describe(tip.Parameter)} (period {tip.Period:G6})");
                side.End = cancellation.IsCancellationRequested ? new(EndReason.Interrupted, $"was interrupted at {place}")
                    : budget.IsThorough || WorthOf(trail, side.Front!) == Worth.Stable
                        ? new(EndReason.Budget, $"stops at {place}, where the budget for cycles is used up. Try a narrower range")
                        : new(EndReason.Deferred, $"is left at {place}, where it is {Unworthy(trail, side.Front!)}");
            }
        }
    }

    private string Unworthy(Trail<CyclePoint> trail, Front<CyclePoint> front) => WorthOf(trail, front) == Worth.Unreachable ? "unreachable" : "unstable";

    private IEnumerable<QueuedTask> Tasks()
    {
        foreach (var beginning in beginnings)
        {
            // A stretch that has been begun is finished before another is begun.
            double step = Linearisations * beginning.Segments * Work.Segment(problem.Field);
            if (beginning.Worth == Worth.Required || (budget.Begins(beginning.Worth, step) && families.All.Count < budget.MostFamilies))
                yield return new(beginning.Worth, step * (1 + beginning.Generation), () => Begin(beginning));
        }

        foreach (var family in families.All)
        {
            foreach (var side in family.Trail.Sides.Where(side => side.End is null))
            {
                var (worth, idle) = (WorthOf(family.Trail, side.Front!), side.Front!.Idle);
                if (budget.Continues(worth) && idle < budget.MostIdle)
                    yield return new(worth, idle, () => Slice(family, side, SliceSteps));
            }
        }
    }

    private Worth WorthOf(Trail<CyclePoint> trail, Front<CyclePoint> front) =>
        !equilibria.Reachability.Includes(front.Point.Orbit.Point(0)) ? Worth.Unreachable
        : Test.IsStable(front.Point.Growth) ?? front.Idle == 0 ? Worth.Stable
        : trail.Origin is { Type: PointType.H or PointType.BPC } ? Worth.Unstable
        : Worth.Join;

    private Beginning FromHopf(EquilibriumBifurcation hopf)
    {
        var others = new LinearStability(problem, hopf.Position).Eigenvalues.OrderBy(value => Math.Abs(value.Real)).Skip(2);
        var worth = !equilibria.Reachability.Includes(hopf.Position) ? Worth.Unreachable
            : others.All(value => value.Real < 0) ? Worth.Stable
            : Worth.Unstable;
        return new(worth, Mesh.FewestSegments, () => HopfCycles.First(curve, hopf) is { } first ? [first] : []) { Origin = hopf };
    }

    private void Begin(Beginning beginning)
    {
        beginnings.Remove(beginning);
        var origin = beginning.Origin;
        if ((origin is not null && families.Reaches(origin) && origin is not CycleBifurcation { Type: PointType.BPC })
            || (beginning.Sighting is { } seen && new StableSet(equilibria, families).Resembles(seen)))
        {
            return;
        }

        var starts = beginning.Solve();
        if (starts.Count == 0 && origin is not null)
            Failed.Add(origin);
        foreach (var start in starts.Where(start => problem.InRange(start.Parameter) && problem.Domain.Contains(start.Extent)))
        {
            if (families.Holds(start))
                continue;
            Family family = new(Lay(start, origin), beginning.Generation);
            families.All.Add(family);

            // A first step on each side gives it legs by which it can be recognised, and passes a point that is awaited there.
            foreach (var side in family.Trail.Sides.Where(side => side.End is null))
            {
                if (families.All.Contains(family) && family.Trail.Sides.Contains(side))
                    Slice(family, side, beginning.Worth == Worth.Required ? 2 : 1);
            }
        }
    }

    private Trail<CyclePoint> Lay(CyclePoint start, Bifurcation? origin)
    {
        Trail<CyclePoint> trail = new(start, origin);
        trail.Forward.Front = new(start, FamilyWalker.FirstStep);

        // Only at a branch point within one face does a family go on through the point where it was found.
        if (origin is null
            || (origin is CycleBifurcation { Type: PointType.BPC } crossing && crossing.Cycle.Orbit.Chart.Matches(start.Orbit.Chart)))
        {
            trail.Backward.Front = new(curve.Reverse(start) ?? start, FamilyWalker.FirstStep);
        }
        else
        {
            trail.Backward.Limit = new(start, origin);
            trail.Backward.End = new(EndReason.Point, $"is born at {problem.Describe(origin.Parameter)}");
        }

        return trail;
    }

    /// <summary>Steps until the side ends, meets a family or changes its worth.</summary>
    private void Slice(Family family, Side<CyclePoint> side, int steps)
    {
        var (trail, front) = (family.Trail, side.Front!);
        var walker = new FamilyWalker(curve, trail, equilibria, cancellation);
        var worth = WorthOf(trail, front);
        for (int step = 0; step < steps && side.End is null && WorthOf(trail, front) == worth; step++)
        {
            var (legs, work, covered) = (side.Legs.Count, curve.Work, Covered(trail));
            walker.Step(side);
            double gain = (Covered(trail) - covered) / (NewRange * (problem.High - problem.Low));
            bool stable = Test.IsStable(trail.Tip(side).Growth) ?? front.Idle == 0;
            if (stable && worth == Worth.Unstable)
                budget.Promote(front.Idle);
            front.Idle = stable && worth != Worth.Unreachable ? 0 : front.Idle * Math.Pow(0.5, gain) + curve.Work - work;

            if (Explorer.TR == "3" && trail.Tip(side) is var t)
                Explorer.Diagnose($"   f{families.All.IndexOf(family)} {worth} p={t.Parameter:G10} T={t.Period:G7} seg={t.Orbit.Segments}/{t.Propagator.Stages} step={front.Step:G2} lin={(curve.Work - work) / t.Orbit.Segments / t.Propagator.SegmentWork:F0} w={curve.Work - work:F3} idle={front.Idle:F3} mu={t.Multipliers[0].Log:G4}/{t.Multipliers[0].Angle:F1} nz={t.Noise:G2} fold={t.Fold.Value:G2} {string.Join(' ', side.Legs[legs..].Select(l => l.To.Event?.Type))} {side.End?.Message}");
            var added = side.Legs[legs..];
            foreach (var point in added.Select(leg => leg.To.Event).OfType<CycleBifurcation>().ToList())
                Notice(family, families.Register(point));
            if (walker.Meeting is { } meeting)
                Await(trail.Tip(side), side, meeting);
            SeekCentre(trail.Tip(side), added);
            if (added.Count > 0 && families.Merge(family, side, added.Count))
                return;
        }
    }

    private static double Covered(Trail<CyclePoint> trail)
    {
        var (low, high) = (trail.Start.Parameter, trail.Start.Parameter);
        foreach (var leg in trail.Legs)
            (low, high) = (Math.Min(low, leg.To.Point.Parameter), Math.Max(high, leg.To.Point.Parameter));
        return high - low;
    }

    /// <summary>Queues the family that starts at a period doubling or a branch point, if it is wanted.</summary>
    private void Notice(Family family, CycleBifurcation point)
    {
        if (point.Type is not (PointType.PD or PointType.BPC) || !queued.Add(point))
            return;
        bool doubles = point.Type == PointType.PD, reachable = equilibria.Reachability.Includes(point.Position);
        var stretch = family.Trail.StableStretches().Find(each => each[0].Event == point || each[^1].Event == point);
        bool stable = stretch is not null || (!doubles && point.Cycle.Multipliers.Skip(1).All(other => other.Log < 0));
        if (doubles && family.Generation >= budget.Doublings)
            return;
        if (doubles && budget.Doublings is null && !(budget.IsThorough && family.Generation < UsualDoublings))
        {
            if (!stable)
                unfollowed.Add(point);
            if (!stable || IsBeyondSight(stretch!))
                return;
        }

        var worth = !reachable ? Worth.Unreachable : stable ? Worth.Stable : Worth.Unstable;
        beginnings.Add(new(worth, point.Cycle.Orbit.Segments * (doubles ? 2 : 1), () => CycleSwitching.Starts(curve, point))
        {
            Origin = point,
            Generation = family.Generation + (doubles ? 1 : 0),
        });
    }

    /// <summary>How many doublings of unstable families a thorough run follows.</summary>
    private const int UsualDoublings = 2;

    /// <summary>Each stretch of a cascade is about a fifth of the last, so one that is too narrow to see has no wider successor.</summary>
    private bool IsBeyondSight(List<Station<CyclePoint>> stretch) => stretch[0].Event is not null && stretch[^1].Event is not null
        && stretch.Max(station => station.Parameter) - stretch.Min(station => station.Parameter)
            < NarrowestCascade * problem.ParameterScale(stretch[0].Parameter);

    /// <summary>Queues the family on which a side has ended. It starts a short way off, so as not to hide the bifurcation.</summary>
    private void Await(CyclePoint tip, Side<CyclePoint> side, Meeting meeting)
    {
        var end = side.End;
        families.Await(side, meeting);
        families.ResolveMeetings();
        List<CyclePoint> Solve() => CycleSwitching.Shorten(curve, tip, meeting.Share, meeting.Absent) is { } other
            && curve.Beside(other, 0.3 * FamilyWalker.FirstStep) is { } beside && Mesh.Adapt(curve, beside) is { } start ? [start] : [];
        if (side.End == end)
            beginnings.Add(new(Worth.Required, tip.Orbit.Segments, Solve));
    }

    /// <summary>A family may shrink onto a branch of equilibria that the search has missed.</summary>
    private void SeekCentre(CyclePoint tip, List<Leg<CyclePoint>> added)
    {
        if (added.Count > 0 && tip.Scale.Amplitude < Math.Min(Tiny, added[0].From.Scale.Amplitude)
            && equilibria.Search.From(tip.Orbit.Chart.ToPoint(tip.Scale.Middle, tip.Parameter)) is { } centre)
        {
            equilibria.Grow(centre);
        }
    }

    private sealed record QueuedTask(Worth Worth, double Rank, Action Run);
}
