namespace Continuation;

/// <summary>The course of a model from one initial state.</summary>
public sealed class Trajectory
{
    internal Trajectory()
    {
    }

    /// <summary>The times of the samples, from 0.</summary>
    public IReadOnlyList<double> Times { get; internal init; } = [];

    /// <summary>The state at each time.</summary>
    public IReadOnlyList<NamedValues> States { get; internal init; } = [];

    /// <summary>The model's <see cref="Model.Outputs"/> at each time.</summary>
    public IReadOnlyList<NamedValues> Outputs { get; internal init; } = [];

    /// <summary>The state at exactly the final time, or null if the trajectory stopped before it.</summary>
    public NamedValues? Final { get; internal init; }

    /// <summary>Whether the stiff method computed any of it.</summary>
    public bool Stiff { get; internal init; }
}
