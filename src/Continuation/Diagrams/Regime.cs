namespace Continuation;

/// <summary>An interval of the parameter throughout which the same solutions are stable.</summary>
public sealed class Regime
{
    internal Regime(double low, double high, IReadOnlyList<Solution> attractors) =>
        (Low, High, Attractors) = (low, high, attractors);

    /// <summary>The lower end.</summary>
    public double Low { get; }

    /// <summary>The upper end.</summary>
    public double High { get; }

    /// <summary>A sample of each stretch of a branch that is stable here. Empty if the diagram has none.</summary>
    public IReadOnlyList<Solution> Attractors { get; }

    /// <summary>What simulation settled on here, and none of the <see cref="Attractors"/> accounts for.</summary>
    public IReadOnlyList<Observation> Observed { get; internal init; } = [];
}
