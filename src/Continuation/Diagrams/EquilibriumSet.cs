namespace Continuation;

/// <summary>The equilibria of a model at fixed parameters.</summary>
public sealed partial class EquilibriumSet
{
    internal EquilibriumSet(Model model, EquilibriumOptions options) => (Model, Options) = (model, options);

    /// <summary>The model, as it was given.</summary>
    public Model Model { get; }

    /// <summary>The options, with the model's domain filled in and names spelled as declared.</summary>
    public EquilibriumOptions Options { get; }

    /// <summary>Every equilibrium that was found, those with the most zero entries first.</summary>
    public IReadOnlyList<Equilibrium> Equilibria { get; internal init; } = [];

    /// <summary>With <see cref="EquilibriumOptions.Certify"/>: the proof that the box holds no other equilibrium.</summary>
    public Proof? Completeness { get; internal init; }

    /// <summary>The states that no equation reads, as in <see cref="Diagram.SetAside"/>.</summary>
    public IReadOnlyList<string> SetAside { get; internal init; } = [];

    /// <summary>Where the engine was unsure, why, and what to try.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
