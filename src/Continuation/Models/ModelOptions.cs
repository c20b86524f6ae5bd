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

    /// <summary>Is told often, on any thread, about how much is done: from 0 to 1. For a diagram that is only a guess.</summary>
    public IProgress<double>? Progress { get; init; }
}

/// <summary>Options of the computations that keep to a domain: the states that have meaning.</summary>
public abstract record DomainOptions : ModelOptions
{
    private protected DomainOptions()
    {
    }

    /// <summary>Leaves out states with a negative entry, whatever the model says.</summary>
    public bool Nonnegative { get; init; }

    /// <summary>Limits on states. Each replaces the model's own limits on that state.</summary>
    public IReadOnlyList<Bounds> Box { get; init; } = [];

    /// <summary>The value at which time is held. A model that depends on time has equilibria only then.</summary>
    public double? FreezeTime { get; init; }
}
