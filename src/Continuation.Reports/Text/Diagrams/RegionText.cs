using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text.Diagrams;

/// <summary>A region of the plane in words that suit a neuron as well as a food web.</summary>
internal static class RegionText
{
    /// <summary>Such as <c>rest or oscillation (3 equilibria)</c>, or <c>rest without y (2 equilibria)</c>.</summary>
    public static string Name(Region region, Diagram diagram) => region.Description ?? Describe(region, diagram);

    /// <summary>For a forced system or a map: such as <c>period 1 or period 3, winding phi = 1</c>.</summary>
    private static string Responses(Region region, Diagram diagram)
    {
        string? Absent(NamedValues min, NamedValues max) =>
            Without(min, max, i =>
                diagram.Options.Nonnegative || diagram.Regions.Any(each => each.Cycles.Any(cycle => cycle.Max[i] != 0)));
        var periodic = region.Cycles.OrderBy(cycle => cycle.Steps)
            .Select(cycle => $"period {cycle.Steps}{Absent(cycle.Min, cycle.Max)}{SolutionText.Turns(cycle)}");
        return region.Cycles.Count > 0
            ? string.Join(" or ", periodic.Distinct())
            : $"no stable period up to {diagram.Options.LongestInPlane}";
    }

    private static string Describe(Region region, Diagram diagram)
    {
        if (diagram.Model.IsMap || diagram.IsForced)
            return Responses(region, diagram);

        // A state that is zero at every equilibrium is a velocity or the like, unless all are amounts.
        var everywhere = diagram.Regions.SelectMany(each => each.Equilibria).ToList();
        bool IsAmount(int i) => diagram.Options.Nonnegative || everywhere.Exists(each => each.State[i] != 0);
        string? Absent(NamedValues min, NamedValues max) => Without(min, max, IsAmount);

        var rests = region.Equilibria.Where(each => each.Stable).GroupBy(each => Absent(each.State, each.State))
            .Select(same => (What: same.Count() > 1 ? $"{same.Count()} states of rest" : "rest", Who: same.Key));
        var bounded = region.Observed.Where(seen => seen.Kind != ObservationKind.Unbounded);
        var oscillations = region.Cycles.Select(cycle =>
            (What: cycle.Winding.Count > 0 ? "rotation" : "oscillation", Who: Absent(cycle.Min, cycle.Max)))
            .Concat(bounded.Select(seen => (What: "oscillation", Who: Absent(seen.Min, seen.Max)))).Distinct();
        var outcomes = rests.Concat(oscillations).ToList();

        // That all states are present is news only beside an outcome without some.
        string all = outcomes.Exists(each => each.Who is not null) ? " with all" : "";
        string words = string.Join(" or ", outcomes.Select(each => each.What + (each.Who ?? all)));
        if (outcomes.Count == 0)
            words = region.Observed.Count > 0 ? "escape" : "no rest";
        return $"{words} ({Count(region.Equilibria.Count, "equilibrium", "equilibria")})";
    }

    /// <summary>Such as <c> without y</c>. Null where no state is zero throughout.</summary>
    private static string? Without(NamedValues min, NamedValues max, Func<int, bool> isAmount)
    {
        string[] absent = [.. min.Keys.Where((_, i) => min[i] == 0 && max[i] == 0 && isAmount(i))];
        if (absent.Length == 0)
            return null;
        return min.Values.Concat(max.Values).All(value => value == 0)
            ? " at zero"
            : $" without {List(absent.Length, i => absent[i])}";
    }
}
