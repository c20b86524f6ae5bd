namespace Continuation.Cycles.Bifurcations;

/// <summary>How a family ends on another, at a point that only the other can locate.</summary>
/// <param name="Type">The type of that point.</param>
/// <param name="Share">The other family's period, as a share of this one's.</param>
/// <param name="How">What this family does there, for a message.</param>
/// <param name="Absent">The states that the other family lacks.</param>
internal sealed record Junction(PointType Type, double Share, string How, int[] Absent)
{
    /// <summary>A family stops this near the other, in parameter and in shape.</summary>
    public const double Gap = 2e-3;

    public static Junction Halving { get; } = new(PointType.PD, 0.5, "halves its period", []);

    public static Junction Crossing { get; } = new(PointType.BPC, 1, "meets another family", []);

    public static Junction OnFace(int[] absent) => new(PointType.BPC, 1, "meets a cycle on the boundary", absent);
}
