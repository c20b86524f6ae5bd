namespace Continuation;

/// <summary>
/// Turns the tracer's steps into a <see cref="Trail{TPoint}"/>: it puts the special points of each step in order, and ends
/// the branch at the edge of the range or the domain. A kind of curve says what its special points and other endings are.
/// </summary>
internal abstract class Walker<TPoint>(Problem problem, Curve<TPoint> curve, Trail<TPoint> trail, CancellationToken cancellation)
    where TPoint : CurvePoint
{
    protected Problem Problem => problem;

    protected Trail<TPoint> Trail => trail;

    /// <summary>The side being walked.</summary>
    protected Side<TPoint> Side { get; private set; } = trail.Forward;

    /// <summary>Follows one side to its end.</summary>
    public void Walk(Side<TPoint> side, TPoint start, double firstStep)
    {
        side.Front = new(start, firstStep);
        while (side.End is null)
            Step(side);
    }

    /// <summary>Takes one step from the front of a side, which may end it.</summary>
    public void Step(Side<TPoint> side)
    {
        Side = side;
        var tracer = new Tracer<TPoint>(curve, problem.Low, problem.High, cancellation);
        TurnCorner(side.Front!);
        if (tracer.Advance(side.Front!, Inspect) is { } reason)
            side.End = GiveUp(reason, trail.Tip(side));
    }

    /// <summary>Moves a front that has come up to a corner of a piecewise model round it.</summary>
    protected virtual void TurnCorner(Front<TPoint> front)
    {
    }

    /// <summary>The special points on a step, or null if it must be split to tell.</summary>
    protected abstract List<Station<TPoint>>? Events(Arc<TPoint> arc);

    /// <summary>The point of a step at which the branch is back at its start, if any.</summary>
    protected virtual TPoint? Return(Arc<TPoint> arc) => null;

    /// <summary>Any other reason to stop at a sample that was just added.</summary>
    protected abstract BranchEnd? Ending(Leg<TPoint> leg);

    /// <summary>The least and the greatest value of each of the user's states.</summary>
    protected abstract (double[] Min, double[] Max) Extent(TPoint point);

    protected abstract string Describe(TPoint point);

    /// <summary>The point at which a state leaves the domain, from the best that the corrector found.</summary>
    protected virtual TPoint Exit(Arc<TPoint> arc, int state, TPoint found) => found;

    protected virtual BranchEnd Leaves(int state, TPoint last) => new(EndReason.Domain, $"leaves the domain at {Describe(last)}");

    protected virtual BranchEnd GiveUp(EndReason reason, TPoint last) => new(reason, reason switch
    {
        EndReason.Interrupted => $"was interrupted at {Describe(last)}",
        EndReason.Budget => $"used its {curve.Limits.Steps} steps and stops at {Describe(last)}. Try a narrower range or a --box",
        _ => $"stops at {Describe(last)}, where no step converges. Try a range that starts beyond it",
    });

    private Verdict Inspect(Arc<TPoint> arc)
    {
        problem.Tick();
        if (Events(arc) is not { } events)
            return Verdict.Split;
        var home = Side.Legs.Count > 2 ? Return(arc) : null;
        double Place(TPoint point) => arc.Start.Advance(point.Position);
        var stations = events.Where(e => home is null || Place(e.Point) < Place(home)).OrderBy(e => Place(e.Point));

        TPoint from = arc.Start;
        foreach (var (point, special) in stations.Append(new(home ?? arc.End)))
        {
            var (to, end) = Clip(arc, from, point);
            if (to != from || (end is null && special is not null && from != arc.Start))
                Side.Legs.Add(new(arc, from, new(to, end is null ? special : null)));
            if ((Side.End = end ?? (point == home ? new(EndReason.Closed, "closes on itself") : Ending(Side.Legs[^1])))
                is not null)
            {
                return Verdict.Stop;
            }

            from = to;
        }

        return Verdict.Accept;
    }

    /// <summary>
    /// The last point of a leg that is within the range and the domain, and which of them ends it, if one does.
    /// </summary>
    private (TPoint To, BranchEnd? End) Clip(Arc<TPoint> arc, TPoint from, TPoint to)
    {
        BranchEnd? end = null;
        double edge = to.Tangent[^1] > 0 ? problem.High : problem.Low;
        if (!problem.InRange(to.Parameter) || (to == arc.End && to.Parameter == edge && from.Parameter != edge))
        {
            edge = Math.Clamp(to.Parameter, problem.Low, problem.High);
            bool there = problem.InRange(2 * edge - from.Parameter);
            to = there ? from : arc.AtParameter(edge, from, to) ?? from;
            end = new(EndReason.Range, $"reaches {problem.Describe(edge)}");
        }

        for (int pass = 0; pass < problem.Domain.Low.Length && to != from && Violated(to) is >= 0 and var state; pass++)
        {
            double Margin(TPoint point)
            {
                var (min, max) = Extent(point);
                return Math.Min(problem.Domain.Margin(state, min[state]), problem.Domain.Margin(state, max[state]));
            }

            to = Margin(from) < 1e-10 ? from : Exit(arc, state, arc.Locate(Margin, from, to, 1e-13) ?? from);
            end = Leaves(state, to);
        }

        return (to, end);
    }

    private int Violated(TPoint point)
    {
        var (min, max) = Extent(point);
        return Math.Max(problem.Domain.Violated(min), problem.Domain.Violated(max));
    }
}
