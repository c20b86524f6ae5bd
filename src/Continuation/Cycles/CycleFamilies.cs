namespace Continuation;

/// <summary>Every family of cycles: from Hopf points, from other families' branch points and period doublings, and from a search.</summary>
internal sealed class CycleFamilies(Problem problem, EquilibriumBranches equilibria, int doublings, List<string> warnings, CancellationToken cancellation)
{
    /// <summary>The budget of families.</summary>
    public const int MostFamilies = 100;

    /// <summary>The budget of work for all families, in explicit segments of a three-state model, and the share that one may take.</summary>
    public const double MostWork = 30e6, LargestShare = 0.25;

    private const double FirstStep = 0.05;

    private readonly List<CycleBifurcation> points = [];
    private readonly HashSet<Bifurcation> switched = [];
    private int started;

    public CycleCurve Curve { get; } = new(problem);

    public EquilibriumBranches Equilibria => equilibria;

    public List<Trail<CyclePoint>> Trails { get; } = [];

    /// <summary>The share of the budget of work that is used.</summary>
    public double Spent => Curve.Work * Math.Max(1, problem.Size / 3.0) / MostWork;

    private bool Stopped => Spent > 1 || started >= MostFamilies || cancellation.IsCancellationRequested;

    public void Explore(IEnumerable<double> values)
    {
        // Cascades of unstable cycles can take any budget, so the search for stable ones gets its turn first.
        FollowPoints(until: 0.5);
        foreach (var guess in new CycleSearch(problem, this, cancellation).Find(values).TakeWhile(_ => !Stopped))
        {
            if (Curve.Settle(guess) is not { } rough || CycleSwitching.Tidy(Curve, rough) is not { } cycle)
                continue;
            if (OrbitGeometry.Turns(cycle) is > 1 and var turns)
                cycle = Settle(cycle, share: 1.0 / turns, null);
            if (cycle is not null && Test.AllNegative(cycle.Growth) && IsInside(cycle) && !Contains(cycle))
            {
                Trace(cycle, null, 0);
                FollowPoints(until: 0.5);
            }
        }

        FollowPoints(until: 1);
        if (Stopped && !cancellation.IsCancellationRequested)
            warnings.Add("The budget for cycles is used up, so families may be missing. Try a narrower range, or fewer --doublings.");
    }

    public CycleBifurcation Register(CycleBifurcation point, int generation)
    {
        if (Known(point.Type, point.Cycle, 1, point.Type == PointType.BPC ? 1e-3 : 1e-5) is { } same)
        {
            switched.Add(same);
            return same;
        }

        point.Generation = generation;
        points.Add(point);
        return point;
    }

    /// <summary>The Hopf point that a shrinking cycle has all but reached, which then starts no family of its own.</summary>
    public EquilibriumBifurcation? HopfPointInside(CyclePoint cycle)
    {
        // A cycle this small surrounds an equilibrium, whose branch the search may have missed.
        if (cycle.Scale.Amplitude < 1e-3 && equilibria.Search.From(cycle.Propagator.Chart.ToPoint(cycle.Scale.Middle, cycle.Parameter)) is { } centre)
            equilibria.Grow(centre);
        var hopf = equilibria.Points.Find(point => point.Type == PointType.H && HopfCycles.Surrounds(cycle, point));
        if (hopf is not null)
            switched.Add(hopf);
        return hopf;
    }

    /// <summary>
    /// The point at which a cycle's family ends on another, whose period is a share of its own, or which lacks one of its
    /// states. That other family is traced first if it is not yet known.
    /// </summary>
    public CycleBifurcation? Meet(PointType type, CyclePoint cycle, double share, double tolerance, int? absent = null)
    {
        if (Known(type, cycle, share, tolerance) is null && !Stopped && Settle(cycle, share, absent) is { } other && Beside(other) is { } start && !Contains(start))
            Trace(start, null, 0);
        var point = Known(type, cycle, share, tolerance);
        if (point is not null)
            switched.Add(point);
        return point;
    }

