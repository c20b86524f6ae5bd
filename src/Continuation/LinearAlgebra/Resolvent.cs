using System.Numerics;

namespace Continuation.LinearAlgebra;

/// <summary>
/// (σI − A)⁻¹ for a real matrix A and a complex σ, as a real system of twice the size, and eigenvectors from it by inverse
/// iteration (Wilkinson 1965).
/// </summary>
internal sealed class Resolvent
{
    // The shift is the eigenvalue or very near it, so each iteration gains many digits.
    private const int Iterations = 3;

    // Added to the arbitrary entries of the first vector, so that none is zero.
    private const double StartOffset = 0.3;

    // A stand-in for a zero pivot is far below the matrix's rounding, but not so small that dividing by it overflows.
    private const double NegligiblePivot = 1e-40;

    private readonly int n, half;
    private readonly LinearSolver solver;
    private readonly double[]? rowScales;

    /// <param name="matrix">A.</param>
    /// <param name="shift">σ.</param>
    /// <param name="transposed">Whether Aᵀ is meant.</param>
    /// <param name="updates">Terms u·vᵀ to take from A. They become borders, so that a sparse A stays so.</param>
    public Resolvent(SparseMatrix matrix, Complex shift, bool transposed = false, params (double[] U, double[] V)[] updates)
    {
        // [Re σ − A, −Im σ; Im σ, Re σ − A] acts on the real parts followed by the imaginary ones.
        (n, half) = (matrix.Rows, matrix.Rows + updates.Length);
        solver = new(2 * half);
        solver.Clear();
        foreach (var (row, column, value) in matrix.Entries)
            AddTwice(transposed ? column : row, transposed ? row : column, -value);
        for (int i = 0; i < n; i++)
        {
            AddTwice(i, i, shift.Real);
            if (shift.Imaginary == 0)
                continue;
            solver.Add(i, half + i, -shift.Imaginary);
            solver.Add(half + i, i, shift.Imaginary);
        }

        foreach (var (k, (u, v)) in updates.Index())
        {
            AddTwice(n + k, n + k, -1);
            for (int i = 0; i < n; i++)
            {
                AddTwice(i, n + k, u[i]);
                AddTwice(n + k, i, v[i]);
            }
        }

        // A fast equation must not be the pivot merely for its speed. In the transpose it is a column, which does no harm.
        rowScales = transposed ? null : solver.Equilibrate();
        solver.Factor();
    }

    /// <summary>The unit eigenvector of the eigenvalue nearest to <paramref name="value"/>.</summary>
    public static Complex[] Eigenvector(ReadOnlySpan<double> matrix, int n, Complex value, bool transposed = false) =>
        Eigenvector(SparseMatrix.Of(matrix, n), value, transposed);

    /// <inheritdoc cref="Eigenvector(ReadOnlySpan{double}, int, Complex, bool)"/>
    public static Complex[] Eigenvector(SparseMatrix matrix, Complex value, bool transposed = false)
    {
        // A rounded zero, such as a parameter of 1e-320, would be a pivot whose reciprocal overflows.
        double least = Vectors.Tiny * matrix.MaxNorm;
        var cleared = matrix.With(entry => Math.Abs(entry.Value) < least ? 0 : entry.Value);

        // At an exact eigenvalue a pivot may vanish; any tiny number in its place gives the same direction.
        var resolvent = new Resolvent(cleared, value, transposed);
        resolvent.solver.ReplaceZeroPivots(Math.Max(NegligiblePivot * Math.Min(matrix.MaxNorm, 1), Vectors.Tiny));

        var vector = Vectors.Of(matrix.Rows, i => new Complex(Vectors.Arbitrary(i) + StartOffset, 0));
        for (int iteration = 0; iteration < Iterations; iteration++)
            vector = Normalized(resolvent.Apply(vector));

        // At a real eigenvalue the real and the imaginary half each have a zero pivot, and sparse elimination may pair either
        // with the other's row. The vector then comes out imaginary.
        bool turned = value.Imaginary == 0 && vector.Max(entry => Math.Abs(entry.Imaginary) - Math.Abs(entry.Real)) > 0;
        return turned ? Array.ConvertAll(vector, entry => entry * Complex.ImaginaryOne) : vector;
    }

    /// <summary>The same for a real eigenvalue at or near zero.</summary>
    public static double[] NullVector(ReadOnlySpan<double> matrix, int n, bool transposed = false) =>
        Vectors.RealParts(Eigenvector(matrix, n, 0, transposed));

    public Complex[] Apply(Complex[] b)
    {
        var x = new double[2 * half];
        for (int i = 0; i < n; i++)
        {
            x[i] = b[i].Real * RowScale(i);
            x[half + i] = b[i].Imaginary * RowScale(half + i);
        }

        solver.Solve(x);
        return Vectors.Of(n, i => new Complex(x[i], x[half + i]));
    }

    private static Complex[] Normalized(Complex[] vector)
    {
        // Dividing by the largest entry first keeps the squares in range.
        double largest = vector.Max(Complex.Abs);
        var bounded = Array.ConvertAll(vector, entry => entry / largest);
        double norm = Vectors.ComplexNorm(bounded);
        return Array.ConvertAll(bounded, entry => entry / norm);
    }

    private void AddTwice(int row, int column, double value)
    {
        solver.Add(row, column, value);
        solver.Add(half + row, half + column, value);
    }

    private double RowScale(int row) => rowScales?[row] ?? 1;
}
