namespace Continuation.Arclength;

/// <summary>
/// How fast each small disturbance of a solution grows. This is all that continuation knows of stability: a kind of solution
/// derives the rates from its own spectrum, which may be all eigenvalues, the rightmost few, or multipliers.
/// </summary>
internal class Stability(TestValue[] growth)
{
    /// <summary>Of a guess, or where the field has no derivative.</summary>
    public static Stability Unknown { get; } = new([]);

    /// <summary>
    /// The real parts of eigenvalues, or the logarithms of multipliers, falling. Sorted, they are continuous along a curve, and
    /// every change of stability is a zero of one of them.
    /// </summary>
    public TestValue[] Growth => growth;

    /// <summary>False if only the rightmost rates were sought, and a positive one may have been missed.</summary>
    public bool IsComplete { get; protected init; } = true;

    /// <summary>Whether every rate is negative beyond its noise.</summary>
    public bool IsStable => growth.Length > 0 && Array.TrueForAll(growth, rate => rate.Sign < 0);

    /// <summary>Whether a rate is positive beyond its noise, or none is known.</summary>
    public bool IsUnstable => growth.Length == 0 || Array.Exists(growth, rate => rate.Sign > 0);

    /// <summary>Whether it is stable, or null if that is lost in the noise.</summary>
    public bool? Verdict => IsStable || IsUnstable ? IsStable : null;
}
