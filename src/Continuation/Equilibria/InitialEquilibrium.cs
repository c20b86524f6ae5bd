namespace Continuation;

/// <summary>The equilibrium that a model's initial state leads to.</summary>
internal static class InitialEquilibrium
{
    // Following the flow only has to pick the right basin, and it is given up on a cycle or in a large model.
    private const double Tolerance = 1e-4;
    private const int MostSteps = 200, LargestIntegrated = 60;

    /// <summary>The one that it is at or flows to, or failing that, the one that Newton's method reaches from it.</summary>
    public static double[]? Find(Problem problem, EquilibriumSearch search)
    {
        double[]? direct = search.From(problem.Start);
        if (problem.Size > LargestIntegrated || (direct is not null && problem.Distance(direct, problem.Start) < 0.02))
            return direct;

        var (end, atRest) = RoughFlow.From(problem, problem.Start, Tolerance, MostSteps).LastOrDefault((problem.Start, false));
        return atRest ? search.From(end) ?? direct : direct ?? search.From(end);
    }
}
