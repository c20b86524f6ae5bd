namespace Continuation.LinearAlgebra.Rightmost;

/// <summary>A real shift σ, and the factors of A − σI.</summary>
internal sealed record Pole(double Shift, LinearSolver Solver);

/// <summary>
/// An orthonormal basis of a rational Krylov space (Ruhe 1984), apart from an invariant subspace that is known already. Each
/// step solves with the next pole in turn; with one pole it is shift-invert Arnoldi. The last pole is the reference σ, and the
/// basis approximates T = (A − σI)⁻¹.
/// </summary>
internal sealed class RationalArnoldi
{
    // Orthogonalisation is repeated if less than this share of a vector is left (Daniel, Gragg, Kaufman and Stewart 1976).
    private const double Cancelled = 0.1;

    // With less than this share left, the space is invariant.
    private const double Exhausted = 1e-13;

    private readonly Pole[] poles;
    private readonly List<double[]> locked, basis = [];

    // The columns of the Hessenberg matrix H.
    private readonly List<double[]> columns = [];

    public RationalArnoldi(Pole[] poles, List<double[]> locked, double[] start)
    {
        (this.poles, this.locked) = (poles, locked);
        Vectors.Scale(start, 1 / Orthogonalize(start, locked, []));
        basis.Add(start);
    }

    public int Steps => columns.Count;

    public bool IsInvariant { get; private set; }

    /// <summary>Takes from w its parts along orthonormal vectors, adds the last of those parts up, and returns what is left.</summary>
    public static double Orthogonalize(double[] w, List<double[]> vectors, Span<double> parts)
    {
        double after = Math.Sqrt(Vectors.LongDot(w, w));
        for (int pass = 0; pass < 2; pass++)
        {
            for (int k = vectors.Count - 1, place = parts.Length - 1; k >= 0; k--, place--)
            {
                double part = Vectors.LongDot(vectors[k], w);
                Vectors.AddScaled(w, -part, vectors[k]);
                if (place >= 0)
                    parts[place] += part;
            }

            (double before, after) = (after, Math.Sqrt(Vectors.LongDot(w, w)));
            if (after > Cancelled * before)
                break;
        }

        return after;
    }

    /// <summary>Takes at least so many steps, in whole rounds of the poles.</summary>
    public void Extend(int steps)
    {
        for (int last = Steps + steps; !IsInvariant && (Steps < last || Steps % poles.Length != 0);)
        {
            double[] w = [.. basis[^1]], column = new double[basis.Count + 1];
            poles[Steps % poles.Length].Solver.Solve(w);
            double left = Orthogonalize(w, [.. locked, .. basis], column.AsSpan(..^1));
            IsInvariant = !(left > Exhausted * Vectors.Norm(column));
            column[^1] = IsInvariant ? Vectors.Underflow : left;
            Vectors.Scale(w, 1 / column[^1]);
            columns.Add(column);
            basis.Add(w);
        }
    }

    /// <summary>With K = I + H·diag(σⱼ − σ), the steps say that T V K = V H, but for the last column.</summary>
    public RitzValues? Project()
    {
        int m = Steps;
        double[] offsets = Vectors.Of(m, j => poles[j % poles.Length].Shift - poles[^1].Shift), projected = new double[m * m];
        LinearSolver transposedK = new(m);
        foreach (var (j, column) in columns.Index())
        {
            for (int i = 0; i < Math.Min(column.Length, m); i++)
                (projected[i * m + j], transposedK.Matrix[j * m + i]) = (column[i], (i == j ? 1 : 0) + offsets[j] * column[i]);
        }

        if (!transposedK.Factor())
            return null;
        for (int i = 0; i < m; i++)
            transposedK.Solve(projected.AsSpan(i * m, m));
        double[] residuals = Vectors.Of(m, j => j == m - 1 ? columns[^1][^1] : 0);
        transposedK.Solve(residuals);
        double logFactor = transposedK.LogDeterminant - columns.Sum(column => Math.Log(column[^1]));
        return Spectrum.Eigenvalues(projected, m) is { } values ? new(projected, values, offsets, logFactor, poles[^1].Shift, basis[0].Length) { Residuals = residuals } : null;
    }

    /// <summary>The vector that has these coordinates.</summary>
    public double[] Combine(IEnumerable<double> coordinates)
    {
        var sum = new double[basis[0].Length];
        foreach (var (coordinate, vector) in coordinates.Zip(basis))
            Vectors.AddScaled(sum, coordinate, vector);
        return sum;
    }
}
