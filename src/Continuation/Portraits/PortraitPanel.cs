namespace Continuation;

/// <summary>One window of a portrait, and what is computed to suit it.</summary>
public sealed class PortraitPanel
{
    internal PortraitPanel()
    {
    }

    /// <summary>The interval of each state, in the model's order.</summary>
    public IReadOnlyList<Bounds> Window { get; internal init; } = [];

    /// <summary>For a planar flow, the direction field on a grid.</summary>
    public IReadOnlyList<FieldArrow> Field { get; internal init; } = [];

    /// <summary>For a planar flow, the pieces of the nullclines of the first two axes.</summary>
    public IReadOnlyList<Nullcline> Nullclines { get; internal init; } = [];

    /// <summary>The orbits, from the given starts or from automatic ones.</summary>
    public IReadOnlyList<Trajectory> Orbits { get; internal init; } = [];
}

/// <summary>The vector field at one state.</summary>
public sealed class FieldArrow
{
    internal FieldArrow(NamedValues state, NamedValues rate) => (State, Rate) = (state, rate);

    /// <summary>Where.</summary>
    public NamedValues State { get; }

    /// <summary>The time derivative of each state there.</summary>
    public NamedValues Rate { get; }
}

/// <summary>One connected piece of the curve on which a state stands still.</summary>
public sealed class Nullcline
{
    internal Nullcline(string state, IReadOnlyList<NamedValues> points) => (State, Points) = (state, points);

    /// <summary>The state whose rate is zero.</summary>
    public string State { get; }

    /// <summary>Points on the curve, in order.</summary>
    public IReadOnlyList<NamedValues> Points { get; }
}
