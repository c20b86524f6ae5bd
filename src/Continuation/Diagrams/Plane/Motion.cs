using static System.FormattableString;

namespace Continuation.Diagrams.Plane;

/// <summary>What attracts at a place on a line across the plane, other than equilibria.</summary>
internal sealed record Motion(PlanePoint Place, List<Solution> Cycles, List<Observation> Observed, bool HasClock)
{
    /// <summary>
    /// Which states are present in each oscillation, and which go round. With a clock, its periods tell responses apart too, and
    /// what was only simulated has no curve for a border. An escape depends on where a simulation starts.
    /// </summary>
    public string Signature { get; } = string.Join(' ', Cycles.Select(cycle => Present(cycle.Min, cycle.Max) + Rhythm(cycle))
        .Concat(Observed.Where(seen => !HasClock && seen.Kind != ObservationKind.Unbounded).Select(seen =>
            Present(seen.Min, seen.Max)))
        .Distinct().Order(StringComparer.Ordinal));

    /// <summary>A letter for each state with these extremes, which says whether it is zero throughout.</summary>
    public static string Present(NamedValues min, NamedValues max) =>
        string.Concat(min.Values.Zip(max.Values, (low, high) => low == 0 && high == 0 ? '0' : 'x'));

    private static string Rhythm(Solution cycle) =>
        Invariant($"{cycle.Steps}{cycle.Winding}");
}