    private CycleBifurcation? Known(PointType type, CyclePoint cycle, double share, double tolerance) => points
        .Where(point => point.Type == type
            && Math.Abs(point.Parameter - cycle.Parameter) < tolerance * problem.ParameterScale(point.Parameter)
            && Math.Abs(point.Cycle.Period / (share * cycle.Period) - 1) < 10 * tolerance
            && OrbitGeometry.Distance(point.Cycle, cycle.Orbit.Point(0)) < 10 * Math.Max(tolerance, 1e-5))
        .MinBy(point => Math.Abs(point.Parameter - cycle.Parameter));

    private bool IsInside(CyclePoint cycle) =>
        problem.InRange(cycle.Parameter) && problem.Domain.Violated(cycle.Extent.Min) < 0 && problem.Domain.Violated(cycle.Extent.Max) < 0;

    private bool Contains(CyclePoint cycle) =>
        Trails.Exists(trail => trail.At(cycle.Parameter).Any(station => station is not null && OrbitGeometry.Same(station.Point, cycle)));

    private void FollowPoints(double until)
    {
        while (!Stopped && Spent <= until && equilibria.Points.Concat<Bifurcation>(points).FirstOrDefault(Starts) is { } point)
        {
            switched.Add(point);
            var parent = point as CycleBifurcation;
            var starts = parent is null ? HopfCycles.First(Curve, (EquilibriumBifurcation)point) is { } first ? [first] : [] : CycleSwitching.Starts(Curve, parent);
            if (starts.Count == 0)
                warnings.Add($"The cycles that start at the {point.Type} point at {problem.Describe(point.Parameter)} could not be computed. Try a narrow range around it.");
            foreach (var start in starts.Where(start => IsInside(start) && !Contains(start)))
                Trace(start, point, (parent?.Generation ?? 0) + (point.Type == PointType.PD ? 1 : 0));
        }

        bool Starts(Bifurcation point) => !switched.Contains(point)
            && (point.Type is PointType.H or PointType.BPC || (point is CycleBifurcation { Type: PointType.PD } doubling && doubling.Generation < doublings));
    }

    private void Trace(CyclePoint start, Bifurcation? origin, int generation)
    {
        started++;
        var trail = new Trail<CyclePoint>(start, origin);
        var walker = new CycleWalker(problem, Curve, trail, this, generation, cancellation);
        walker.Walk(trail.Forward, start, FirstStep);

        // Only at a branch point within one face does a family go on through the point where it was found.
        if (trail.Forward.End!.Reason == EndReason.Closed)
            trail.Backward.End = trail.Forward.End;
        else if (origin is not null && !(origin is CycleBifurcation { Type: PointType.BPC } crossing && crossing.Cycle.Orbit.Chart == start.Orbit.Chart))
            (trail.Backward.Limit, trail.Backward.End) = (new(start, origin), new(EndReason.Point, $"is born at {problem.Describe(origin.Parameter)}"));
        else
            walker.Walk(trail.Backward, Curve.Reverse(start) ?? start, FirstStep);

        // A simple Hopf point has one family, which cannot be recognised by its parameter if that stands still.
        bool Repeats(Side<CyclePoint> side) => side.Limit?.Event is EquilibriumBifurcation { Multiplicity: 2 } hopf
            && Trails.Exists(other => other.Origin == hopf && other.Forward.End!.Reason < EndReason.Undefined);
        if (!Repeats(trail.Forward) && !Repeats(trail.Backward))
            Trails.Add(trail);
    }

    /// <summary>The cycle near the first share of this one, without the state that is absent.</summary>
    private CyclePoint? Settle(CyclePoint cycle, double share, int? absent)
    {
        double[] z = cycle.Orbit.Point(0), times = cycle.Orbit.Times();
        if (absent is { } state)
            z[state] = 0;
        var guess = CycleSwitching.Rechart(cycle.Orbit, Curve.Atlas.At(z), [.. times.Where(time => time < (share - 1e-6) * cycle.Period), share * cycle.Period]);
        return Curve.Settle(guess) is { } rough ? Mesh.Adapt(Curve, rough) : null;
    }

    /// <summary>A cycle a short way along the family, so that a start does not hide the bifurcation that this one is at.</summary>
    private CyclePoint? Beside(CyclePoint cycle) =>
        Curve.Correct(cycle, Vectors.Sum(cycle.Position, 0.7 * FirstStep, cycle.Tangent), Curve.Limits.Tolerance) is { } point ? Mesh.Adapt(Curve, point) : null;
}
