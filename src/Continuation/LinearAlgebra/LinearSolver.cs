using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Continuation.LinearAlgebra.Factorizations;

namespace Continuation.LinearAlgebra;

/// <summary>
/// Solves square linear systems of one size: write the matrix by rows or by entries, call <see cref="Factor"/>, then <see cref="Solve"/>. It chooses a
/// <see cref="Factorization"/> for each matrix, by its size and its zeros. For a small size it allocates only when made.
/// </summary>
internal sealed class LinearSolver
{
    // The exponential of this, and of its negative, is far inside the range of a double.
    private const double LargestLogarithm = 300;

    private readonly int size;
    private List<Entry>? entries;
    private DenseLu? dense;
    private LapackLu? lapack;
    private SparseLu? sparse;
    private Factorization? factors;

    // Whether the matrix is in the list of entries, and not in full storage.
    private bool isListed;

    public LinearSolver(int size) => this.size = size;

    /// <summary>The matrix, by rows. <see cref="Factor"/> overwrites it.</summary>
    public double[] Matrix => field ??= new double[size * size];

    /// <summary>The determinant of the matrix that was factored.</summary>
    public double Determinant
    {
        get
        {
            double product = Factors.PermutationSign;
            foreach (double pivot in Factors.Pivots)
                product *= pivot;
            return product;
        }
    }

    /// <summary>The determinant, held away from underflow and overflow so that its sign survives.</summary>
    public double ClampedDeterminant
    {
        get
        {
            double sign = Factors.PermutationSign;
            foreach (double pivot in Factors.Pivots)
                sign = pivot < 0 ? -sign : sign;
            return sign * Math.Exp(Math.Clamp(LogDeterminant, -LargestLogarithm, LargestLogarithm));
        }
    }

    /// <summary>The logarithm of the determinant's magnitude.</summary>
    public double LogDeterminant
    {
        get
        {
            double log = 0;
            foreach (double pivot in Factors.Pivots)
                log += Math.Log(Math.Abs(pivot));
            return log;
        }
    }

    /// <summary>A measure of how near to singular the matrix was, if its rows were scaled alike.</summary>
    public double SmallestPivot
    {
        get
        {
            double least = double.PositiveInfinity;
            foreach (double pivot in Factors.Pivots)
                least = Math.Min(least, Math.Abs(pivot));
            return least;
        }
    }

    private Factorization Factors => factors ?? throw new InvalidOperationException("Nothing has been factored.");

    /// <summary>Begins a matrix that is written by <see cref="Add"/>. A large one is then never stored in full.</summary>
    public void Clear()
    {
        isListed = size >= Lapack.Large;
        if (isListed)
            (entries ??= []).Clear();
        else
            Array.Clear(Matrix);
    }

    /// <summary>Adds to an entry. Zeros should be added too, since a pattern that stays the same is analysed only once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int column, double value)
    {
        if (isListed)
            entries!.Add(new(row, column, value));
        else
            Matrix[row * size + column] += value;
    }

    /// <summary>Begins a matrix with these entries.</summary>
    public void Load(SparseMatrix matrix)
    {
        Clear();
        foreach (var (row, column, value) in matrix.Entries)
            Add(row, column, value);
    }

    public void AddRow(int row, ReadOnlySpan<double> values)
    {
        for (int j = 0; j < values.Length; j++)
            Add(row, j, values[j]);
    }

    /// <summary>Divides each of the first rows by its largest magnitude, and writes those.</summary>
    public void Normalize(Span<double> sizes)
    {
        Measure(sizes);
        Divide(sizes);
    }

    /// <summary>One row of the matrix, to be written. In a new solver it is zero.</summary>
    public Span<double> Row(int i) => Matrix.AsSpan(i * size, size);

    /// <summary>Copies in a matrix that is stored by rows. If it has fewer rows, the last ones are left as they are.</summary>
    public void Load(ReadOnlySpan<double> matrix) => matrix.CopyTo(Matrix);

    /// <summary>Scales each row to about 1 by a power of two, and returns the scales for a right-hand side.</summary>
    public double[] Equilibrate()
    {
        var sizes = new double[size];
        Measure(sizes);
        sizes = Array.ConvertAll(sizes, largest => largest > Vectors.Underflow && double.IsFinite(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1);
        Divide(sizes);
        return Array.ConvertAll(sizes, each => 1 / each);
    }

    /// <summary>Returns false if the matrix is singular or not finite.</summary>
    public bool Factor()
    {
        factors = Choose();
        factors.Factor();
        foreach (double pivot in Factors.Pivots)
        {
            if (pivot == 0 || !double.IsFinite(pivot))
                return false;
        }

        return true;
    }

    /// <summary>Makes the factors of a singular matrix those of a regular one nearby.</summary>
    public void ReplaceZeroPivots(double replacement)
    {
        foreach (ref double pivot in Factors.Pivots.AsSpan())
        {
            if (pivot == 0)
                pivot = replacement;
        }
    }

    /// <summary>Overwrites a right-hand side with its solution.</summary>
    public void Solve(Span<double> b) => Factors.Solve(b);

    private void Measure(Span<double> sizes)
    {
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = Math.Max(isListed ? 0 : Vectors.MaxNorm(Row(i)), Vectors.Underflow);
        foreach (var (row, _, value) in isListed ? CollectionsMarshal.AsSpan(entries) : [])
            sizes[row] = Math.Max(sizes[row], Math.Abs(value));
    }

    private void Divide(ReadOnlySpan<double> sizes)
    {
        for (int i = 0; i < sizes.Length && !isListed; i++)
            Vectors.Scale(Row(i), 1 / sizes[i]);
        foreach (ref var entry in isListed ? CollectionsMarshal.AsSpan(entries) : [])
            entry = entry with { Value = entry.Value / sizes[entry.Row] };
    }

    private Factorization Choose()
    {
        if (size < Lapack.Large)
            return dense ??= new(Matrix, size);

        if (!isListed && SparseLu.Suits(Matrix.Length - Matrix.AsSpan().Count(0.0), size))
            Load(SparseMatrix.Of(Matrix, size));
        bool wasListed = isListed;
        isListed = false;
        if (wasListed && SparseLu.Suits(entries!.Count, size))
            return sparse ??= new(entries, size);

        if (wasListed)
        {
            Array.Clear(Matrix);
            entries!.ForEach(entry => Add(entry.Row, entry.Column, entry.Value));
        }

        return Lapack.IsAvailable ? lapack ??= new(Matrix, size) : dense ??= new(Matrix, size);
    }
}
