namespace Continuation.Reports.Figures.Diagrams;

/// <summary>A diagram as it is drawn: without what the user hides, and with a map's cycles as <see cref="Strands"/>.</summary>
internal static class VisibleDiagram
{
    private const string Unstable = "unstable", Unreachable = "unreachable", Observed = "observed";
    private const string Trajectory = "trajectory";

    /// <summary>The word for all regions of a plane.</summary>
    public const string Regions = "regions";

    /// <exception cref="ModelException">Something is to be hidden that no diagram has.</exception>
    public static Hidden Choice(FigureOptions options) => new(
        options,
        [
            .. Enum.GetNames<PointType>(), .. Enum.GetValues<SolutionKind>().Select(kind => kind.Label()),
            Unstable, Unreachable, Observed, Trajectory, Regions,
        ]);

    public static void WarnOfUnknownIds(Diagram diagram, Hidden hidden) => hidden.WarnOfOthers(
        diagram.Points.Select(each => each.Id).Concat(diagram.Branches.Select(each => each.Id))
            .Concat(diagram.Regions.Select(each => each.Id)));

    public static Diagram Of(Diagram diagram, Hidden hidden)
    {
        var branches = diagram.Branches.Where(branch => !hidden.Includes(branch.Id, branch.Kind.Label())).ToList();
        if (hidden.Includes(Unstable))
            branches = [.. branches.SelectMany(branch => Parts(branch, (from, to) => from.Stable || to.Stable))];
        if (hidden.Includes(Unreachable))
            branches = [.. branches.SelectMany(ReachableParts)];

        if (diagram.Model.IsMap && diagram.Options.Vary.Count == 1)
        {
            branches = [.. branches.SelectMany(branch => Parts(branch, Strands.Draws)).SelectMany(part =>
                Strands.Of(part, diagram.Angles))];
        }

        // A point goes with the last of its branches.
        static IEnumerable<string?> PointsOn(IEnumerable<Branch> some) =>
            some.SelectMany(each => each.Samples).Select(each => each.Point);
        var stranded = PointsOn(diagram.Branches).Except(PointsOn(branches)).ToHashSet();
        return new(diagram.Model, diagram.Options)
        {
            Branches = branches,
            Points = [.. diagram.Points.Where(point =>
                !hidden.Includes(point.Id, $"{point.Type}") && !stranded.Contains(point.Id))],
            Extrema = [.. diagram.Extrema.Where(extremum => branches.Exists(branch => branch.Id == extremum.Solution.Branch))],
            Regions = diagram.Regions,
            Regimes = diagram.Regimes,
            Observations = hidden.Includes(Observed) ? [] : diagram.Observations,
            Trajectory = hidden.Includes(Trajectory) ? null : diagram.Trajectory,
            Iterates = hidden.Includes(Observed) ? [] : diagram.Iterates,
            Angles = diagram.Angles,
            SetAside = diagram.SetAside,
            Abridged = diagram.Abridged,
        };
    }

    public static IEnumerable<Branch> ReachableParts(Branch branch) =>
        Parts(branch, (from, to) => from.Reachable && to.Reachable);

    /// <summary>Each run of steps that are kept, as a branch of its own.</summary>
    private static IEnumerable<Branch> Parts(Branch branch, Func<Solution, Solution, bool> keeps)
    {
        var samples = branch.Samples;
        BranchEnd cut = new(EndReason.Domain, "");
        for (int first = 0, last = 0; last < samples.Count; last++)
        {
            if (last + 1 < samples.Count && keeps(samples[last], samples[last + 1]))
                continue;
            bool[] keepsEnd = [first == 0, last == samples.Count - 1];
            if (last > first || keeps(samples[last], samples[last]))
            {
                yield return new()
                {
                    Id = branch.Id,
                    Kind = branch.Kind,
                    Samples = [.. samples.Take(first..(last + 1))],
                    Ends = [.. branch.Ends.Zip(keepsEnd, (own, kept) => kept ? own : cut)],
                };
            }

            first = last + 1;
        }
    }
}
