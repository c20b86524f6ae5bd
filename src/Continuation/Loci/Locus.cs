using System.Numerics;

namespace Continuation;

/// <summary>
/// A curve of bifurcations by a minimally extended system: f = 0, and G = 0, where [M B; Cᵀ 0][V; G] = [0; I] borders a
/// matrix M that is singular on the curve. With W from the transposed system, dG = −Wᵀ dM V. Equations that follow from
/// the others do no harm, since each step is a least-squares solution.
/// </summary>
/// <param name="problem">A problem whose last state is the second parameter.</param>
/// <param name="face">The states that stay zero.</param>
internal abstract class Locus(Problem problem, bool[] face) : Curve<LocusPoint>
{
    private static readonly StepLimits Fine = new(
        LongestStep: 0.2, ShortestStep: 1e-10, Resolution: 1e-6, Turn: 0.1, Tolerance: 1e-10, Steps: 5000);

    private double misfit;

    public abstract SolutionKind Kind { get; }

    public override StepLimits Limits => Fine;

    protected Problem Problem => problem;

    protected bool[] Face => face;

    /// <summary>The number of true states.</summary>
    protected int N { get; } = problem.Size - 1;

    /// <summary>The critical subspaces at the last linearisation.</summary>
    protected (double[][] Left, double[][] Right) Subspaces { get; private set; } = ([], []);

    /// <summary>The point of the curve near z, at which this eigenvalue is the critical one.</summary>
    public LocusPoint? Start(double[] z, Complex eigenvalue)
    {
        double[] position = PositionOf(z, eigenvalue), scale = problem.ScaleAt(z);
        var (left, right) = Borders(z, scale, eigenvalue);

        // Any direction serves as the first border unless it is normal to the curve, which an arbitrary one is not.
        double[] weights = Weights(position);
        double[] direction = Vectors.Of(position.Length, i => (Vectors.Arbitrary(i) + 0.1) / Math.Sqrt(weights[i]));
        return Beside(
            new() { Position = position, Point = z, Tangent = direction, Weights = weights, Left = left, Right = right });
    }

    public LocusPoint? Reverse(LocusPoint point) => Beside(new()
    {
        Position = point.Position,
        Point = point.Point,
        Tangent = Vectors.Negated(point.Tangent),
        Weights = point.Weights,
        Left = point.Left,
        Right = point.Right,
    });

    /// <summary>Makes a point of a position that is on the curve without correction.</summary>
    public LocusPoint? Adopt(LocusPoint near, double[] position) => Examine(near, position, near.Tangent, 0);

    protected static double[][] Orthonormal(double[][] vectors)
    {
        for (int k = 0; k < vectors.Length; k++)
        {
            for (int j = 0; j < k; j++)
                Vectors.AddScaled(vectors[k], -Vectors.Dot(vectors[j], vectors[k]), vectors[j]);
            Vectors.Scale(vectors[k], 1 / Vectors.Norm(vectors[k]));
        }

        return vectors;
    }

    protected virtual double[] PositionOf(double[] z, Complex eigenvalue) => [.. z];

    protected virtual double[] Weights(double[] position) =>
        Array.ConvertAll(problem.ScaleAt(position), size => 1 / (size * size));

    protected abstract (double[][] Left, double[][] Right) Borders(double[] z, double[] scale, Complex eigenvalue);

    /// <summary>The equations beyond f = 0, each as its derivatives in the position and then its value.</summary>
    protected abstract List<double[]>? Conditions(LocusPoint near, double[] position, double[] z, double[] scale);

    /// <summary>The critical eigenvalues, the test functions and the coefficients at a point of the curve.</summary>
    protected abstract (Complex[] Critical, Test Takens, Test Degeneracy, NamedValues Coefficients) Inspect(
        double[] position, double[] z, double[] scale);

    protected override bool Linearize(
        LocusPoint near, double[] position, ReadOnlySpan<double> row, double[] step, double[] direction)
    {
        int size = position.Length, stride = Householder.Stride(size + 2);
        double[] z = PointOf(position), unit = Array.ConvertAll(near.Weights, weight => 1 / Math.Sqrt(weight));
        var frame = new Frame(problem, z);
        double[] f = frame.Residual(z), jacobian = frame.Jacobian(z);
        if (Conditions(near, position, z, unit[..N]) is not { } conditions)
            return false;

        var matrix = new double[(N + conditions.Count + 1) * stride];
        for (int i = 0; i < N + conditions.Count; i++)
        {
            var line = matrix.AsSpan(i * stride, size + 1);
            for (int j = 0; j < size; j++)
            {
                int column = j == size - 1 ? N + 1 : j;
                line[j] = i < N && face[i] ? (i == j ? 1 : 0)
                    : j < N && face[j] ? 0
                    : i >= N ? conditions[i - N][j] * unit[j]
                    : j <= N || j == size - 1 ? jacobian[i * (N + 2) + column] * unit[j] / frame.Scale[column] : 0;
            }

            line[size] = i >= N ? -conditions[i - N][size] : face[i] ? 0 : -f[i];
        }

        // The conditions keep their sizes among themselves, since one of them may vanish identically.
        var extra = matrix.AsSpan(N * stride, conditions.Count * stride);
        Vectors.Scale(extra, 1 / Vectors.MaxNorm(extra));
        var last = matrix.AsSpan(matrix.Length - stride);
        for (int j = 0; j < size; j++)
            last[j] = row[j] * unit[j];
        last[size + 1] = 1;

        int rows = matrix.Length / stride;
        Householder.Eliminate(matrix, rows, stride, size);
        misfit = Vectors.MaxNorm(Vectors.Of(rows - size, i => matrix[(size + i) * stride + size]));
        foreach (var (side, solution) in (ReadOnlySpan<(int, double[])>)[(size, step), (size + 1, direction)])
        {
            for (int k = size - 1; k >= 0; k--)
            {
                solution[k] = (matrix[k * stride + side] - Vectors.Dot(solution.AsSpan(k + 1), matrix.AsSpan(k * stride + k + 1)))
                    / matrix[k * (stride + 1)];
            }

            for (int j = 0; j < size; j++)
                solution[j] *= j < N && face[j] ? 0 : unit[j];
        }

        return Vectors.IsFinite(step) && Vectors.IsFinite(direction);
    }

