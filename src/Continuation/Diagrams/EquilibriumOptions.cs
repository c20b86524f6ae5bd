namespace Continuation;

/// <summary>What an <see cref="EquilibriumSet"/> covers. Whatever is left out comes from the model.</summary>
public sealed record EquilibriumOptions : DomainOptions
{
    /// <summary>Whether to prove that the list is complete, and each one's stability. It needs a box for every state.</summary>
    public bool Certify { get; init; }
}
