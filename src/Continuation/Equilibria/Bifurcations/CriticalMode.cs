using System.Numerics;
using Continuation.Arclength;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Bifurcations;

/// <summary>
/// A simple eigenvalue on the imaginary axis with its eigenvectors, Aq = λq and Aᵀp = λ̄p, normalised as MatCont does:
/// ‖q‖ = 1 in the user's states and ⟨p, q⟩ = 1. The largest entry of q is real and positive. It offers the operations of the
/// projection method for normal forms (Kuznetsov 2004).
/// </summary>
internal sealed class CriticalMode
{
    /// <summary>
    /// A coefficient that is this small against its terms is zero, given the error of the point and the eigenvectors.
    /// </summary>
    public const double Rounding = 1e-10;

    // Inverse iteration leaves less than this in an entry of a unit eigenvector that the Jacobian's pattern makes zero.
    private const double StructuralZero = 1e-20;

    // Of entries that are equal to this share, the first counts as the largest.
    private const double Tie = 1e-9;

    private readonly Problem problem;
    private readonly double[] z, scale;
    private readonly int n;

    public CriticalMode(Problem problem, double[] z, Complex eigenvalue)
    {
        this.problem = problem;
        this.z = z;
        n = problem.Size;
        scale = problem.Scaling.At(z);
        Eigenvalue = eigenvalue;
        Matrix = problem.Field.SparseStateJacobian(z, scale);

        Complex[] right = Resolvent.Eigenvector(Matrix, eigenvalue);
        right = Array.ConvertAll(right, entry => entry.Magnitude < StructuralZero ? 0 : entry);
        Complex[] left = Resolvent.Eigenvector(Matrix, Complex.Conjugate(eigenvalue), transposed: true);

        Complex unit = Normalizer(right);
        Complex overlap = Complex.Conjugate(Vectors.Dot(left, right) / unit);
        Q = Vectors.Of(n, i => right[i] * scale[i] / unit);
        P = Vectors.Of(n, i => left[i] / scale[i] / overlap);
    }

    /// <summary>The Jacobian A, in scaled states.</summary>
    public SparseMatrix Matrix { get; }

    public Complex Eigenvalue { get; }

    public Complex[] Q { get; }

    public Complex[] P { get; }

    /// <summary>For a zero eigenvalue, a = ½⟨p, B(q, q)⟩.</summary>
    public double QuadraticCoefficient => Project(Q, Q).Real / 2;

    /// <summary>The moduli of all the eigenvalues, rising.</summary>
    private double[] Rates =>
        field ??= [.. LinearStability.Of(problem, z).Eigenvalues.Select(value => value.Magnitude).Order()];

    /// <summary>What the cubic coefficient of a normal form says.</summary>
    public static Criticality CriticalityOf(TestValue coefficient) => coefficient.Sign switch
    {
        < 0 => Criticality.Super,
        > 0 => Criticality.Sub,
        _ => Criticality.Degenerate,
    };

    /// <summary>The second or third derivative, B or C.</summary>
    public Complex[] Form(params Complex[][] directions) => problem.Field.Form(z, directions);

    /// <summary>⟨p, B(u, v)⟩ or ⟨p, C(u, v, w)⟩.</summary>
    public Complex Project(params Complex[][] directions) => Vectors.Dot(P, Form(directions));

    /// <summary>(σI − A)⁻¹ b.</summary>
    public Complex[] Resolve(Complex shift, Complex[] b) => ResolveOff([], shift, b);

    /// <summary>
    /// The same for a b with no part along some modes, whose eigenvalues σ may be. Complex modes come in pairs.
    /// </summary>
    public Complex[] ResolveOff(List<(Complex[] Q, Complex[] P)> modes, Complex shift, Complex[] b)
    {
        if (modes.Count == n)
            return new Complex[n];

        // A − μ Σ q pᴴ moves those eigenvalues away and leaves the others' subspace alone. A fast μ would swamp the slow ones.
        double rate = modes.Count == 0 ? 0 : Rates.ElementAtOrDefault(modes.Count) is > 0 and var next ? next : Matrix.MaxNorm;
        (double[], double[]) Update((Complex[] Q, Complex[] P) mode, Func<Complex, double> part) =>
            (Vectors.Of(n, i => rate * part(mode.Q[i]) / scale[i]), Vectors.Of(n, j => part(mode.P[j]) * scale[j]));
        (double[], double[])[] updates =
        [
            .. modes.Select(mode => Update(mode, entry => entry.Real)),
            .. modes.Where(mode => mode.Q.Any(entry => entry.Imaginary != 0)).Select(mode => Update(mode, entry => entry.Imaginary)),
        ];
        var x = new Resolvent(Matrix, shift, transposed: false, updates).Apply(Vectors.Of(n, i => b[i] / scale[i]));
        return Vectors.Of(n, i => x[i] * scale[i]);
    }

    /// <summary>dλ/dp along a branch with this tangent.</summary>
    public Complex Slope(double[] tangent) => Project(Q, Array.ConvertAll(tangent, entry => (Complex)(entry / tangent[^1])));

    /// <summary>What to divide a scaled eigenvector by, so that it is normalised in the user's states.</summary>
    private Complex Normalizer(Complex[] eigenvector)
    {
        double[] real = problem.Reduction.Direction(Vectors.Of(n, i => eigenvector[i].Real * scale[i]));
        double[] imaginary = problem.Reduction.Direction(Vectors.Of(n, i => eigenvector[i].Imaginary * scale[i]));
        var full = Vectors.Of(real.Length, i => new Complex(real[i], imaginary[i]));
        double most = full.Max(entry => entry.Magnitude);
        var largest = Array.Find(full, entry => entry.Magnitude >= (1 - Tie) * most);
        return largest / largest.Magnitude * Vectors.ComplexNorm(full);
    }
}
