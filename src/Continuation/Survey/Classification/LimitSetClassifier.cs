using Continuation.Integration.Methods;
using Continuation.Problems;

namespace Continuation.Survey.Classification;

/// <summary>
/// Decides whether a simulation has settled, and on what. It is looked at each time that its steps have doubled.
/// </summary>
internal sealed class LimitSetClassifier(Problem problem, RestTest rests, CycleTest cycles)
{
    /// <summary>The steps before the first look.</summary>
    public const int FirstLook = 2 * Surveyor.Burst;

    // A series with fewer steps than this has failed.
    private const int FewestTaken = 16;

    // The implicit method is not worth building for a trajectory that settles in fewer steps than this.
    private const int StiffAfter = 512;

    // Once it has lost, it is tried again when the steps have grown by this factor, since the trajectory may have moved on.
    private const int Retry = 16;

    // A series holds so many numbers, and then forgets its first half.
    private const int Memory = 1 << 19;

    /// <summary>The most steps between two looks, and those that a series keeps after one.</summary>
    private readonly int stride = 1 << int.Log2(Math.Max(Memory / (problem.Size + 1) / 2, Horizon.FewestSteps));

    /// <summary>Gives the run its result, or says how it goes on.</summary>
    /// <param name="run">A simulation.</param>
    /// <param name="last">Whether its budget is used up.</param>
    /// <param name="reprieve">The budget that it gets instead, if it would otherwise be called unsettled.</param>
    public void Look(SurveyRun run, bool last, double reprieve)
    {
        int pushes = run.Pushes;
        run.Result = run.Series.Count < FewestTaken ? Failed(run) : Judge(run, new(run.Series), last);

        // One that has just been moved has no series to be judged by, and is looked at once more.
        bool exhausted = last && run is { Result: null, Moved: false };
        if (exhausted && run.Patience < reprieve)
            run.Patience = Math.Min(2 * run.Patience, reprieve);
        else if (exhausted)
            run.Result = run.AsLimitSet(ObservationKind.Unsettled);
        run.NextLook = run.Steps + (run.Pushes > pushes ? FirstLook : Math.Min(run.Steps, stride));
        if (run.Result is null)
            run.Series.KeepLast(stride);
        else
            run.Release();
    }

    private LimitSet Failed(SurveyRun run) =>
        run.AsLimitSet(rests.HasGone(run.Series.Point(^1)) ? ObservationKind.Unbounded : ObservationKind.Unsettled);

    private LimitSet? Judge(SurveyRun run, TailStatistics tail, bool last)
    {
        if (rests.Escapes(run, tail))
            return rests.DistantRest(run, tail) ?? run.AsLimitSet(ObservationKind.Unbounded);
        var rest = rests.Rest(run, tail);
        if (rest is not null || run.Moved)
            return rest;

        var candidate = tail.Moves ? Recurrence.Find(run.Series, tail.Min, tail.Max) : null;
        if (candidate is not null && candidate.Moves && cycles.Cycle(run, tail, candidate) is { } cycle)
            return cycle;
        if (run.Series.Count >= stride / 2 && !tail.Slows && CycleTest.LongBurst(run) is { } burst)
            return burst;

        // No step has succeeded since the last look, or the waits have grown so long that the time no longer counts the rest.
        if (run.Elapsed == run.AtLastLook.Elapsed || (tail.Moves && run.Series.LosesTime))
            return run.AsLimitSet(ObservationKind.Unsettled);
        if (!last && !problem.IsMap)
            ChooseMethod(run, tail);

        // The plane has no room for chaos or a torus.
        bool irregular = !run.Moved && !problem.IsPlanar && (run.Growth is not null || Horizon.IsPassed(run, tail));
        return irregular ? ChaosTest.Judge(run, tail, candidate, last) : null;
    }

    /// <summary>
    /// Tries the implicit method where the explicit one crawls, and goes back if it covers less time for its work.
    /// </summary>
    private void ChooseMethod(SurveyRun run, TailStatistics tail)
    {
        double pace = (run.Elapsed - run.AtLastLook.Elapsed) / (run.Cost - run.AtLastLook.Cost);
        bool mayTryImplicit = run.Steps >= Math.Max(StiffAfter, run.StiffAgain) && problem.Size <= Rosenbrock.LargestSize;
        bool switches = run.Stiff ? pace < run.ExplicitPace : mayTryImplicit && tail.Crawls;
        run.AtLastLook = (run.Elapsed, run.Cost);
        run.ExplicitPace = switches ? pace : 0;
        if (!switches)
            return;
        run.Stiff = !run.Stiff;
        run.StiffAgain = Retry * run.Steps;
        run.Restart();
    }
}
