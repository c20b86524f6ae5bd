using System.Numerics;
using Continuation.Arclength;
using Continuation.Equilibria;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Loci;

/// <summary>
/// A curve of bifurcations by a minimally extended system (Govaerts 2000): f = 0, and G = 0 for the <see cref="BorderedMatrix"/>
/// of a matrix that is singular on the curve. Equations that follow from the others do no harm, since each step is a
/// least-squares solution.
/// </summary>
/// <param name="problem">A problem with two active parameters.</param>
/// <param name="face">The states that stay zero.</param>
internal abstract class Locus(Problem problem, bool[] face) : Curve<LocusPoint>
{
    /// <summary>The rounding of a test function whose terms are about 1.</summary>
    protected const double TestRounding = 1e-13;

    // The conditions carry more rounding than f alone, and steps that are shorter than this only follow it.
    private const double ShortestStep = 1e-10;

    // A least-squares solution that leaves more than this over is no solution.
    private const double LargestMisfit = 1e-11;

    private static readonly StepLimits Fine = EquilibriumCurve.Fine with { ShortestStep = ShortestStep };

    private double misfit;

    public abstract SolutionKind Kind { get; }

    public override StepLimits Limits => Fine;

    protected Problem Problem => problem;

    protected bool[] Face => face;

    /// <summary>The number of states.</summary>
    protected int N { get; } = problem.Size;

    /// <summary>The length of z.</summary>
    protected int Width { get; } = problem.Field.Width;

    /// <summary>The critical subspaces at the last linearisation.</summary>
    protected (double[][] Left, double[][] Right) Subspaces { get; private set; } = ([], []);

    public override double[] Nearest(double[] z, LocusPoint near) => problem.Angles.Nearest(z, near.Position);

    /// <summary>The point of the curve near z, at which this eigenvalue is the critical one.</summary>
    public LocusPoint? Start(double[] z, Complex eigenvalue)
    {
        double[] position = PositionOf(z, eigenvalue), scale = problem.Scaling.At(z);
        var (left, right) = Borders(z, scale, eigenvalue);

        // Any direction serves as the first border unless it is normal to the curve, which a generic one is not.
        double[] weights = Weights(position);
        double[] direction = Vectors.Of(position.Length, i => Vectors.Generic(i) / Math.Sqrt(weights[i]));
        return Correct(new(z) { Position = position, Tangent = direction, Weights = weights, Left = left, Right = right });
    }

    public LocusPoint? Reverse(LocusPoint point) => Correct(new(point.Variables)
    {
        Position = point.Position,
        Tangent = Vectors.Negated(point.Tangent),
        Weights = point.Weights,
        Left = point.Left,
        Right = point.Right,
    });

    /// <summary>Makes a point of a position that is on the curve without correction.</summary>
    public LocusPoint? Adopt(LocusPoint near, double[] position) => Examine(near, position, near.Tangent, 0);

    /// <summary>z with the further unknowns, if there are any.</summary>
    protected virtual double[] PositionOf(double[] z, Complex eigenvalue) => [.. z];

    /// <summary>The inner product at a position.</summary>
    protected virtual double[] Weights(double[] position) => CurvePoint.WeightsOf(problem.Scaling.At(PointOf(position)));

    /// <summary>B and C for a start.</summary>
    protected abstract (double[][] Left, double[][] Right) Borders(double[] z, double[] scale, Complex eigenvalue);

    /// <summary>The equations beyond f = 0, each as its derivatives in the position and then its value.</summary>
    protected abstract List<double[]>? Conditions(LocusPoint near, double[] position, double[] z, double[] scale);

    protected abstract Inspection Inspect(double[] position, double[] z, double[] scale);

    protected override bool Linearize(
        LocusPoint near, double[] position, ReadOnlySpan<double> row, double[] step, double[] direction)
    {
        int size = position.Length, stride = Householder.Stride(size + 2);
        double[] z = PointOf(position), unit = Array.ConvertAll(near.Weights, weight => 1 / Math.Sqrt(weight));
        if (Conditions(near, position, z, unit[..N]) is not { } conditions)
            return false;

        // Each row holds an equation's derivatives in scaled unknowns, then the right-hand sides of the step and the direction.
        int rows = N + conditions.Count + 1;
        var matrix = new double[rows * stride];
        WriteEquilibrium(matrix, stride, z, unit);
        WriteConditions(matrix.AsSpan(N * stride, conditions.Count * stride), stride, conditions, unit);
        var border = matrix.AsSpan((rows - 1) * stride);
        for (int j = 0; j < size; j++)
            border[j] = row[j] * unit[j];
        border[size + 1] = 1;

        Householder.Eliminate(matrix, rows, stride, size);
        misfit = Vectors.MaxNorm(Vectors.Of(rows - size, i => matrix[(size + i) * stride + size]));
        Householder.Substitute(matrix, stride, size, step);
        Householder.Substitute(matrix, stride, size + 1, direction);
        Unscale(step, unit);
        Unscale(direction, unit);
        return Vectors.IsFinite(step) && Vectors.IsFinite(direction);
    }

