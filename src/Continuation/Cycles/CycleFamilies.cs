namespace Continuation;

/// <summary>
/// Every family of cycles: from Hopf points, from other families' branch points and period doublings, and from a search.
/// </summary>
internal sealed class CycleFamilies(
    Problem problem, EquilibriumBranches equilibria, int doublings,
    int threads, List<string> warnings, CancellationToken cancellation)
{
    /// <summary>The budget of families.</summary>
    public const int MostFamilies = 100;

    /// <summary>The budget of work for all families, in explicit segments of a three-state model.</summary>
    public const double MostWork = 30e6;

    private readonly List<CycleBifurcation> points = [];
    private readonly HashSet<Bifurcation> switched = [];
    private readonly Dictionary<Bifurcation, List<FamilyRun>> prepared = [];
    private int started;
    private double work;

    /// <summary>For whatever is not the tracing of a family.</summary>
    public CycleCurve Curve { get; } = new(problem, new Atlas(problem));

    public EquilibriumBranches Equilibria => equilibria;

    public List<Trail<CyclePoint>> Trails { get; } = [];

    private bool Stopped => work > MostWork || started >= MostFamilies || cancellation.IsCancellationRequested;

    public void Explore(IEnumerable<double> values)
    {
        // Cascades of unstable cycles can take any budget, so the search for stable ones gets its turn first.
        FollowPoints(until: MostWork / 2);
        var loops = equilibria.Searches ? new CycleSearch(problem, this, cancellation).Find(values) : [];
        foreach (var loop in loops.TakeWhile(_ => !Stopped))
        {
            if (loop.Solve(Curve) is { } cycle && Test.AllNegative(cycle.Growth) && Follow(new(this, Curve.Atlas, cycle, null)))
                FollowPoints(until: MostWork / 2);
        }

        FollowPoints(until: MostWork);
        if (Stopped && !cancellation.IsCancellationRequested)
        {
            warnings.Add(
                "The budget for cycles is used up, so families may be missing. Try a narrower range, or fewer --doublings.");
        }
    }

    /// <summary>The known point of a type at a cycle whose period is a share of this one's, if any.</summary>
    public CycleBifurcation? Known(PointType type, CyclePoint cycle, double share, double tolerance) => points
        .Where(point => point.Type == type
            && Math.Abs(point.Parameter - cycle.Parameter) < tolerance * problem.ParameterScale(point.Parameter)
            && Math.Abs(point.Cycle.Period / (share * cycle.Period) - 1) < 10 * tolerance
            && OrbitGeometry.Distance(point.Cycle, cycle.Orbit.Point(0)) < 10 * tolerance)
        .MinBy(point => Math.Abs(point.Parameter - cycle.Parameter));

    /// <summary>
    /// Traces the family that a cycle is about to meet, whose period is a share of its own or which lacks one of its states.
    /// </summary>
    public void FollowParent(CyclePoint cycle, double share, int? absent)
    {
        // It starts a short way off, so as not to hide the bifurcation.
        if (!Stopped && CycleSwitching.Shorten(Curve, cycle, share, absent) is { } other
            && Curve.Beside(other, 0.7 * FamilyRun.FirstStep) is { } beside
            && Mesh.Adapt(Curve, beside) is { } start)
        {
            Follow(new(this, Curve.Atlas, start, null));
        }
    }

    private void FollowPoints(double until)
    {
        while (!Stopped && work <= until
            && equilibria.Points.Concat<Bifurcation>(points).Where(Starts).ToList() is [var point, ..] pending)
        {
            if (threads > 1 && pending.Count > 1 && !prepared.ContainsKey(point))
                RunAhead([.. pending.Where(each => !prepared.ContainsKey(each)).Take(threads)]);
            switched.Add(point);
            var runs = prepared.Remove(point, out var ready) ? ready : Runs(point, Curve.Atlas);
            if (runs.Count == 0)
            {
                warnings.Add($"The cycles that start at the {point.Type} point at {problem.Describe(point.Parameter)} could "
                    + "not be computed. Try a narrow range around it.");
            }

            foreach (var run in runs)
                Follow(run);
        }

        bool Starts(Bifurcation point) => !switched.Contains(point)
            && (point.Type is PointType.H or PointType.BPC
                || (point is CycleBifurcation { Type: PointType.PD } doubling && doubling.Generation < doublings));
    }

    /// <summary>
    /// Traces several points' families at once. They are then taken or left in order, as if each were traced in its turn.
    /// </summary>
    private void RunAhead(List<Bifurcation> pending)
    {
        var runs = new List<FamilyRun>[pending.Count];
        Workers.For(pending.Count, threads, k =>
        {
            runs[k] = Runs(pending[k], new Atlas(problem));
            runs[k].Find(run => IsInside(run.Start))?.Trace(ahead: true, cancellation);
        });
        foreach (var (point, ready) in pending.Zip(runs))
            prepared[point] = ready;
    }

    private List<FamilyRun> Runs(Bifurcation point, Atlas atlas)
    {
        var curve = new CycleCurve(problem, atlas);
        var starts = point is CycleBifurcation parent ? CycleSwitching.Starts(curve, parent)
            : HopfCycles.First(curve, (EquilibriumBifurcation)point) is { } first ? [first] : [];
        return starts.ConvertAll(start => new FamilyRun(this, atlas, start, point));
    }

    /// <summary>Adds a family, unless its start is outside the diagram or on a known one.</summary>
    private bool Follow(FamilyRun run)
    {
        if (!IsInside(run.Start) || Trails.Exists(trail => Holds(trail, run.Start)))
            return false;
        started++;
        var trail = run.Result ?? run.Trace(ahead: false, cancellation);
        work += run.Work;

        // A simple Hopf point has one family, which cannot be recognised by its parameter if that stands still.
        var limits = new[] { trail.Backward.Limit?.Event, trail.Forward.Limit?.Event }.OfType<Bifurcation>().ToList();
        if (limits.Exists(end => end is EquilibriumBifurcation { Multiplicity: 2 }
            && Trails.Exists(other => other.Origin == end && other.Forward.End!.Reason < EndReason.Undefined)))
        {
            return false;
        }

        Trails.Add(trail);
        switched.UnionWith(limits);
        int generation = trail.Origin is CycleBifurcation parent ? parent.Generation + (parent.Type == PointType.PD ? 1 : 0) : 0;
        foreach (var point in trail.Forward.Legs.Concat(trail.Backward.Legs)
            .Select(leg => leg.To.Event).OfType<CycleBifurcation>())
        {
            point.Generation = generation;
            if ((point.Original = Known(point.Type, point.Cycle, 1, point.Type == PointType.BPC ? 1e-3 : 1e-5)) is null)
                points.Add(point);
            else
                switched.Add(point.Original);
        }

        return true;
    }

    private static bool Holds(Trail<CyclePoint> trail, CyclePoint cycle) =>
        trail.At(cycle.Parameter).Any(station => station is not null && OrbitGeometry.Same(station.Point, cycle));

    private bool IsInside(CyclePoint cycle) => problem.InRange(cycle.Parameter) && problem.Domain.Contains(cycle.Extent);
}
