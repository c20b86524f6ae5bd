namespace Continuation;

/// <summary>What a <see cref="Portrait"/> shows. Whatever is left out is chosen from the model.</summary>
public sealed record PortraitOptions : DomainOptions
{
    /// <summary>The state along the first axis.</summary>
    public string? X { get; init; }

    /// <summary>The state along the second axis.</summary>
    public string? Y { get; init; }

    /// <summary>The state along a third axis. With no axis named, a model whose flow is not planar gets three.</summary>
    public string? Z { get; init; }

    /// <summary>The intervals in which states are shown. Unlike a box, a window does not limit what is searched.</summary>
    public IReadOnlyList<Bounds> Window { get; init; } = [];

    /// <summary>
    /// Initial states, one for each orbit. A state that one leaves out has the model's value. Default: automatic.
    /// </summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Starts { get; init; } = [];

    /// <summary>For how long each orbit is followed. Default: until it settles, leaves, or would fill the picture.</summary>
    public double? Time { get; init; }

    /// <summary>The axes that are named, in order.</summary>
    internal string[] Axes => [.. new[] { X, Y, Z }.OfType<string>()];
}
