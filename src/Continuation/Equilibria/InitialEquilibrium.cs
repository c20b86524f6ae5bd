namespace Continuation;

internal static class InitialEquilibrium
{
    public static double[]? Find(Problem problem, EquilibriumSearch search) => search.From(problem.Start);
}
