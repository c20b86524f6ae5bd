namespace Continuation.Reports;

/// <summary>Which special points the text and the figure name, when a diagram has too many to name them all.</summary>
internal static class MainPoints
{
    // More points than this do not fit on a screen beside what is stable.
    private const int MostNamed = 30;

    public static bool AreCrowded(Diagram diagram) => diagram.Points.Count > MostNamed;

    /// <summary>All points or, in a crowd, those on equilibria and those at an end of a stable stretch.</summary>
    public static List<SpecialPoint> Of(Diagram diagram)
    {
        if (!AreCrowded(diagram))
            return [.. diagram.Points];
        HashSet<string?> ends =
        [
            .. Stretch.Of(diagram.Branches).Where(stretch => stretch is { Stable: true, Reachable: true })
                .SelectMany(stretch => stretch.Samples).Select(sample => sample.Point),
        ];
        return [.. diagram.Points.Where(point => point.Solution.Kind != SolutionKind.Cycle || ends.Contains(point.Id))];
    }
}
