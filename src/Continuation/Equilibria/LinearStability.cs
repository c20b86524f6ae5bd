using System.Numerics;

namespace Continuation;

/// <summary>The eigenvalues at an equilibrium, and the size below which their real parts are rounding.</summary>
internal sealed class LinearStability
{
    // Each entry of the Jacobian is a sum of rounded terms, and the QR algorithm adds a few roundings more.
    private const double Rounding = 50 * Vectors.Epsilon;

    public LinearStability(Problem problem, ReadOnlySpan<double> z, int? states = null)
    {
        int n = states ?? problem.Size;
        double[] scale = problem.ScaleAt(z), terms = new double[problem.Size];
        Matrix = problem.Field.StateJacobian(z, scale, n);
        Eigenvalues = Spectrum.Eigenvalues(Matrix, n) ?? [];

        problem.Field.TermSizes(z, scale, terms);
        double fastest = 0;
        for (int i = 0; i < Eigenvalues.Length; i++)
            fastest = Math.Max(fastest, Math.Max(Eigenvalues[i].Magnitude, double.IsFinite(terms[i]) ? terms[i] / scale[i] : 0));
        Noise = Rounding * fastest;
    }

    /// <summary>The Jacobian, in scaled states.</summary>
    public double[] Matrix { get; }

    /// <summary>By falling real part. Empty where the field has no derivative.</summary>
    public Complex[] Eigenvalues { get; }

    public double Noise { get; }

    public Test[] Growth => Array.ConvertAll(Eigenvalues, value => new Test(value.Real, Noise));

    /// <summary>A focus is an equilibrium whose slowest approach, or slowest escape, is a spiral.</summary>
    public string Type
    {
        get
        {
            if (Eigenvalues.Length == 0)
                return "non-smooth";
            if (Array.Exists(Growth, rate => rate.Sign == 0))
                return "non-hyperbolic";
            int unstable = Growth.Count(rate => rate.Sign > 0);
            bool Spirals(int k) => Math.Abs(Eigenvalues.ElementAtOrDefault(k).Imaginary) > 1e6 * Noise;
            bool spirals = Spirals(unstable - 1) || Spirals(unstable);
            return unstable == 0 || unstable == Eigenvalues.Length
                ? $"{(unstable == 0 ? "stable" : "unstable")} {(spirals ? "focus" : "node")}"
                : spirals ? "saddle-focus" : "saddle";
        }
    }
}
