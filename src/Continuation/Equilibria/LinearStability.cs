using System.Numerics;
using Continuation.Arclength;
using Continuation.LinearAlgebra;
using Continuation.LinearAlgebra.Rightmost;
using Continuation.Problems;

namespace Continuation.Equilibria;

/// <summary>The eigenvalues at an equilibrium, and for each the size below which its real part is rounding.</summary>
internal sealed class LinearStability : Stability
{
    // Each entry of the Jacobian is a sum of rounded terms, and the QR algorithm adds a few roundings more.
    private const double Rounding = 50 * Vectors.Epsilon;

    // An eigenvalue this far below the fastest rate has lost half its digits.
    private const double Swamped = 1e-7;

    // Where the equations' rates are nearer than this, a small eigenvalue is a difference of large terms, and stays uncertain.
    private const double Separated = 1e3;

    // Rounding can split a double real eigenvalue into a pair, by up to this many times its noise.
    private const double Splitting = 1e6;

    private LinearStability(Complex[] eigenvalues, double[] noises, double noise)
        : base(Vectors.Of(eigenvalues.Length, k => new TestValue(eigenvalues[k].Real, noises[k]))) =>
        (Eigenvalues, Noise) = (eigenvalues, noise);

    /// <summary>By falling real part; of a sparse problem, only the first. Empty where the field has no derivative.</summary>
    public Complex[] Eigenvalues { get; }

    /// <summary>The same without an estimate, which stands for the stable ones where those are too crowded to compute.</summary>
    public Complex[] Computed => EndsWithEstimate ? Eigenvalues[..^1] : Eigenvalues;

    /// <summary>The noise of the fastest eigenvalue, which bounds that of the others.</summary>
    public double Noise { get; }

    public EquilibriumType Type => Eigenvalues.Length == 0 ? EquilibriumType.NonSmooth : TypeOf(Growth, IsComplex);

    private bool EndsWithEstimate { get; init; }

    /// <summary>The type, given the falling growth rates and whether there is a k-th mode that turns.</summary>
    public static EquilibriumType TypeOf(TestValue[] growth, Predicate<int> isComplex)
    {
        if (Array.Exists(growth, rate => rate.Sign == 0))
            return EquilibriumType.NonHyperbolic;

        // The slowest escape and the slowest approach lie on either side of the border of stability.
        int unstable = growth.Count(rate => rate.Sign > 0);
        bool spirals = isComplex(unstable - 1) || isComplex(unstable);
        if (unstable == 0)
            return spirals ? EquilibriumType.StableFocus : EquilibriumType.StableNode;
        if (unstable == growth.Length)
            return spirals ? EquilibriumType.UnstableFocus : EquilibriumType.UnstableNode;
        return spirals ? EquilibriumType.SaddleFocus : EquilibriumType.Saddle;
    }

    public static LinearStability Of(Problem problem, ReadOnlySpan<double> z) =>
        problem.IsSparse ? Of(problem, z, new RightmostEigenvalues()) : Of(problem, z, problem.ScaledJacobian(z));

    /// <summary>From the rightmost eigenvalues. If those are in doubt, from all, unless the model is too large for that.</summary>
    public static LinearStability Of(Problem problem, ReadOnlySpan<double> z, RightmostEigenvalues rightmost)
    {
        // A Krylov value is within this share of its distance from the shift, and an estimate within this share of itself.
        const double Converged = 1e-10, Estimated = 0.9;

        var jacobian = problem.Field.SparseJacobian(z).Square();
        double noise = Rounding * jacobian.MaxNorm;
        if (!double.IsFinite(noise))
            return new([], [], noise);

        var (values, shift, next, isSure) = rightmost.Of(jacobian, problem.Scaling.At(z));
        if (!isSure && problem.Size <= SizeLimits.MostDense)
            return Of(problem, z, problem.ScaledJacobian(z));

        double[] noises = Array.ConvertAll(values, value => noise + Converged * (value - shift).Magnitude);
        return values is [.., var last] && last.Real < -noises[^1]
            ? new(values, noises, noise) { IsComplete = isSure }
            : new([.. values, next], [.. noises, Estimated * Math.Abs(next)], noise) { IsComplete = isSure, EndsWithEstimate = true };
    }

    /// <summary>The same, for a caller that has the <see cref="Problem.ScaledJacobian"/>.</summary>
    public static LinearStability Of(Problem problem, ReadOnlySpan<double> z, double[] jacobian)
    {
        int n = problem.Size;
        double[] scale = problem.Scaling.At(z), terms = new double[n];
        Complex[] eigenvalues = Spectrum.Eigenvalues(jacobian, n) ?? [];

        // The extremes among the rates of the equations, and the smallest eigenvalue.
        problem.Balances.Field.TermSizes(z, scale, terms);
        double fastest = 0, slowest = double.PositiveInfinity, least = double.PositiveInfinity;
        for (int i = 0; i < eigenvalues.Length; i++)
        {
            double rate = double.IsFinite(terms[i]) ? terms[i] / scale[i] : 0;
            double modulus = eigenvalues[i].Magnitude;
            fastest = Math.Max(fastest, Math.Max(modulus, rate));
            slowest = rate > 0 ? Math.Min(slowest, rate) : slowest;
            least = Math.Min(least, modulus);
        }

        double noise = Rounding * fastest;
        var noises = new double[eigenvalues.Length];
        Array.Fill(noises, noise);
        if (least < Swamped * fastest && fastest > Separated * slowest)
            (eigenvalues, noises) = SlowEigenvaluesAt(problem, z, scale).Refine(eigenvalues, fastest, slowest);
        return new(eigenvalues, noises, noise);
    }

    /// <summary>Whether there is a k-th eigenvalue, and it is further off the real axis than rounding can put it.</summary>
    public bool IsComplex(int k) =>
        k >= 0 && k < Eigenvalues.Length && Math.Abs(Eigenvalues[k].Imaginary) > Splitting * Growth[k].Noise;

    /// <summary>Raises the noise of so many of the smallest eigenvalues until their growth rates have no sign.</summary>
    public void TreatSmallestAsNoise(int count)
    {
        foreach (int k in Enumerable.Range(0, Growth.Length).OrderBy(k => Eigenvalues[k].Magnitude).Take(count))
            Growth[k] = Growth[k] with { Noise = Growth[k].Noise + Math.Abs(Growth[k].Value) };
    }

    private static SlowEigenvalues SlowEigenvaluesAt(Problem problem, ReadOnlySpan<double> z, double[] scale)
    {
        int n = problem.Size;
        var balances = problem.Balances;
        var mass = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                mass[i * n + j] = balances.Weight(i, j) * scale[j] / scale[i];
        }

        return new(balances.Field.StateJacobian(z, scale), mass, balances.Field.StateJacobianTerms(z, scale), n, Rounding);
    }
}
