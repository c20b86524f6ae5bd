namespace Continuation.LinearAlgebra.Rightmost;

/// <summary>
/// A polygon around a matrix's numerical range, and so around its eigenvalues. Each side is Gershgorin's bound on the Hermitian
/// part of the matrix after a rotation (Johnson 1978). For a symmetric matrix it has no height.
/// </summary>
internal sealed class NumericalRange
{
    // Each side is slope·Re λ + Im λ ≤ bound.
    private static readonly double[] Slopes = [0, 0.01, 0.1, 1, 10];

    private readonly double[] bounds;

    /// <param name="a">The matrix.</param>
    /// <param name="mirrors">See <see cref="Symmetrizer.Mirrors"/>.</param>
    public NumericalRange(SparseMatrix a, int[] mirrors)
    {
        Right = Support(a, mirrors, 1, 0);
        bounds = Array.ConvertAll(Slopes, slope => Support(a, mirrors, slope, 1));
    }

    /// <summary>No real part is larger.</summary>
    public double Right { get; }

    /// <summary>No eigenvalue with this real part or more has a larger imaginary part.</summary>
    public double Height(double real) => Math.Max(0, Slopes.Zip(bounds, (slope, bound) => bound - slope * real).Min());

    /// <summary>A bound on across·Re λ + up·Im λ.</summary>
    private static double Support(SparseMatrix a, int[] mirrors, double across, double up)
    {
        var sums = new double[a.Rows];
        for (int k = 0; k < mirrors.Length; k++)
        {
            var (row, column, value) = a.Entries[k];
            double mirror = mirrors[k] < 0 ? 0 : a.Entries[mirrors[k]].Value;
            double even = across * (value + mirror) / 2, odd = up * (value - mirror) / 2, size = Math.Sqrt(even * even + odd * odd);
            sums[row] += row == column ? even : size;
            sums[column] += mirrors[k] < 0 ? size : 0;
        }

        return sums.Max();
    }
}
