namespace Continuation;

/// <summary>How a <see cref="PhaseResponse"/> is computed. Whatever is left out comes from the model.</summary>
public sealed record PhaseResponseOptions : DomainOptions
{
    /// <summary>The number of evenly spaced phases. Default: 200.</summary>
    public int Samples { get; init; } = 200;
}
