namespace Continuation;

/// <summary>Points of a map's orbit from its initial state, after the transient, to five digits.</summary>
public sealed class Iterates
{
    internal Iterates(NamedValues parameters, IReadOnlyList<NamedValues> states, IReadOnlyList<NamedValues> outputs) =>
        (Parameters, States, Outputs) = (parameters, states, outputs);

    /// <summary>The varied parameter.</summary>
    public NamedValues Parameters { get; }

    /// <summary>The points, in order.</summary>
    public IReadOnlyList<NamedValues> States { get; }

    /// <summary>The model's <see cref="Model.Outputs"/> at each.</summary>
    public IReadOnlyList<NamedValues> Outputs { get; }
}