    protected override LocusPoint? Examine(LocusPoint near, double[] position, double[] direction, double error)
    {
        // A least-squares solution that leaves something over is no solution.
        double[] z = PointOf(position), scale = problem.ScaleAt(z), weights = Weights(position), tangent = [.. direction];
        var stability = new LinearStability(problem, z, N);
        if (misfit > 1e-11 || stability.Eigenvalues.Length == 0 || Conditions(near, position, z, scale[..N]) is null)
            return null;
        Vectors.Scale(tangent, 1 / Math.Sqrt(CurvePoint.Dot(weights, tangent, tangent)));

        var (critical, takens, degeneracy, coefficients) = Inspect(position, z, scale);
        List<Complex> others = [.. stability.Eigenvalues];
        foreach (var value in critical)
            others.Remove(others.MinBy(other => (other - value).Magnitude));

        // Beside a double zero, eigenvalues are known only to the square root of the rounding.
        double noise = stability.Noise
            + Math.Min(Math.Sqrt(stability.Noise * Vectors.MaxNorm(stability.Matrix)), stability.Noise / Math.Abs(takens.Value));
        return new()
        {
            Position = position,
            Point = z,
            Tangent = tangent,
            Weights = weights,
            Left = Orthonormal(Subspaces.Left),
            Right = Orthonormal(Subspaces.Right),
            Eigenvalues = stability.Eigenvalues,
            Others = [.. others],
            Growth = [.. others.Select(value => new Test(value.Real, noise))],
            Takens = takens,
            Degeneracy = degeneracy,
            Coefficients = coefficients,
        };
    }

    /// <summary>Solves the bordered system and its transpose, sets <see cref="Subspaces"/>, and returns G by rows.</summary>
    protected (double[] G, Lu System)? Border(double[] singular, LocusPoint near)
    {
        int k = near.Right.Length, size = N + k;
        double unit = Math.Max(Vectors.MaxNorm(singular), 1e-100);
        Lu Factored(bool transposed)
        {
            var lu = new Lu(size);
            for (int at = 0; at < size * size; at++)
            {
                var (i, j) = transposed ? (at % size, at / size) : (at / size, at % size);
                lu.Matrix[at] = i < N && j < N ? singular[i * N + j]
                    : i < N ? unit * near.Left[j - N][i] : j < N ? unit * near.Right[i - N][j] : 0;
            }

            return lu;
        }

        Lu direct = Factored(false), adjoint = Factored(true);
        if (!direct.Factor() || !adjoint.Factor())
            return null;
        double[] Solve(Lu lu, int column)
        {
            double[] x = Vectors.Unit(size, N + column);
            Vectors.Scale(x, unit);
            lu.Solve(x);
            return x;
        }

        double[][] right = Vectors.Of(k, column => Solve(direct, column));
        Subspaces = (Vectors.Of(k, column => Solve(adjoint, column)[..N]), Array.ConvertAll(right, x => x[..N]));
        return (Vectors.Of(k * k, at => unit * right[at % k][N + at / k]), direct);
    }

    /// <summary>
    /// The gradient of wᵀAv in z, for the Jacobian A and vectors in scaled states. Entries of v beyond the states move
    /// parameters.
    /// </summary>
    protected double[] Gradient(double[] z, double[] scale, ReadOnlySpan<double> w, double[] v)
    {
        double[] direction = Vectors.Of(N + 2, j => j < N ? v[j] * scale[j] : v.ElementAtOrDefault(j));
        double[] slope = problem.Field.JacobianSlope(z, direction);
        double[] gradient = new double[N + 2];
        for (int i = 0; i < N; i++)
            Vectors.AddScaled(gradient, w[i] / scale[i], slope.AsSpan(i * (N + 2)));
        return gradient;
    }

    private double[] PointOf(double[] position) => [.. position.AsSpan(0, N + 1), position[^1]];
}
