namespace Continuation;

/// <summary>Options of the computations that keep to a domain: the states that have meaning.</summary>
public abstract record DomainOptions : ModelOptions
{
    private protected DomainOptions()
    {
    }

    /// <summary>Leaves out states with a negative entry, whatever the model says.</summary>
    public bool Nonnegative { get; init; }

    /// <summary>Limits on states. Each replaces the model's own limits on that state. An infinite limit is open.</summary>
    public IReadOnlyList<Bounds> Box { get; init; } = [];

    /// <summary>The value at which time is held. A model that depends on time has equilibria only then.</summary>
    public double? FreezeTime { get; init; }
}
