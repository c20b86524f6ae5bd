namespace Continuation;

/// <summary>What interval arithmetic proved of a point, an equilibrium or a list of equilibria, or why it could not.</summary>
public sealed class Proof
{
    internal Proof()
    {
    }

    /// <summary>Whether everything that is claimed was proved.</summary>
    public bool Proved => Reason is null;

    /// <summary>
    /// If proved, a box that holds the exact solution, or that a list is complete in. If not, the region left open, where that
    /// is known.
    /// </summary>
    public IReadOnlyList<Bounds> Box { get; internal init; } = [];

    /// <summary>Each statement that was proved.</summary>
    public IReadOnlyList<string> Facts { get; internal init; } = [];

    /// <summary>Why the proof failed, or null.</summary>
    public string? Reason { get; internal init; }
}
