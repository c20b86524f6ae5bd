using Continuation.Arclength;
using Continuation.Equilibria.Bifurcations;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria;

/// <summary>Follows one branch of equilibria: it collects the special points, turns corners, and says why it ends.</summary>
internal sealed class EquilibriumWalker(
    Problem problem, EquilibriumCurve curve, TracedBranch<EquilibriumPoint> branch, EquilibriumBranches known, RunMonitor monitor)
    : Walker<EquilibriumPoint>(problem, curve, branch, monitor)
{
    /// <summary>A state this many times its natural size is on its way to infinity.</summary>
    public const double Infinite = 1e9;

    private readonly EquilibriumCurve curve = curve;
    private double[]? lastLookAhead;

    protected override List<BranchSample<EquilibriumPoint>>? Events(Arc<EquilibriumPoint> arc)
    {
        // A step is split down to so many of the shortest. What is still unexplained then gets a warning later.
        const double ShortestSplit = 100;

        LookAhead(arc);
        var expected = KnownPointOn(arc);
        var (points, complete) = new EquilibriumEvents(Problem, arc).Find(expected);
        if (!complete && arc.Start.Stability.IsComplete && arc.End.Stability.IsComplete && arc.Length > ShortestSplit * curve.Limits.ShortestStep)
            return null;
        if (points.Count == 0 && IsUnresolvedTouch(arc))
            Branch.Touches.Add(arc.End.Parameter);

        // A point at the border of two steps is found on both.
        if (Side.Subarcs.FindLast(subarc => subarc.To.Event is not null)?.To.Event is EquilibriumBifurcation last)
            points.RemoveAll(point => last.Coincides(Problem, point));
        return points.ConvertAll(point => SampleAt(point, arc));
    }

    protected override BranchEnd? Ending(Subarc<EquilibriumPoint> subarc)
    {
        var (point, special) = subarc.To;
        if (special is EquilibriumBifurcation bifurcation)
            known.Register.Add(bifurcation);
        if (RunsOff(point))
            return new(EndReason.Unbounded, $"runs off to infinity near {Problem.Parameter.Describe(point.Parameter)}");
        if (Problem.Faces.IsNearSingularity(point.Position))
            return Undefined(point);
        if (special is not null)
            return null;

        if (!known.Budget.TrySpend(Side.Front!, point.Position, StepWork(subarc.Arc)))
            return new(EndReason.Deferred, $"is left at {Describe(point)}, where it is unreachable");
        if (JoinsKnownBranch(subarc))
            return new(EndReason.Closed, $"joins a branch that is already traced, at {Describe(point)}");
        return null;
    }

    protected override string Describe(EquilibriumPoint point) => Problem.Readout.Describe(point.Position);

    protected override void Prepare(Front<EquilibriumPoint> front)
    {
        var last = front.Point;
        if (Corner.Ahead(Problem, last) is not { Distance: < Corner.Reach } corner)
            return;
        if (corner.Leave(Problem, curve) is not { } beyond)
            return;

        // Samples on the corner and just beyond it put a change of stability in its place.
        if (Problem.Contains(corner.Position) && Problem.Contains(beyond.Position))
        {
            var arriving = curve.ExamineAsGiven(corner.Position, last.Tangent);
            var leaving = curve.ExamineAsGiven(corner.Position, beyond.Tangent);
            var turn = last.Fold.Opposes(beyond.Fold) ? known.Register.Add(corner.AsTurningPoint(Problem)) : null;
            Side.Subarcs.Add(new(new(curve, last, arriving), last, new(arriving, turn)));
            Side.Subarcs.Add(new(new(curve, leaving, beyond), arriving, new(beyond)));
        }

        front.Point = beyond;
        front.Last = null;
        front.Step = Math.Min(Corner.FirstStep, curve.LongestStep(beyond));
    }

    protected override BranchEnd GiveUp(EndReason reason, EquilibriumPoint last)
    {
        // A branch that stalls this near to an end of the range, in the parameter's unit, has reached it.
        const double AtEdge = 1e-8;

        if (reason != EndReason.Stalled)
            return base.GiveUp(reason, last);

        // Rounding can stop a branch just short of a degenerate branch point; switching there picks up the rest.
        if (BranchPointAhead(last) is { } point)
            return EndAt(point, last);

        var parameter = Problem.Parameter;
        bool nearerToLow = last.Parameter - parameter.Low < parameter.High - last.Parameter;
        double edge = nearerToLow ? parameter.Low : parameter.High;
        if (Math.Abs(last.Parameter - edge) < AtEdge * parameter.Scale(edge))
            return BranchEnd.Reaches(parameter, edge);
        return IsNonsmoothAhead(last) ? Undefined(last) : base.GiveUp(reason, last);
    }

    /// <summary>
    /// Where the field has no derivative, a defining system is solved by rounding: that is a sample and no event.
    /// </summary>
    private BranchSample<EquilibriumPoint> SampleAt(EquilibriumBifurcation point, Arc<EquilibriumPoint> arc) =>
        new(curve.ExamineAsGiven(arc.Nearest(point.Position), arc.Start.Tangent), Problem.Faces.IsNearSingularity(point.Position)
            ? null
            : point);

    /// <summary>
    /// Looks for a branch point at which the curve turns. Short steps with the parameter all but still mean either that or a
    /// fold, which is no trouble.
    /// </summary>
    private void LookAhead(Arc<EquilibriumPoint> arc)
    {
        // A shorter step is suspect, and the branch point is then within a few such steps.
        const double ShortStep = 10 * EquilibriumCurve.NoisyRadius, Reach = 3 * ShortStep;

        // The parameter is all but still if it moves by less than this share of the largest move.
        const double Still = 0.1;

        var end = arc.End;
        bool IsWithin(double distance, double[]? z) => z is not null && end.Distance(end.Position, z) < distance;
        bool slowing = Math.Abs(end.Fold.Value) < Math.Min(Still * end.LargestMove, Math.Abs(arc.Start.Fold.Value));
        if (arc.Length >= ShortStep || !slowing || IsWithin(Reach, curve.TurningBranchPoint?.Position))
            return;

        // Where a branch creeps, the last result still holds.
        if (IsWithin(EquilibriumCurve.NoisyRadius, lastLookAhead))
            return;
        lastLookAhead = end.Position;
        var point = BranchPoint.Refine(Problem, end.Position);
        if (point is { Kind: not PointKind.Transcritical } && IsWithin(Reach, point.Position))
            curve.TurningBranchPoint = point;
    }

    /// <summary>The branch point that was seen ahead, or the one at which the branch started, if the step passes it.</summary>
    private EquilibriumBifurcation? KnownPointOn(Arc<EquilibriumPoint> arc)
    {
        if (curve.TurningBranchPoint is { } turning && arc.Passes(turning.Position, Scaling.SameSolution))
            return turning;
        if (Branch.Origin is EquilibriumBifurcation origin && arc.Contains(origin.Position))
            return origin;
        return null;
    }

    /// <summary>Whether a growth rate comes too near to zero to tell, at a place that matters to the user.</summary>
    private bool IsUnresolvedTouch(Arc<EquilibriumPoint> arc)
    {
        // Only a step that has been cut down to a few times the resolution counts.
        const double Resolutions = 10;

        return arc.Grazes && arc.Length < Resolutions * curve.Limits.Resolution
            && Problem.Contains(arc.End.Position) && known.Reachability.Includes(arc.End.Position);
    }

    private bool JoinsKnownBranch(Subarc<EquilibriumPoint> subarc)
    {
        // The test goes through every known subarc, so it is made only once in so many.
        const int Period = 4;

        // A shorter step may be near a branch point, where being on another branch means nothing.
        const double ShortestStep = 1e-3;

        return Side.Subarcs.Count % Period == 0 && subarc.Arc.Length > ShortestStep && known.Contains(subarc.To.Point.Position);
    }

    /// <summary>A state that grows like a power of the parameter is still finite. At a pole the parameter stalls.</summary>
    private bool RunsOff(EquilibriumPoint point)
    {
        // The parameter has stalled if its relative change is below this share of a state's.
        const double Stalled = 1e-3;

        double[] z = point.Position, tangent = point.Tangent;
        double progress = Math.Abs(tangent[^1]) / Problem.Parameter.Scale(z[^1]);
        for (int i = 0; i < Problem.Size; i++)
        {
            double size = Math.Abs(z[i]) / Problem.Scaling.FarScale[i];
            bool farOut = size > Infinite && Math.Abs(z[i]) > Math.Abs(Branch.Start.Position[i]);
            bool stalled = progress < Stalled * Math.Abs(tangent[i] / z[i]);
            if (farOut && (stalled || size > Infinite * Infinite))
                return true;
        }

        return false;
    }

    private double StepWork(Arc<EquilibriumPoint> arc)
    {
        // A short step is a sign of trouble, in which defining systems are tried in vain. It counts as so many steps.
        const double Troubled = 20;

        return Work.Equilibrium(Problem.Field) * (arc.Length < EquilibriumCurve.NoisyRadius ? Troubled : 1);
    }

    /// <summary>The branch point, known or new, just short of which a branch has stalled.</summary>
    private EquilibriumBifurcation? BranchPointAhead(EquilibriumPoint last)
    {
        // Any branch point counts within this distance. A multiple one may be further, in a direction with this cosine.
        const double Beside = 1e-4, LeastCosine = 0.9;

        bool IsAhead(EquilibriumBifurcation point)
        {
            double distance = last.Distance(last.Position, point.Position);
            bool straightOn = distance < BranchSwitching.Reach && last.Advance(point.Position) > LeastCosine * distance;
            return distance < Beside || (point.Kind == PointKind.Multiple && straightOn);
        }

        if (known.Points.Find(point => point.Type == PointType.BP && IsAhead(point)) is { } registered)
            return registered;
        return BranchPoint.Refine(Problem, last.Position) is { } found && IsAhead(found) ? found : null;
    }

    private BranchEnd EndAt(EquilibriumBifurcation point, EquilibriumPoint last)
    {
        if (Problem.Contains(point.Position))
        {
            var registered = known.Register.Add(point);
            if (!Side.Subarcs.Exists(subarc => subarc.To.Event == registered))
                Side.Limit = new(curve.ExamineAsGiven(point.Position, last.Tangent), registered);
        }

        return new(EndReason.Point, $"ends at the branch point at {Problem.Parameter.Describe(point.Parameter)}");
    }

    private BranchEnd Undefined(EquilibriumPoint last) => new(
        EndReason.Undefined,
        $"ends at {Describe(last)}, where the equations are undefined or have no derivative. If it should go on, "
            + "write them in a smooth form there");

    /// <summary>Whether the field or its Jacobian is undefined just ahead, or jumps there.</summary>
    private bool IsNonsmoothAhead(EquilibriumPoint point)
    {
        // Over this step along the tangent, a smooth Jacobian and a smooth residual change by far less than these.
        const double Step = 1e-7, JacobianJump = 1e-3, ResidualJump = 1e-8;

        var scaled = new ScaledSystem(Problem, point.Position);
        double[] Slopes(double[] z) => Array.ConvertAll(scaled.Jacobian(z).Entries, entry => entry.Value);
        double[] ahead = Vectors.Sum(point.Position, Step, point.Tangent), jacobian = Slopes(point.Position);
        double change = Vectors.MaxNorm(Vectors.Sum(Slopes(ahead), -1, jacobian));
        bool smooth = change < JacobianJump * Vectors.MaxNorm(jacobian) && Vectors.MaxNorm(scaled.Residual(ahead)) < ResidualJump;
        return !smooth;
    }
}
