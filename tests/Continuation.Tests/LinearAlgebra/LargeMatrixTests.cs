using Continuation.LinearAlgebra;
using Continuation.LinearAlgebra.Factorizations;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Tests;

/// <summary>Sparse elimination, and whichever library the machine has, against MathNet's managed code and closed forms.</summary>
public class LargeMatrixTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Lu_gives_the_solution_and_the_determinant(bool sparse) => Property.Holds(10, draw =>
    {
        // A bordered band, with its rows and its columns shuffled.
        int n = draw.Integer(Lapack.Large, 90);
        int[] rows = draw.Shuffled(Vectors.Indices(0, n)), columns = draw.Shuffled(Vectors.Indices(0, n));
        double Entry(int i, int j) =>
            i == j ? 3 : !sparse || Math.Abs(i - j) == 1 || i == 0 || j == 0 ? draw.Between(-0.3, 0.3) : 0;
        var a = Matrix<double>.Build.Dense(n, n, (i, j) => Entry(rows[i], columns[j]));
        var (b, lu) = (draw.Vector(n), new LinearSolver(n));
        double[] expected = [.. a.Solve(CreateVector.DenseOfArray(b))];
        lu.Load(a.ToRowMajorArray());
        Assert.Equal(sparse, SparseLu.Suits(lu.Matrix.Count(entry => entry != 0), n));
        Assert.True(lu.Factor());
        lu.Solve(b);
        Near.Equal(expected, b, 0, 1e-12);
        Near.Equal([a.Determinant(), a.Determinant()], [lu.Determinant, lu.ClampedDeterminant], 1e-12);
    });

    // In a chain whose first state stands at a fold, each state is half the one before in the null vector.
    [Fact]
    public void A_sparse_matrix_that_is_exactly_singular_has_its_null_vectors()
    {
        const int N = 30;
        static double Entry(int i, int j) => i == 0 ? 0 : i == j ? -2 : i == j + 1 ? 1 : 0;
        double[] matrix = Vectors.Of(N * N, at => Entry(at / N, at % N));
        double[] right = Resolvent.NullVector(matrix, N), left = Resolvent.NullVector(matrix, N, transposed: true);

        Near.Equal(Vectors.Of(N, i => Math.Pow(0.5, i)), Array.ConvertAll(right, entry => entry / right[0]), 1e-12);
        Near.Equal(Vectors.Unit(N, 0), Array.ConvertAll(left, Math.Abs), 0, 1e-12);
    }

    [Fact]
    public void One_solver_takes_sparse_and_dense_matrices_in_turn() => Property.Holds(2, draw =>
    {
        const int N = Lapack.Large;
        var solver = new LinearSolver(N);
        foreach (int bandwidth in new[] { 1, N, 0, 1 })
        {
            int[] rows = draw.Shuffled(Vectors.Indices(0, N));
            double OffDiagonal(int i, int j) => Math.Abs(i - j) <= bandwidth ? draw.Between(-0.3, 0.3) : 0;
            var a = Matrix<double>.Build.Dense(N, N, (i, j) => rows[i] == j ? 3 : OffDiagonal(rows[i], j));
            double[] x = draw.Vector(N), b = [.. a * CreateVector.DenseOfArray(x)];
            for (int i = 0; i < N; i++)
                a.Row(i).ToArray().CopyTo(solver.Row(i));
            Assert.True(solver.Factor());
            solver.Solve(b);
            Near.Equal(x, b, 0, 1e-12);
            Near.Equal([a.Determinant()], [solver.Determinant], 1e-12);
        }
    });

    [Fact]
    public void Householder_solves_a_tall_system() => Property.Holds(2, draw =>
    {
        var (a, x, solution) = (draw.Matrix(130, 23), draw.Matrix(23, 1), new double[23]);
        Householder.Solve(a.Append(a * x).ToRowMajorArray(), 130, 24, solution);
        Near.Equal(x.ToRowMajorArray(), solution, 0, 1e-12);
    });

    [Fact]
    public void A_skew_band_has_its_eigenvalues()
    {
        const int N = 60;
        var values =
            Spectrum.Eigenvalues(Vectors.Of(N * N, at => (at % N - at / N) switch { 0 => -0.5, 1 => 1, -1 => -1, _ => 0 }), N)!;
        Near.Equal(Vectors.Of(N, k => -2 * Math.Cos((k + 1) * Math.PI / (N + 1))),
            [.. values.Select(value => value.Imaginary).Order()], 0, 1e-13);
        Assert.All(values, value => Assert.Equal(-0.5, value.Real, 1e-13));
    }

    [Fact]
    public void Singular_vectors_map_to_one_another() => Property.Holds(2, draw =>
    {
        var a = draw.Matrix(50, 51);
        var (values, left, right) = Spectrum.SingularValues(a.ToRowMajorArray(), 50, 51);
        Near.Equal([.. a.Svd().S], values, 1e-11);
        for (int k = 0; k <= 50; k++)
        {
            Near.Equal(
                Vectors.Of(50, i => k < 50 ? values[k] * left[k][i] : 0), [.. a * CreateVector.DenseOfArray(right[k])], 0, 1e-12);
        }
    });
}
