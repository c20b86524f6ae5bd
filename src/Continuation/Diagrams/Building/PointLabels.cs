using Continuation.Arclength;

namespace Continuation.Diagrams.Building;

/// <summary>Gives each special point its id, and knows the branches that it lies on.</summary>
/// <param name="isMap">Whether the points are those of a map.</param>
internal sealed class PointLabels(bool isMap)
{
    private readonly Dictionary<Bifurcation, List<string>> branches = [];
    private readonly Dictionary<Bifurcation, string> ids = [];

    public void Mention<TPoint>(string branchId, TracedBranch<TPoint> branch)
        where TPoint : CurvePoint
    {
        foreach (var point in branch.Samples.Select(sample => sample.Event).OfType<Bifurcation>().Distinct())
            branches[point] = [.. branches.GetValueOrDefault(point) ?? [], branchId];
    }

    /// <summary>Numbers the points of each type by rising parameter, and returns all in that order.</summary>
    public List<Bifurcation> Number()
    {
        var points = branches.Keys.OrderBy(point => point.Parameter).ToList();
        foreach (var point in points)
        {
            // The first R2 is R2.1, and not R21.
            string type = $"{TypeOf(point)}", dot = char.IsDigit(type[^1]) ? "." : "";
            ids[point] = $"{type}{dot}{ids.Keys.Count(other => other.Type == point.Type) + 1}";
        }

        return points;
    }

    /// <summary>A map's folds, branch points and cusps have the same names for fixed points and for cycles.</summary>
    public PointType TypeOf(Bifurcation point) => point.Type switch
    {
        PointType.LPC when isMap => PointType.LP,
        PointType.BPC when isMap => PointType.BP,
        PointType.CPC when isMap => PointType.CP,
        var type => type,
    };

    public string? Id(Bifurcation? point) => point is null ? null : ids[point];

    public List<string> Branches(Bifurcation point) => branches[point];

    /// <summary>The point at which a branch was found, if it does pass through it.</summary>
    public string Origin<TPoint>(string branchId, TracedBranch<TPoint> branch)
        where TPoint : CurvePoint =>
        branch.Origin is { } origin && branches.GetValueOrDefault(origin)?.Contains(branchId) == true ? ids[origin] : "search";
}
