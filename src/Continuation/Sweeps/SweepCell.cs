namespace Continuation;

/// <summary>What a trajectory did while it was observed.</summary>
public enum Outcome
{
    // Parts of sweeps store these numbers.

    /// <summary>It was at rest.</summary>
    Equilibrium = 0,

    /// <summary>It repeated itself.</summary>
    Cycle = 1,

    /// <summary>It kept moving without repeating itself: chaos, a torus, or a long transient.</summary>
    Irregular = 2,

    /// <summary>It was still on its way, or was observed too briefly to tell.</summary>
    Unsettled = 3,

    /// <summary>It grew without bound, or came to where the equations have no value.</summary>
    Diverged = 4,

    /// <summary>Its steps became too short for it to reach the end.</summary>
    Unfinished = 5,
}

/// <summary>The long-run behaviour at one point of a sweep's grid.</summary>
public sealed class SweepCell
{
    internal SweepCell()
    {
    }

    /// <summary>The value on each axis.</summary>
    public NamedValues Parameters { get; internal init; } = NamedValues.Empty;

    /// <summary>What the trajectory settled on.</summary>
    public Outcome Outcome { get; internal init; }

    /// <summary>The state at the final time, or else at <see cref="Stopped"/>.</summary>
    public NamedValues Final { get; internal init; } = NamedValues.Empty;

    /// <summary>The least value of each state after the transient.</summary>
    public NamedValues Min { get; internal init; } = NamedValues.Empty;

    /// <summary>The greatest value of each state after the transient.</summary>
    public NamedValues Max { get; internal init; } = NamedValues.Empty;

    /// <summary>Each of the model's outputs at <see cref="Final"/>. Empty in a cell that was stored without them.</summary>
    public NamedValues Outputs { get; internal init; } = NamedValues.Empty;

    /// <summary>The least value of each of <see cref="Outputs"/> after the transient.</summary>
    public NamedValues MinOutputs { get; internal init; } = NamedValues.Empty;

    /// <summary>The greatest value of each of <see cref="Outputs"/> after the transient.</summary>
    public NamedValues MaxOutputs { get; internal init; } = NamedValues.Empty;

    /// <summary>A cycle's period.</summary>
    public double? Period { get; internal init; }

    /// <summary>
    /// How often a cycle winds round in a period: the fewest maxima that any moving state has, or in a forced system or a map the
    /// number of its samples. Otherwise 0.
    /// </summary>
    public int Loops { get; internal init; }

    /// <summary>The largest Lyapunov exponent, if it was asked for and the trajectory reached the final time.</summary>
    public double? Lyapunov { get; internal init; }

    /// <summary>Whether the cell was left to the stiff method, or given up for want of it.</summary>
    public bool Stiff { get; internal init; }

    /// <summary>The time at which the trajectory stopped, if that was before the final time.</summary>
    public double? Stopped { get; internal init; }

    /// <summary>
    /// In a sweep with one axis, the last local maxima of each state, in the model's order of the states. A cycle has those of
    /// one period. A forced system has one sample in each period of the forcing instead, and a map its points. With more axes
    /// this is empty.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Peaks { get; internal init; } = [];
}
