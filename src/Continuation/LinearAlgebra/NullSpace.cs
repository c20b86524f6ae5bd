namespace Continuation.LinearAlgebra;

/// <summary>
/// The directions that an n × (n + 1) Jacobian [f_x f_p] all but annihilates, as orthonormal vectors. A small one has a singular
/// value decomposition. A large one gets inverse subspace iteration on f_x, whose range holds f_p at a branch point.
/// </summary>
internal static class NullSpace
{
    // Singular values that are about to vanish are below the first number, and within the second factor of the smallest.
    private const double NearlySingular = 1e-4, SingularSpread = 1e6;

    // So many directions are tried at once, for so many iterations.
    private const int Block = 7, Iterations = 4;

    /// <summary>At least one vector ψ for which ψᵀ[f_x f_p] is small, the smallest last.</summary>
    /// <param name="jacobian">The matrix.</param>
    /// <param name="isSparse">Whether it is too large for full storage.</param>
    /// <param name="rounding">The size below which all are equally small.</param>
    public static double[][] Left(SparseMatrix jacobian, bool isSparse, double rounding)
    {
        if (!isSparse)
        {
            var (values, left, _) = Spectrum.SingularValues(jacobian.ToDense(), jacobian.Rows, jacobian.Columns);
            double smallest = Math.Max(values[^1], rounding);
            return left[^Math.Max(1, values.Count(value => value < NearlySingular && value < SingularSpread * smallest))..];
        }

        // On a fine grid many are small, so those count that lie before the widest gap.
        var square = jacobian.Square();
        double[][] vectors = Smallest(square, Block, transposed: true);
        double[] sizes = Array.ConvertAll(vectors, vector => Vectors.Norm(square.Times(vector, transposed: true)) + Vectors.Epsilon);
        return [.. vectors.Take(Enumerable.Range(1, Block - 1).MaxBy(k => sizes[k] / sizes[k - 1])).Reverse()];
    }

    /// <summary>The kernel, which has one dimension more than these left null vectors span.</summary>
    public static double[][] Right(SparseMatrix jacobian, bool isSparse, double[][] left)
    {
        int n = jacobian.Rows, k = left.Length;
        if (!isSparse)
            return Spectrum.SingularValues(jacobian.ToDense(), n, n + 1).Right[^(k + 1)..];

        // The last direction moves the parameter: [f_x f_p Ψ] (w, 1, μ) = 0, with w normal to the others.
        double[][] states = Smallest(jacobian.Square(), k, transposed: false);
        LinearSolver solver = new(n + 1 + k);
        solver.Load(jacobian);
        solver.Add(n, n, 1);
        for (int j = 0; j < k; j++)
        {
            solver.AddRow(n + 1 + j, states[j]);
            for (int i = 0; i < n; i++)
                solver.Add(i, n + 1 + j, left[j][i]);
        }

        solver.Factor();
        double[] moving = Vectors.Unit(n + 1 + k, n);
        solver.Solve(moving);
        return Vectors.Orthonormalize([.. states.Select(double[] (state) => [.. state, 0]), moving[..(n + 1)]]);
    }

    private static double[][] Smallest(SparseMatrix a, int count, bool transposed)
    {
        // The shift keeps a pivot from being zero, and the smallest direction from swamping the others.
        const double Shift = 10 * Vectors.Epsilon;
        LinearSolver solver = new(a.Rows);
        solver.Clear();
        foreach (var (row, column, value) in a.Entries)
            solver.Add(transposed ? column : row, transposed ? row : column, row == column ? value * (1 + Shift) : value);
        solver.Factor();
        solver.ReplaceZeroPivots(Shift * a.MaxNorm);

        Random random = new(1);
        double[][] vectors = Vectors.Of(count, _ => Vectors.Random(a.Rows, random));
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            Array.ForEach(vectors, vector => solver.Solve(vector));
            Vectors.Orthonormalize(Vectors.Orthonormalize(vectors));
        }

        return vectors;
    }
}
