using System.Numerics;

namespace Continuation;

/// <summary>What an <see cref="EquilibriumSet"/> covers. Whatever is left out comes from the model.</summary>
public sealed record EquilibriumOptions : DomainOptions;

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

    /// <summary>Where the engine was unsure, why, and what to try.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>An equilibrium and its linear stability.</summary>
public sealed class Equilibrium
{
    internal Equilibrium()
    {
    }

    /// <summary>Where it is.</summary>
    public NamedValues State { get; internal init; } = NamedValues.Empty;

    /// <summary>The model's <see cref="Model.Outputs"/> there.</summary>
    public NamedValues Outputs { get; internal init; } = NamedValues.Empty;

    /// <summary>Whether every eigenvalue has a negative real part.</summary>
    public bool Stable { get; internal init; }

    /// <summary>
    /// <c>stable node</c>, <c>stable focus</c>, <c>unstable node</c>, <c>unstable focus</c>, <c>saddle</c>, <c>saddle-focus</c>,
    /// <c>non-hyperbolic</c>, or <c>non-smooth</c> where the field has no derivative.
    /// </summary>
    public string Type { get; internal init; } = "";

    /// <summary>The Jacobian's eigenvalues by falling real part, without the zero of each conserved total.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; internal init; } = [];

    /// <summary>B₁ … Bₙ in det(λI − J) = λⁿ + B₁λⁿ⁻¹ + … + Bₙ. Empty if the model is so large that they overflow.</summary>
    public IReadOnlyList<double> Coefficients { get; internal init; } = [];

    /// <summary>The Hurwitz determinants D₁ = B₁, D₂ = B₁B₂ − B₃, … Dₙ. All are positive exactly when it is stable.</summary>
    public IReadOnlyList<double> Determinants { get; internal init; } = [];
}
