namespace Continuation.Benchmarks;

/// <summary>Pairs the branches of equilibria, one to one, with a list that is proved complete in the model's box.</summary>
internal static class ProvedList
{
    // Most proofs take milliseconds, and one that fails takes many seconds. Giving up can only lose a comparison.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.3);

    /// <summary>Null if the list could not be proved complete.</summary>
    public static List<Difference>? Compare(RandomModel drawn, Diagram diagram, double p)
    {
        using var limit = new CancellationTokenSource(Patience);
        Dictionary<string, double> set = new() { [drawn.Range.Name] = p };
        var list = EquilibriumSet.Compute(drawn.Model, new() { Certify = true, Box = drawn.Box, Set = set }, limit.Token);
        if (list.Completeness is not { Proved: true })
            return null;

        List<Difference> differences = [];
        void Add(Cause cause, bool stable, string detail) =>
            differences.Add(new Difference(cause, p, SolutionKind.Equilibrium, stable, detail).In(diagram));

        List<Equilibrium> proved = [.. list.Equilibria];
        var crossings = Crossing.All(diagram, SolutionKind.Equilibrium, p);
        var pairs =
            from equilibrium in proved
            from crossing in crossings
            let distance = crossing.Distance(equilibrium.State.Values, equilibrium.State.Values, drawn.Sizes)
            where distance <= 1
            orderby equilibrium.Stable != crossing.Stable, distance
            select (equilibrium, crossing);
        foreach (var (equilibrium, crossing) in pairs.ToList())
        {
            if (!proved.Contains(equilibrium) || !crossings.Contains(crossing))
                continue;
            proved.Remove(equilibrium);
            crossings.Remove(crossing);
            if (equilibrium.Proof is { Proved: true } && equilibrium.Stable != crossing.Stable)
                Add(Cause.WrongStability, equilibrium.Stable, $"the {equilibrium.Type} {equilibrium.State} is on {crossing}");
        }

        foreach (var missed in proved)
            Add(Cause.MissedEquilibrium, missed.Stable, $"no branch has the {missed.Type} {missed.State}");
        foreach (var extra in crossings.Where(each => drawn.Holds(each.A.State.Values) && drawn.Holds(each.B.State.Values)))
            Add(Cause.FalseEquilibrium, extra.Stable, $"{extra} near {extra.A.State} is not in the list, or is drawn twice");
        return differences;
    }
}
