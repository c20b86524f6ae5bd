namespace Continuation;

/// <summary>The phase response curve of a stable cycle: by how much time a small kick to each state advances it.</summary>
public sealed partial class PhaseResponse
{
    internal PhaseResponse(Model model, PhaseResponseOptions options) => (Model, Options) = (model, options);

    /// <summary>The model, as it was given.</summary>
    public Model Model { get; }

    /// <summary>The options, with the model's domain filled in and names spelled as declared.</summary>
    public PhaseResponseOptions Options { get; }

    /// <summary>The cycle's period.</summary>
    public double Period { get; internal init; }

    /// <summary>The state at phase 0, where the first state is greatest.</summary>
    public NamedValues State => States[0];

    /// <summary>Shares of the period: k/N, from 0.</summary>
    public IReadOnlyList<double> Phases { get; internal init; } = [];

    /// <summary>The state at each phase.</summary>
    public IReadOnlyList<NamedValues> States { get; internal init; } = [];

    /// <summary>
    /// At each phase, the gradient Z of the asymptotic phase in units of time, so that Z·f = 1. An advance is positive.
    /// </summary>
    public IReadOnlyList<NamedValues> Response { get; internal init; } = [];

    /// <summary>An estimate of the largest error of a state's response, as a share of that response's greatest size.</summary>
    public double Error { get; internal init; }

    /// <summary>The states that no equation reads, as in <see cref="Diagram.SetAside"/>. A kick to one has no effect.</summary>
    public IReadOnlyList<string> SetAside { get; internal init; } = [];

    /// <summary>Where the engine was unsure, why, and what to try.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
