namespace Continuation.Reports.Figures.Diagrams;

/// <summary>A part of a branch that is drawn in one style. It starts at the branch's sample number <c>First</c>.</summary>
internal sealed record Stretch(Branch Branch, int First, bool Stable, bool Reachable, List<Solution> Samples)
{
    public SolutionKind Kind => Branch.Kind;

    /// <summary>The stretches of some branches in the order of drawing: what is reachable and stable lies on top.</summary>
    public static List<Stretch> Of(IEnumerable<Branch> branches)
    {
        List<Stretch> stretches = [];
        foreach (var branch in branches)
        {
            for (int i = 1; i < branch.Samples.Count; i++)
            {
                Solution from = branch.Samples[i - 1], to = branch.Samples[i];
                bool stable = from.Stable || to.Stable;
                bool reachable = from.Reachable && to.Reachable;
                if (to.Wraps)
                    continue;
                if (i == 1 || from.Wraps || stretches[^1].Stable != stable || stretches[^1].Reachable != reachable)
                    stretches.Add(new(branch, i - 1, stable, reachable, [from]));
                stretches[^1].Samples.Add(to);
            }
        }

        return [.. stretches.OrderBy(stretch => stretch.Reachable).ThenBy(stretch => stretch.Stable)];
    }
}
