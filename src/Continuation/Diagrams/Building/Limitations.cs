using Continuation.Problems;

namespace Continuation.Diagrams.Building;

/// <summary>What cannot be done for a forced system or a map.</summary>
internal static class Limitations
{
    /// <exception cref="ModelException">An option asks for it.</exception>
    public static void Refuse(Problem problem, DiagramOptions options)
    {
        if (!problem.HasClock)
            return;
        string kind = problem.IsMap ? "a map" : "a forced system";
        if (options.Certify)
            throw new ModelException($"--certify proves bifurcations of equilibria of flows, and this is {kind}.");
        if (options.Slopes)
            throw new ModelException($"--slopes are those of equilibria of flows, and this is {kind}.");
        if (!options.Cycles && (!problem.IsMap || options.Vary.Count > 1))
            throw new ModelException($"--no-cycles would leave nothing of this diagram, since it is of {kind}.");
    }
}
