using Continuation.Arclength;

namespace Continuation.Cycles.Multipliers;

/// <summary>The stability of a cycle.</summary>
/// <param name="multipliers">Without the trivial one, by falling modulus.</param>
/// <param name="noise">Their relative error.</param>
internal sealed class FloquetStability(Multiplier[] multipliers, double noise)
    : Stability(GrowthOf(multipliers, noise))
{
    public Multiplier[] Multipliers => multipliers;

    public double Noise { get; } = noise;

    // A rotation of one state has no multiplier, and every state is on it already.
    private static TestValue[] GrowthOf(Multiplier[] multipliers, double noise) => multipliers.Length == 0
        ? [new(StiffPieces.Negligible, noise)]
        : Array.ConvertAll(multipliers, each => new TestValue(Math.Max(each.Log, StiffPieces.Negligible), noise));
}
