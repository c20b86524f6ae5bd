namespace Continuation;

/// <summary>What every computation can override in a model.</summary>
public abstract record ModelOptions
{
    private protected ModelOptions()
    {
    }

    /// <summary>New values for parameters and for initial states.</summary>
    public IReadOnlyDictionary<string, double> Set { get; init; } = NamedValues.Empty;

    /// <summary>
    /// The name of one of the model's <see cref="Model.Presets"/>, whose values apply where <see cref="Set"/> has none.
    /// </summary>
    public string? Preset { get; init; }

    /// <summary>The most threads to use. Default: all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Is told often, on any thread, about how much is done: from 0 to 1. For a diagram that is only a guess.</summary>
    public IProgress<double>? Progress { get; init; }
}
