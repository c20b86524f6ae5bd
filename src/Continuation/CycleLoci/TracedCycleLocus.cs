using Continuation.Arclength;
using Continuation.CycleLoci.Multipliers;
using Continuation.Cycles;
using Continuation.Exploration;

namespace Continuation.CycleLoci;

/// <summary>A curve of bifurcations of cycles as it was traced, and the priority with which it was begun.</summary>
internal sealed record TracedCycleLocus(CycleLocus Locus, TracedBranch<CyclePoint> Branch, Priority Priority)
{
    /// <summary>
    /// Whether oscillation may begin or end on it. It goes on across a supercritical doubling or torus point, but with a clock
    /// its period changes there. Beside a homoclinic orbit that repels there may still be chaos, or a fold too near to tell from
    /// it.
    /// </summary>
    public bool MayBoundRegion => Locus.Kind == SolutionKind.Homoclinic || Branch.Samples
        .Where(sample => sample.Event is null).Select(sample => CriticalMultiplier.Of(sample.Point))
        .Any(critical =>
            critical.BoundsAttractor && (critical.Form.Criticality != Criticality.Super || Branch.Start.Problem.HasClock));
}
