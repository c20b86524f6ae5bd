using System.Numerics;
using Continuation.Diagrams;
using Continuation.Equilibria;
using Continuation.Equilibria.Bifurcations;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation;

/// <summary>An equilibrium, or a map's fixed point, and its linear stability.</summary>
public sealed class Equilibrium
{
    internal Equilibrium()
    {
    }

    /// <summary>Where it is.</summary>
    public NamedValues State { get; internal init; } = NamedValues.Empty;

    /// <summary>The model's <see cref="Model.Outputs"/> there.</summary>
    public NamedValues Outputs { get; internal init; } = NamedValues.Empty;

    /// <summary>Whether every eigenvalue has a negative real part, or every multiplier a modulus below 1.</summary>
    public bool Stable { get; internal init; }

    /// <summary>
    /// <c>stable node</c>, <c>stable focus</c>, <c>unstable node</c>, <c>unstable focus</c>, <c>saddle</c>, <c>saddle-focus</c>,
    /// <c>non-hyperbolic</c>, or <c>non-smooth</c> where the field has no derivative.
    /// </summary>
    public string Type { get; internal init; } = "";

    /// <summary>The same for the engine, which knows it of the equilibria that it has computed.</summary>
    internal EquilibriumType? Classification { get; private init; }

    /// <summary>The Jacobian's eigenvalues by falling real part, without the zero of each conserved total.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; internal init; } = [];

    /// <summary>For a map, in place of the eigenvalues and what follows from them: its multipliers, by falling modulus.</summary>
    public IReadOnlyList<Complex> Multipliers { get; internal init; } = [];

    /// <summary>B₁ … Bₙ in det(λI − J) = λⁿ + B₁λⁿ⁻¹ + … + Bₙ. Empty if the model is so large that they overflow.</summary>
    public IReadOnlyList<double> Coefficients { get; internal init; } = [];

    /// <summary>The Hurwitz determinants D₁ = B₁, D₂ = B₁B₂ − B₃, … Dₙ. All are positive exactly when it is stable.</summary>
    public IReadOnlyList<double> Determinants { get; internal init; } = [];

    /// <summary>With <see cref="EquilibriumOptions.Certify"/>: its enclosure, and the proof of its stability.</summary>
    public Proof? Proof { get; internal init; }

    internal static List<Equilibrium> InOrder(Problem problem, IEnumerable<double[]> roots) =>
        InOrder(roots.Select(z => Describe(problem, z)));

    /// <summary>Those with the most zero entries first.</summary>
    internal static List<Equilibrium> InOrder(IEnumerable<Equilibrium> equilibria) =>
        [.. equilibria.OrderByDescending(each => each.State.Values.Count(value => value == 0)).ThenBy(each => each.State[0])];

    internal static Equilibrium Describe(Problem problem, double[] z, bool? provedStable = null, Proof? proof = null)
    {
        if (problem.IsMap)
            return FixedPoint(problem, z);

        var stability = LinearStability.Of(problem, z);
        int n = stability.Eigenvalues.Length;
        bool isReported = !problem.IsSparse && n is > 0 and <= Hurwitz.LargestReported;
        double[] b = isReported ? [.. Hurwitz.Characteristic(problem.ScaledJacobian(z), n).Reverse()] : [1];
        double[] determinants = Vectors.Of(b.Length - 1, k => Hurwitz.Determinant(b, k + 1));
        bool finite = Vectors.IsFinite([.. b, .. determinants]);
        return new()
        {
            State = problem.Readout.State(z),
            Outputs = problem.Readout.Outputs(z),
            Proof = proof,
            Stable = provedStable ?? stability.IsStable,
            Type = stability.Type.Word(),
            Classification = stability.Type,
            Eigenvalues = stability.Computed,
            Coefficients = finite ? b[1..] : [],
            Determinants = finite ? determinants : [],
        };
    }

    private static Equilibrium FixedPoint(Problem problem, double[] z)
    {
        var stability = FixedPointStability.Of(problem, z);
        return new()
        {
            State = problem.Readout.State(z),
            Outputs = problem.Readout.Outputs(z),
            Stable = stability.IsStable,
            Type = stability.Type.Word(),
            Classification = stability.Type,
            Multipliers = stability.Multipliers,
        };
    }
}
