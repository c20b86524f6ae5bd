using Continuation.Cycles;
using Continuation.Cycles.Orbits;
using Continuation.Problems;

namespace Continuation.Survey.Classification;

/// <summary>Whether a simulation has settled on a cycle, or is bound for one.</summary>
/// <param name="curve">Solves for cycles.</param>
/// <param name="known">What has been followed so far.</param>
internal sealed class CycleTest(CycleCurve curve, IKnownAttractors known)
{
    /// <summary>
    /// A candidate of more steps than this is not solved for during the survey, since only some such will be followed.
    /// </summary>
    public const int LongCandidate = 1000;

    // Solving for a candidate costs about as much as so many steps in one lane.
    private const int SolveAfter = 4096;

    // A candidate that repeats this well, which is the integrator's error, is taken on trust.
    private const double Exact = 5e-5;

    private readonly Problem problem = curve.Problem;

    /// <summary>A burst that is too long for its series. Its spikes cannot be counted, nor can it be solved for.</summary>
    public static LimitSet? LongBurst(SurveyRun run)
    {
        if (run.Series.Coordinates.IsWeak || run.Series.Coordinates.Problem.IsMap)
            return null;
        run.Thinned ??= new(run.Series.Coordinates, run.Series.Parameter);
        run.Thinned.Extend(run.Series, run.Earlier);
        return run.Thinned.Find(run.Series) is { } candidate
            ? LimitSet.Of(run.Start, candidate).Including(run.Series.FullExtent(..)) with { Spikes = null }
            : null;
    }

    public LimitSet? Cycle(SurveyRun run, TailStatistics tail, CycleCandidate candidate)
    {
        var seen = LimitSet.Of(run.Start, candidate);
        if (known.Resembles(seen))
            return seen;
        if (candidate.IsClosed && candidate.IsInvaded)
            return null;

        // Solving for a cycle of a map costs next to nothing.
        if (problem.IsMap)
        {
            return candidate.IsClosed || candidate.Turns == Recurrence.ManyTurns
                ? Confirmed(run, candidate, candidate.Solve(curve))
                : null;
        }

        // Where growth is weaker than the integrator's error, every orbit seems to close.
        bool credible = candidate.IsClosed && !run.Series.Coordinates.IsWeak, isLong = candidate.Length > LongCandidate;
        LimitSet Unsolved() => seen with { Candidate = candidate.Alone() };
        if ((candidate.IsClosed && isLong) || (credible && candidate.Gaps.Far < Exact))
            return Unsolved();
        if (isLong || candidate.Turns < Recurrence.ManyTurns || run.Steps < SolveAfter)
            return null;

        // Where a slow state still drifts, this is the fixed point of the return map, for which waiting would take long.
        if (candidate.Solve(curve) is not { } cycle)
            return credible && Horizon.IsPassed(run, tail) && !tail.Drifts ? Unsolved() : null;
        return Confirmed(run, candidate, cycle);
    }

    /// <summary>The cycle that the solver has made of a candidate, if it is stable and the run is bound for it.</summary>
    private LimitSet? Confirmed(SurveyRun run, CycleCandidate candidate, CyclePoint? cycle)
    {
        if (cycle is null || cycle.Stability.IsUnstable)
            return null;
        bool bound = !run.Start.Natural || IsBoundFor(candidate, cycle);
        run.Passed = bound ? null : cycle;
        return bound ? LimitSet.Of(run.Start, cycle) : null;
    }

    /// <summary>Whether a candidate is near a cycle, or drifts towards it as fast as the slowest multiplier says.</summary>
    private bool IsBoundFor(CycleCandidate candidate, CyclePoint cycle)
    {
        // A share of the cycle's size, and the factor by which the drift may differ from what is expected.
        const double Near = 0.1, Agreement = 2;
        var (min, max) = candidate.Extent;
        double[] unit = OrbitGeometry.Sizes(cycle);
        var (least, most) =
            problem.Angles.Principal((problem.Reduction.Keep(cycle.Extent.Min), problem.Reduction.Keep(cycle.Extent.Max)));
        double Offset(int i) => Math.Max(Math.Abs(least[i] - min[i]), Math.Abs(most[i] - max[i])) / unit[i];
        int slow = Enumerable.Range(0, problem.Size).MaxBy(Offset);
        double remaining = (least[slow] + most[slow] - min[slow] - max[slow]) / 2;
        double expected = (1 - cycle.Multipliers.FirstOrDefault().Value.Real) * remaining * candidate.Period / cycle.Period;
        return Offset(slow) < Near || candidate.Drift[slow] / expected is > 1 / Agreement and < Agreement;
    }
}
