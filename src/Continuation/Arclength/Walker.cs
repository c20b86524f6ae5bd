using Continuation.Problems;

namespace Continuation.Arclength;

/// <summary>
/// Turns the tracer's steps into a <see cref="TracedBranch{TPoint}"/>: it puts the special points of each step in order, and
/// ends the branch at the edge of a range or of the domain. A kind of curve says what its special points and other endings are.
/// </summary>
internal abstract class Walker<TPoint>(Problem problem, Curve<TPoint> curve, TracedBranch<TPoint> branch, RunMonitor monitor)
    where TPoint : CurvePoint
{
    // A point this near to an edge, in scaled variables, is on it.
    private const double OnEdge = 1e-10;

    // The first subarcs lie beside the start in any case, so a return to it counts only after so many.
    private const int SubarcsBeforeReturn = 3;

    private bool hasComeRound;

    protected Problem Problem => problem;

    protected TracedBranch<TPoint> Branch => branch;

    /// <summary>The half of the branch that is being followed.</summary>
    protected HalfBranch<TPoint> Side { get; set; } = branch.Forward;

    /// <summary>Follows both halves to their ends.</summary>
    /// <param name="reversed">Gives the branch's start, heading the other way.</param>
    public void Walk(Func<TPoint> reversed)
    {
        Walk(branch.Forward, branch.Start);
        if (hasComeRound)
            branch.Backward.End = branch.Forward.End;
        else
            Walk(branch.Backward, reversed());
    }

    /// <summary>Takes one step from the front of a half-branch, which may end it.</summary>
    public void Step(HalfBranch<TPoint> half)
    {
        Side = half;
        var tracer = new Tracer<TPoint>(curve, problem.Parameter, monitor);
        Prepare(half.Front!);
        var failure = tracer.Advance(half.Front!, Inspect);
        if (failure is { } reason)
            half.End = GiveUp(reason, branch.Tip(half));
    }

    /// <summary>Readies a front for its next step: it may be moved round a corner, or its step held back.</summary>
    protected virtual void Prepare(Front<TPoint> front)
    {
    }

    /// <summary>The special points on a step, or null if it must be split to tell.</summary>
    protected abstract List<BranchSample<TPoint>>? Events(Arc<TPoint> arc);

    /// <summary>Whether a step passes the start of the branch.</summary>
    protected virtual bool Closes(Arc<TPoint> arc) => arc.Contains(branch.Start.Position);

    /// <summary>Any other reason to stop at a sample that was just added.</summary>
    protected abstract BranchEnd? Ending(Subarc<TPoint> subarc);

    /// <summary>The least and the greatest value of each of the user's states.</summary>
    protected virtual (double[] Min, double[] Max) Extent(TPoint point)
    {
        double[] state = problem.Reduction.State(point.Variables);
        return (state, state);
    }

    /// <summary>Points of the problem that stand for a whole solution.</summary>
    protected virtual IEnumerable<double[]> Nodes(TPoint point) => [point.Variables];

    protected abstract string Describe(TPoint point);

    /// <summary>The point at which a state leaves the domain, from the best that the corrector found.</summary>
    protected virtual TPoint Exit(Arc<TPoint> arc, int state, TPoint found) => found;

    protected virtual BranchEnd GiveUp(EndReason reason, TPoint last) => new(reason, reason switch
    {
        EndReason.Interrupted => $"was interrupted at {Describe(last)}",
        EndReason.Budget => $"used its {curve.Limits.Steps} steps and stops at {Describe(last)}. Try a narrower range or a --box",
        _ => $"stops at {Describe(last)}, where no step converges. Try a range that starts beyond it",
    });

    /// <summary>The point of a subarc at which a margin falls to zero.</summary>
    private static TPoint Edge(Arc<TPoint> arc, TPoint from, TPoint to, Func<TPoint, double> margin) =>
        margin(from) < OnEdge ? from : arc.Locate(margin, from, to, Arc<TPoint>.FullPrecision) ?? from;

    private void Walk(HalfBranch<TPoint> half, TPoint start)
    {
        half.Front = new(start, curve.Limits.FirstStep);
        while (half.End is null)
            Step(half);
    }

    private StepVerdict Inspect(Arc<TPoint> arc)
    {
        monitor.Tick();
        if (Events(arc) is not { } events)
            return StepVerdict.Split;

        // A step that passes the start of the branch ends there.
        bool closes = Side.Subarcs.Count >= SubarcsBeforeReturn && Closes(arc);
        var last = closes ? StartOn(arc) : arc.End;
        var samples = events
            .Where(each => !closes || arc.PlaceOf(each.Point) < arc.PlaceOf(last))
            .OrderBy(each => arc.PlaceOf(each.Point));

        TPoint from = arc.Start;
        foreach (var (point, special) in samples.Append(new(last)))
        {
            var (to, end) = Clip(arc, from, point);
            bool secondEventHere = end is null && special is not null && from != arc.Start;
            if (to != from || secondEventHere)
                Side.Subarcs.Add(new(arc, from, new(to, end is null ? special : null)));

            hasComeRound = closes && to == last;
            if (closes && point == last)
                end ??= BranchEnd.Closed;
            Side.End = end ?? Ending(Side.Subarcs[^1]);
            if (Side.End is not null)
                return StepVerdict.Stop;
            from = to;
        }

        return StepVerdict.Accept;
    }

    /// <summary>The start of the branch as a point of a step that passes it, which may be whole turns on.</summary>
    private TPoint StartOn(Arc<TPoint> arc)
    {
        double[] z = arc.Nearest(branch.Start.Position);
        return z == branch.Start.Position ? branch.Start : arc.At(arc.Start.Advance(z)) ?? arc.End;
    }

    /// <summary>The last point of a subarc that is within the ranges and the domain, and which ends it, if one does.</summary>
    private (TPoint To, BranchEnd? End) Clip(Arc<TPoint> arc, TPoint from, TPoint to)
    {
        (to, var end) = ClipPrincipal(arc, from, to);
        foreach (var parameter in problem.FurtherParameters)
        {
            if (to == from || parameter.Contains(to.Variables[parameter.Index]))
                continue;
            to = Edge(arc, from, to, point => parameter.Margin(point.Variables[parameter.Index]));
            end = new(EndReason.Range, $"reaches {Describe(to)}");
        }

        // Where one state leaves the domain, another may have done so before.
        for (int pass = 0; pass < problem.Domain.Low.Length && to != from; pass++)
        {
            var (min, max) = Extent(to);
            int state = Math.Max(problem.Domain.Violated(min), problem.Domain.Violated(max));
            if (state < 0)
                break;

            double Margin(TPoint point) => problem.Domain.Margin(state, Extent(point));
            to = Margin(from) < OnEdge ? from : Exit(arc, state, Edge(arc, from, to, Margin));
            end = new(EndReason.Domain, $"leaves the domain at {Describe(to)}");
        }

        if (problem.Amounts is { } amounts && to != from && !Nodes(to).All(z => amounts.Allow(z)))
        {
            to = Edge(arc, from, to, point => Nodes(point).Min(z => amounts.Margin(z)));
            end = new(EndReason.Domain, $"leaves the domain at {Describe(to)}, where a species that follows a rule turns negative");
        }

        return (to, end);
    }

    /// <summary>The principal parameter can be held, so a branch ends exactly on the edge of its range.</summary>
    private (TPoint To, BranchEnd? End) ClipPrincipal(Arc<TPoint> arc, TPoint from, TPoint to)
    {
        var parameter = problem.Parameter;
        double ahead = to.Tangent[^1] > 0 ? parameter.High : parameter.Low;
        bool landed = to == arc.End && to.Parameter == ahead && from.Parameter != ahead;
        if (parameter.Contains(to.Parameter) && !landed)
            return (to, null);

        // A subarc starts on the edge, but for rounding, if the mirror image of its start is within the range too.
        double edge = parameter.Clamp(to.Parameter);
        var end = BranchEnd.Reaches(parameter, edge);
        if (parameter.Contains(2 * edge - from.Parameter))
            return (from, end);
        return (arc.AtParameter(edge, from, to) ?? from, end);
    }
}
