using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text.Diagrams;

/// <summary>Equilibria and cycles in plain words.</summary>
internal static class SolutionText
{
    /// <summary>Names the stretch of a branch that a sample stands for.</summary>
    /// <param name="sample">Any solution on the stretch.</param>
    /// <param name="populations">Whether states are amounts, which are present unless they are zero.</param>
    public static string Attractor(Solution sample, bool populations)
    {
        string where = Values(sample.Parameters, Brief), who = Presence(sample, populations);
        string article = sample switch
        {
            { IsOfMap: true, Period: > 1 } => $"a cycle of period {Brief(sample.Period.Value)}",
            { IsOfMap: true } => "a fixed point",
            { ForcingPeriods: > 1 } => $"a subharmonic of {sample.ForcingPeriods} periods",
            { ForcingPeriods: not null } => IsConstant(sample) ? "a constant response" : "a periodic response",
            { Winding.Count: > 0 } => "a rotation",
            { Period: not null } => "a limit cycle",
            _ => "an equilibrium",
        };

        string what = article + who + Turns(sample);
        if (sample is { Period: { } period, IsOfMap: false })
        {
            string spikes = sample.ForcingPeriods is null ? Spikes(sample.Spikes) : "";
            return $"{what}{spikes} ({sample.Branch}; period {Brief(period)} at {where})";
        }

        return who.Length > 0 || sample.Period > 1
            ? $"{what} ({sample.Branch})"
            : $"{what} ({sample.Branch}; {Values(sample.State, Brief)} at {where})";
    }

    public static string Noun(Solution solution) =>
        solution is { IsOfMap: true, Kind: SolutionKind.Equilibrium } ? "fixed point" : solution.Kind.Label();

    /// <summary>Such as <c>, winding phi = -1</c>, or nothing.</summary>
    public static string Turns(Solution solution) =>
        solution.Winding.Count > 0 ? $", winding {Values(solution.Winding, Brief)}" : "";

    /// <summary>Such as <c>, 3 spikes per period</c>. A plain cycle has one, which goes without saying.</summary>
    public static string Spikes(int? count) => count > 1 ? $", {count} spikes per period" : "";

    /// <summary>What follows the name of a solution or a point that is unreachable.</summary>
    public static string Reach(Solution solution) => solution.Reachable ? "" : " (unreachable)";

    /// <summary>Such as <c> with S present and I absent</c>, or nothing.</summary>
    public static string Presence(Solution sample, bool populations)
    {
        List<string> present = [], absent = [];
        for (int i = 0; i < sample.State.Count; i++)
            (sample.Min[i] == 0 && sample.Max[i] == 0 ? absent : present).Add(sample.State.Keys[i]);
        return (present.Count, absent.Count) switch
        {
            (_, 0) => populations ? $" with {Join(present)} present" : "",
            (0, _) => populations ? $" with {Join(absent)} absent" : " at the origin",
            _ => populations ? $" with {Join(present)} present and {Join(absent)} absent" : $" with {Join(absent)} at zero",
        };
    }

    /// <summary>Such as <c>S 35.1 to 39.8, I 3.2 to 7.4</c>.</summary>
    public static string Extent(Solution cycle) => cycle.Kind == SolutionKind.Equilibrium
        ? Values(cycle.State, Precise)
        : List(cycle.State.Count, i => $"{cycle.State.Keys[i]} {Brief(cycle.Min[i])} to {Brief(cycle.Max[i])}");

    private static bool IsConstant(Solution response) =>
        response.Min.Values.Zip(response.Max.Values).All(ends => Precise(ends.First) == Precise(ends.Second));

    private static string Join(List<string> names) => List(names.Count, i => names[i]);
}
