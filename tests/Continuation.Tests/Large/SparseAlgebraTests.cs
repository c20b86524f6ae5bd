using System.Numerics;
using Continuation.LinearAlgebra;
using Continuation.LinearAlgebra.Factorizations;
using Continuation.LinearAlgebra.Rightmost;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Tests;

public class SparseAlgebraTests
{
    [Fact]
    public void One_solver_takes_new_values_and_new_patterns() => Property.Holds(6, draw =>
    {
        int n = draw.Integer(110, 160);
        LinearSolver solver = new(n);
        for (int pattern = 0; pattern < 2; pattern++)
        {
            // A permutation keeps it regular, and a border makes a full row.
            int[] partners = draw.Shuffled(Vectors.Indices(0, n));
            var places = Enumerable.Range(0, n).SelectMany(i => new[] { (i, partners[i]), (i, draw.Integer(0, n - 1)), (i, i), (0, i) }).ToList();
            for (int round = 0; round < 3; round++)
            {
                var a = Matrix<double>.Build.Dense(n, n);
                places.ForEach(place => a[place.Item1, place.Item2] = draw.Between(-1, 1));
                solver.Load(SparseMatrix.Of(a.ToRowMajorArray(), n));
                double[] b = draw.Vector(n), x = [.. b];
                Assert.True(solver.Factor());
                solver.Solve(x);
                Near.Equal(b, [.. a * CreateVector.DenseOfArray(x)], 0, 1e-12 * Math.Max(1, Vectors.MaxNorm(x)));
                Near.Equal(a.Determinant(), solver.Determinant, 1e-6);
            }
        }
    });

    // In its own order, a grid of side k fills a band of k³ entries. Nested dissection leaves about 31/4·k²·log₂k (George 1973).
    [Fact]
    public void The_order_of_a_grid_fills_less_than_nested_dissection_is_bound_to()
    {
        const int Side = 80, N = Side * Side;
        Entry[] grid =
        [
            .. Enumerable.Range(1, N - 1).Where(i => i % Side > 0).Select(i => new Entry(i, i - 1, 1)),
            .. Enumerable.Range(Side, N - Side).Select(i => new Entry(i, i - Side, 1)),
        ];
        Assert.Equal(Vectors.Indices(0, N), MinimumDegree.Order(N, grid, (long)(31.0 / 4 * N * Math.Log2(Side)))!.Order());
        Assert.Null(MinimumDegree.Order(N, grid, 2 * N));
    }

    [Theory]
    [InlineData("diffusion")]
    [InlineData("drift")]
    [InlineData("ring")]
    [InlineData("network")]
    [InlineData("beam")]
    public void The_rightmost_eigenvalues_are_those_of_the_full_matrix(string kind) => Property.Holds(4, draw =>
    {
        const int N = 200;
        double[] a = Planted(draw, kind, N);
        var all = Spectrum.Eigenvalues(a, N)!;
        var (values, _, _, isSure) = new RightmostEigenvalues().Of(SparseMatrix.Of(a, N), Vectors.Of(N, _ => 1.0));

        Assert.True(isSure);
        Assert.InRange(values.Length, all.Count(value => value.Real > 0), N / 2);
        Assert.True(Near.SameSet(all[..values.Length], values, 1e-7, 1e-7), $"{string.Join(' ', values)}\n{string.Join(' ', all[..20])}");
    });

    [Fact]
    public void Too_many_unstable_eigenvalues_are_not_claimed_to_be_all()
    {
        const int N = 600;
        SparseMatrix a = new(N, N, Vectors.Of(N, i => new Entry(i, i, i - 100)));
        Assert.False(new RightmostEigenvalues().Of(a, Vectors.Of(N, _ => 1.0)).IsSure);
    }

    /// <summary>A medium with a few unstable modes, whose last two states hold a pair that is barely unstable and far off.</summary>
    private static double[] Planted(Draw draw, string kind, int n)
    {
        var a = new double[n * n];
        int m = n - 2;
        double s = kind == "network" ? 0 : Math.Pow(10, draw.Between(2, 4)), growth = draw.Between(0, 20) * s / m / m * 10;
        void Add(int i, int j, double value) => a[i * n + (kind == "ring" ? (j + m) % m : Math.Clamp(j, 0, m - 1))] += value;
        double[] stencil = kind switch
        {
            "beam" => [-100, 400, -600, 400, -100],
            "drift" => [0, 1.02, -2, 0.98, 0],
            _ => [0, 1, -2, 1, 0],
        };
        for (int i = 0; i < m; i++)
        {
            foreach (var (k, weight) in stencil.Index())
                Add(i, i + k - 2, s * weight);
            Add(i, i, kind == "ring" ? growth : kind == "network" ? -0.9 : growth * draw.Between(0, 2));
            for (int link = 0; link < 3 && kind == "network"; link++)
                Add(i, draw.Integer(0, m - 1), draw.Between(-1, 1));
        }

        Complex far = new(Math.Pow(10, draw.Between(-5, -1)), Math.Pow(10, draw.Between(0, 3)));
        (a[m * n + m], a[m * n + m + 1], a[(m + 1) * n + m], a[(m + 1) * n + m + 1]) = (far.Real, far.Imaginary, -far.Imaginary, far.Real);
        a[draw.Integer(0, m - 1) * n + m] = 1;
        return a;
    }
}
