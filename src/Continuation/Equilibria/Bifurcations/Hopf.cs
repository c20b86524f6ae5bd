using System.Numerics;
using Continuation.Arclength;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation.Equilibria.Bifurcations;

/// <summary>
/// The Hopf point's defining system, f = 0, Jq = iωq, ⟨c, q⟩ = 1 (Griewank and Reddien 1983), and its normal form
/// (Kuznetsov 2004).
/// </summary>
internal sealed class Hopf : DefiningSystem
{
    // Coefficients that have fewer digits than this get a warning.
    private const double Imprecise = 1e-3;

    // The system also holds at a fold, with ω = 0, so ω may differ from its guess by this share at most.
    private const double LargestFrequencyChange = 0.5;

    // An eigenvalue within this share of iω is critical too.
    private const double SameEigenvalue = 1e-7;

    private const string SeveralPairs =
        "has several pairs of eigenvalues crossing at once, as with a symmetry. It has no l1, and more families of "
        + "cycles may start there than the diagram shows. Break the symmetry a little to see them";

    private const string FastExchange =
        "lies beside so fast an exchange between states that its l1, slope and criticality are uncertain. Write the "
        + "model in the sum of those states, or slow the exchange";

    private readonly Balances balances;
    private readonly double[] inPhase, quadrature;
    private readonly double frequencyUnit;

    // The extra unknowns are Re q, Im q, and ω in the unit of its guess.
    private Hopf(Problem problem, double[] guess, Complex eigenvalue)
        : base(problem, guess, 2 * problem.Size + 1, 2 * problem.Size + 2)
    {
        var q = Resolvent.Eigenvector(problem.SparseJacobian(guess), eigenvalue);
        inPhase = Vectors.Of(2 * N, i => i < N ? q[i].Real : q[i - N].Imaginary);
        quadrature = Vectors.Of(2 * N, i => i < N ? -q[i].Imaginary : q[i - N].Real);
        inPhase.CopyTo(Extra, 0);
        Extra[^1] = 1;
        frequencyUnit = eigenvalue.Imaginary;
        balances = problem.Balances;
    }

    /// <summary>
    /// The Hopf point near a guess, at which <paramref name="eigenvalue"/> is the critical one above the real axis.
    /// </summary>
    public static EquilibriumBifurcation? Refine(Problem problem, double[] guess, Complex eigenvalue)
    {
        var system = new Hopf(problem, guess, eigenvalue);
        if (!system.Solve() || Math.Abs(system.Extra[^1] - 1) > LargestFrequencyChange)
            return null;
        problem.Faces.Snap(system.Position);
        return Classify(problem, system.Position, system.Extra[^1] * system.frequencyUnit, system.Error);
    }

    /// <summary>The first Lyapunov coefficient, and the size of its terms.</summary>
    public static (double Value, double Terms) LyapunovCoefficient(CriticalMode mode, double omega)
    {
        Complex[] q = mode.Q, conjugate = Vectors.Conjugated(q);

        // l1 = ½ Re⟨p, C(q,q,q̄) − 2B(q, A⁻¹B(q,q̄)) + B(q̄, (2iω − A)⁻¹B(q,q))⟩
        Complex direct = mode.Project(q, q, conjugate);
        Complex steady = 2 * mode.Project(q, mode.Resolve(0, mode.Form(q, conjugate)));
        Complex harmonic = mode.Project(conjugate, mode.Resolve(new(0, 2 * omega), mode.Form(q, q)));
        return ((direct + steady + harmonic).Real / 2, direct.Magnitude + steady.Magnitude + harmonic.Magnitude);
    }

    protected override void Linearize(SparseMatrix jacobian)
    {
        AddProduct(N, jacobian, 0);
        AddProduct(2 * N, jacobian, N);
        for (int i = 0; i < N; i++)
        {
            foreach (int j in balances.Weights is null ? [i] : Enumerable.Range(0, N))
            {
                // J Re q + ωT Im q = 0 and J Im q − ωT Re q = 0
                double unit = frequencyUnit * balances.Weight(i, j) * Scaled.Scale[j] / Scaled.Terms[i];
                if (unit != 0)
                {
                    AddRotation(N + i, N + j, unit);
                    AddRotation(2 * N + i, j, -unit);
                }
            }
        }

        AddNormalization(3 * N, inPhase, 0, 1);
        AddNormalization(3 * N + 1, quadrature, 0, 0);
    }

    /// <summary>Adds unit·ω times one of the extra unknowns to an equation.</summary>
    private void AddRotation(int row, int unknown, double unit)
    {
        AddByExtra(row, unknown, unit * Extra[^1]);
        AddByExtra(row, Extra.Length - 1, unit * Extra[unknown]);
        AddResidual(row, unit * Extra[^1] * Extra[unknown]);
    }

    private static EquilibriumBifurcation Classify(Problem problem, double[] z, double omega, double error)
    {
        var mode = new CriticalMode(problem, z, new(0, omega));
        var (l1, terms) = LyapunovCoefficient(mode, omega);
        double slope = CrossingSlope(problem, z, mode);

        var eigenvalues = LinearStability.Of(problem, z).Eigenvalues;
        int pairs = eigenvalues.Count(value => (value - new Complex(0, omega)).Magnitude < SameEigenvalue * omega);
        if (pairs > 1)
            l1 = double.NaN;
        return new()
        {
            Type = PointType.H,
            Position = z,
            Error = error,
            Multiplicity = 2 * Math.Max(pairs, 1),
            Eigenvector = mode.Q,
            Coefficients = Bifurcation.Named(("omega", omega), ("l1", l1), ("slope", slope)),
            Criticality = CriticalMode.CriticalityOf(new(l1, CriticalMode.Rounding * terms)),
            Liu = pairs == 1 && !problem.IsSparse ? Hurwitz.Liu(mode.Matrix.ToDense(), eigenvalues, omega, slope) : null,
            Warning = Warning(problem, mode, pairs),
        };
    }

    /// <summary>d(Re λ)/dp along the branch, on which dx/dp = −A⁻¹ f_p.</summary>
    private static double CrossingSlope(Problem problem, double[] z, CriticalMode mode)
    {
        int n = problem.Size;
        double[] byParameter = problem.Field.Form(z, Vectors.Unit(n + 1, n));
        var drift = mode.Resolve(0, Array.ConvertAll(byParameter, entry => (Complex)entry));
        return mode.Slope([.. Vectors.RealParts(drift), 1]).Real;
    }

    private static string? Warning(Problem problem, CriticalMode mode, int pairs)
    {
        if (pairs > 1)
            return SeveralPairs;
        bool imprecise = Vectors.Epsilon * mode.Matrix.MaxNorm > Imprecise * mode.Eigenvalue.Imaginary;
        return imprecise && problem.Balances.Weights is not null ? FastExchange : null;
    }
}
