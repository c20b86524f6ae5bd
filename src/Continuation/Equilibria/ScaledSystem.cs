using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation.Equilibria;

/// <summary>The <see cref="Balances"/> near a point, in units that make their variables and their terms all about 1.</summary>
internal sealed class ScaledSystem
{
    private readonly VectorField field;
    private readonly int n, width;

    public ScaledSystem(Problem problem, ReadOnlySpan<double> z)
    {
        field = problem.Balances.Field;
        n = problem.Size;
        width = z.Length;
        Scale = problem.Scaling.At(z);

        // A parameter's scale may be far below its value, and it is the value that makes a term large.
        double[] sizes = [.. Scale];
        for (int j = n; j < width; j++)
            sizes[j] = Math.Max(Scale[j], Math.Abs(z[j]));
        Terms = field.TermSizesAround(z, sizes);
    }

    /// <summary>The unit of each variable.</summary>
    public double[] Scale { get; }

    /// <summary>The unit of each equation.</summary>
    public double[] Terms { get; }

    public double[] Residual(ReadOnlySpan<double> z) => PerTerm(field.Evaluate(z));

    /// <summary>[f_x f_p].</summary>
    public SparseMatrix Jacobian(ReadOnlySpan<double> z) => ScaleMatrix(field.SparseJacobian(z));

    /// <summary>The Jacobian's derivative along a scaled direction.</summary>
    public SparseMatrix JacobianSlope(ReadOnlySpan<double> z, ReadOnlySpan<double> direction) =>
        ScaleMatrix(field.JacobianSlope(z, Unscale(direction)));

    /// <summary>The second derivatives of a weighted sum of the scaled equations.</summary>
    public SparseMatrix Hessian(ReadOnlySpan<double> z, ReadOnlySpan<double> weights) =>
        field.Hessian(z, PerTerm(weights.ToArray())).With(entry => entry.Value * (Scale[entry.Row] * Scale[entry.Column]));

    /// <summary>The second derivative on scaled directions.</summary>
    public double[] Bilinear(ReadOnlySpan<double> z, double[] u, double[] v) => PerTerm(field.Form(z, Unscale(u), Unscale(v)));

    /// <summary>A scaled direction in the user's units. One of n entries leaves the parameters still.</summary>
    public double[] Unscale(ReadOnlySpan<double> direction)
    {
        var v = new double[width];
        for (int j = 0; j < direction.Length; j++)
            v[j] = direction[j] * Scale[j];
        return v;
    }

    private double[] PerTerm(double[] f)
    {
        for (int i = 0; i < n; i++)
            f[i] /= Terms[i];
        return f;
    }

    private SparseMatrix ScaleMatrix(SparseMatrix jacobian) => jacobian.With(entry => entry.Value * (Scale[entry.Column] / Terms[entry.Row]));
}
