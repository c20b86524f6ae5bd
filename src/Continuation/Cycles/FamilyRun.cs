namespace Continuation;

/// <summary>
/// The tracing of one family from one cycle, and all that it asks of the rest of the diagram. A run made ahead of its turn,
/// on another thread, changes nothing and notes the answers that it got; it counts only if they still hold in its turn.
/// </summary>
internal sealed class FamilyRun(CycleFamilies families, Atlas atlas, CyclePoint start, Bifurcation? origin)
{
    public const double FirstStep = 0.05;

    // The share of the whole budget that one family may take.
    private const double LargestShare = 0.25;

    private readonly List<Func<bool>> answers = [];
    private CycleCurve curve = new(families.Curve.Problem, atlas);
    private Trail<CyclePoint>? trail;
    private bool ahead, abandoned;

    public CyclePoint Start => start;

    public EquilibriumBranches Equilibria => families.Equilibria;

    /// <summary>In explicit segments of a three-state model.</summary>
    public double Work => curve.Work * Math.Max(1, curve.Problem.Size / 3.0);

    public bool Exhausted => abandoned || Work > LargestShare * CycleFamilies.MostWork;

    /// <summary>The family as it was traced ahead, if tracing it now would give the same.</summary>
    public Trail<CyclePoint>? Result => !abandoned && answers.TrueForAll(holds => holds()) ? trail : null;

    public Trail<CyclePoint> Trace(bool ahead, CancellationToken cancellation)
    {
        (this.ahead, abandoned, curve, trail) = (ahead, false, new(curve.Problem, atlas), new(start, origin));
        int branches = Equilibria.Trails.Count;
        answers.Add(() => Equilibria.Trails.Count == branches);
        var walker = new CycleWalker(curve, trail, this, cancellation);
        walker.Walk(trail.Forward, start, FirstStep);

        // Only at a branch point within one face does a family go on through the point where it was found.
        if (trail.Forward.End!.Reason == EndReason.Closed)
        {
            trail.Backward.End = trail.Forward.End;
        }
        else if (origin is not null
            && !(origin is CycleBifurcation { Type: PointType.BPC } crossing
                && crossing.Cycle.Orbit.Chart.Matches(start.Orbit.Chart)))
        {
            trail.Backward.Limit = new(start, origin);
            trail.Backward.End = new(EndReason.Point, $"is born at {curve.Problem.Describe(origin.Parameter)}");
        }
        else
        {
            walker.Walk(trail.Backward, curve.Reverse(start) ?? start, FirstStep);
        }

        return trail;
    }

    /// <summary>The Hopf point that a shrinking cycle has all but reached.</summary>
    public EquilibriumBifurcation? HopfPointInside(CyclePoint cycle)
    {
        EquilibriumBifurcation? Find() =>
            Equilibria.Points.Find(point => point.Type == PointType.H && HopfCycles.Surrounds(cycle, point));

        // A cycle this small surrounds an equilibrium, whose branch the search may have missed.
        if (Find() is null && cycle.Scale.Amplitude < 1e-3 && MayChange()
            && Equilibria.Search.From(cycle.Propagator.Chart.ToPoint(cycle.Scale.Middle, cycle.Parameter)) is { } centre)
        {
            Equilibria.Grow(centre);
        }

        return Find();
    }

    /// <summary>
    /// The point at which a cycle's family ends on another, whose period is a share of its own, or which lacks one of its
    /// states. That other family is traced first if it is not yet known.
    /// </summary>
    public CycleBifurcation? Meet(PointType type, CyclePoint cycle, double share, double tolerance, int? absent = null)
    {
        CycleBifurcation? Find() => families.Known(type, cycle, share, tolerance);
        if (Find() is null && MayChange())
            families.FollowParent(cycle, share, absent);
        var point = Find();
        answers.Add(() => Find() == point);
        return point;
    }

    private bool MayChange() => !(abandoned |= ahead);
}
