using Continuation.Equilibria;
using Continuation.Equilibria.Searching;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Survey.Classification;

/// <summary>Whether a simulation has come to rest, or has escaped.</summary>
internal sealed class RestTest(Problem problem, EquilibriumBranches equilibria)
{
    // In units of the far scale: a state beyond the first is far out, and one beyond the second has gone.
    private const double Far = 1e3, Gone = 1e7;

    // A trajectory that closes in on a stable equilibrium is held once it is this near, against its first motion.
    private const double Held = 0.02;

    // A trajectory that rests on an unstable equilibrium is pushed off by this share, up to so many times.
    private const double Push = 1e-3;
    private const int MostPushes = 2;

    // So many escapes in a row are followed on, to see whether they end at an equilibrium, before the rest are taken as they are.
    private const int MostChases = 3;

    private double[] farScale = FarScale(equilibria);
    private int failedChases;

    public bool HasGone(double[] z) => !Enumerable.Range(0, problem.Size).All(i => Math.Abs(z[i]) < Gone * farScale[i]);

    /// <summary>One that oscillates ever faster on its way out never gets very far, so steady growth far out will do.</summary>
    public bool Escapes(SurveyRun run, TailStatistics tail)
    {
        // The factor by which it must grow in each quarter of the tail.
        const double Growing = 1.05;
        double[] heights = Array.ConvertAll(tail.Parts, part =>
            Enumerable.Range(0, problem.Size).Max(i => Math.Max(part.Max[i], -part.Min[i]) / farScale[i]));
        bool grows = heights[0] > Far && heights.Zip(heights.Skip(1)).All(pair => pair.Second > Growing * pair.First);
        return HasGone(tail.Last) || (grows && run.Steps >= Horizon.FewestSteps);
    }

    /// <summary>The equilibrium far out that holds one which <see cref="Escapes"/>, if any.</summary>
    public LimitSet? DistantRest(SurveyRun run, TailStatistics tail)
    {
        if (failedChases == MostChases || !run.Start.Natural)
            return null;
        if (InitialEquilibrium.Beyond(problem, equilibria.Search, tail.Last) is not { } rest)
        {
            failedChases++;
            return null;
        }

        problem.Scaling.WidenFarScale(rest);
        farScale = FarScale(equilibria);
        failedChases = 0;
        return At(run, rest);
    }

    /// <summary>
    /// The equilibrium that holds it, if any. An implicit step can hold it on an unstable one, and it is then moved.
    /// </summary>
    public LimitSet? Rest(SurveyRun run, TailStatistics tail)
    {
        run.FirstSize ??= tail.Reach([run.Series.Extent(..)], tail.Last);
        double near = Math.Max(TailStatistics.LeastMotion, Held * Math.Min(1, run.FirstSize.Value));
        if (tail.Size > 2 * near || equilibria.Search.From(tail.Last) is not { } rest)
            return null;
        double earlier = tail.Reach(tail.Parts[..2], rest), later = tail.Reach(tail.Parts[2..], rest);
        bool still = later < TailStatistics.Stillness, closing = later < near && later < earlier;
        if (!still && !closing)
            return null;

        bool? stable = LinearStability.Of(problem, rest).Verdict;
        // Where the eigenvalues do not tell, standing still does.
        if (stable ?? still)
            return At(run, rest);
        if (still && later <= earlier && run.Pushes < MostPushes)
        {
            run.Pushes++;
            run.Restart(InitialCondition.Perturbed(run.Series.Coordinates, rest, Push));
        }

        return null;
    }

    /// <summary>An orbit may be bound for an equilibrium that is far out. An angle is never far.</summary>
    private static double[] FarScale(EquilibriumBranches equilibria)
    {
        var bounded = equilibria.Branches.Where(branch => branch.Sides.All(side => side.End?.Reason != EndReason.Unbounded));
        var positions = bounded.SelectMany(branch => branch.Samples).Select(sample => sample.Point.Position).ToList();
        positions.Add(equilibria.Problem.Scaling.FarScale);
        return Vectors.Of(equilibria.Problem.Size, i =>
            equilibria.Problem.Angles.Holds(i) ? double.PositiveInfinity : positions.Max(z => Math.Abs(z[i])));
    }

    private LimitSet At(SurveyRun run, double[] rest)
    {
        double[] state = problem.Reduction.State(rest);
        return new(run.Start, null, rest, (state, state));
    }
}
