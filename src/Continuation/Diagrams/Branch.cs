namespace Continuation;

/// <summary>A connected curve of equilibria, or a family of cycles.</summary>
public sealed class Branch
{
    internal Branch()
    {
    }

    /// <summary>Such as <c>eq1</c> or <c>cy2</c>.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>What its solutions are.</summary>
    public SolutionKind Kind { get; internal init; }

    /// <summary>
    /// How it was found: <c>init</c> (through the equilibrium that the initial state leads to), <c>search</c>, or the id of
    /// the point where it leaves another branch.
    /// </summary>
    public string From { get; internal init; } = "";

    /// <summary>
    /// Solutions in order along the branch, its special points among them. The stretch between two neighbours is stable if
    /// either of them is.
    /// </summary>
    public IReadOnlyList<Solution> Samples { get; internal init; } = [];

    /// <summary>Why it stops at its first sample, and at its last.</summary>
    public IReadOnlyList<BranchEnd> Ends { get; internal init; } = [];
}