    protected override LocusPoint? Examine(LocusPoint near, double[] position, double[] direction, double error)
    {
        double[] z = PointOf(position), scale = problem.Scaling.At(z), weights = Weights(position);
        double[] jacobian = problem.ScaledJacobian(z);
        var stability = LinearStability.Of(problem, z, jacobian);
        if (misfit > LargestMisfit || stability.Eigenvalues.Length == 0)
            return null;

        // This brings the subspaces up to date with the last correction.
        if (Conditions(near, position, z, scale[..N]) is null)
            return null;

        var (critical, bogdanovTakens, degeneracy, coefficients) = Inspect(position, z, scale);
        List<Complex> others = [.. stability.Eigenvalues];
        foreach (var value in critical)
            others.Remove(others.MinBy(other => (other - value).Magnitude));

        // Beside a double zero, eigenvalues are known only to the square root of the rounding.
        double atDoubleZero = Math.Sqrt(stability.Noise * Vectors.MaxNorm(jacobian));
        double noise = stability.Noise + Math.Min(atDoubleZero, stability.Noise / Math.Abs(bogdanovTakens.Value));
        return new(z)
        {
            Position = position,
            Tangent = CurvePoint.Normalized(weights, direction),
            Weights = weights,
            Left = Vectors.Orthonormalize(Subspaces.Left),
            Right = Vectors.Orthonormalize(Subspaces.Right),
            Eigenvalues = stability.Eigenvalues,
            Others = [.. others],
            Stability = new([.. others.Select(value => new TestValue(value.Real, noise))]),
            BogdanovTakensTest = bogdanovTakens,
            DegeneracyTest = degeneracy,
            Coefficients = coefficients,
        };
    }

    /// <summary>Borders a matrix as at a point nearby, and sets <see cref="Subspaces"/>. Null if that fails.</summary>
    protected BorderedMatrix? Border(double[] singular, LocusPoint near)
    {
        var system = BorderedMatrix.Solve(singular, near.Left, near.Right);
        if (system is not null)
            Subspaces = (system.Left, system.Right);
        return system;
    }

    /// <summary>
    /// The gradient of wᵀAv in z, for the Jacobian A and vectors in scaled states. Entries of v beyond the states move
    /// parameters.
    /// </summary>
    protected double[] Gradient(double[] z, double[] scale, ReadOnlySpan<double> w, double[] v)
    {
        double[] direction = Vectors.Of(Width, j => j < N ? v[j] * scale[j] : v.ElementAtOrDefault(j));
        double[] slope = problem.Field.JacobianSlope(z, direction).ToDense();
        double[] gradient = new double[Width];
        for (int i = 0; i < N; i++)
            Vectors.AddScaled(gradient, w[i] / scale[i], slope.AsSpan(i * Width));
        return gradient;
    }

    /// <summary>The rows of f = 0. A state in the face has the equation that it stays as it is.</summary>
    private void WriteEquilibrium(double[] matrix, int stride, double[] z, double[] unit)
    {
        var scaled = new ScaledSystem(problem, z);
        double[] f = scaled.Residual(z), jacobian = scaled.Jacobian(z).ToDense();
        for (int i = 0; i < N; i++)
        {
            var line = matrix.AsSpan(i * stride, unit.Length + 1);
            if (face[i])
            {
                line[i] = 1;
                continue;
            }

            for (int column = 0; column < Width; column++)
            {
                // The principal parameter is the last unknown, after any further ones.
                int j = column == Width - 1 ? unit.Length - 1 : column;
                line[j] = IsHeld(j) ? 0 : jacobian[i * Width + column] * unit[j] / scaled.Scale[column];
            }

            line[^1] = -f[i];
        }
    }

    /// <summary>The rows of the conditions. They keep their sizes among themselves, since one may vanish identically.</summary>
    private void WriteConditions(Span<double> rows, int stride, List<double[]> conditions, double[] unit)
    {
        foreach (var (i, condition) in conditions.Index())
        {
            for (int j = 0; j < unit.Length; j++)
                rows[i * stride + j] = IsHeld(j) ? 0 : condition[j] * unit[j];
            rows[i * stride + unit.Length] = -condition[^1];
        }

        Vectors.Scale(rows, 1 / Vectors.MaxNorm(rows));
    }

    private void Unscale(double[] solution, double[] unit)
    {
        for (int j = 0; j < unit.Length; j++)
            solution[j] *= IsHeld(j) ? 0 : unit[j];
    }

    private bool IsHeld(int unknown) => unknown < N && face[unknown];

    /// <summary>z: a position without the further unknowns.</summary>
    private double[] PointOf(double[] position) => [.. position.AsSpan(0, Width - 1), position[^1]];

    /// <summary>The critical eigenvalues, the test functions and the coefficients at a point of the curve.</summary>
    protected sealed record Inspection(
        Complex[] Critical, TestValue BogdanovTakensTest, TestValue DegeneracyTest, NamedValues Coefficients);
}
