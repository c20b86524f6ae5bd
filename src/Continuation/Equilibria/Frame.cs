namespace Continuation;

/// <summary>The <see cref="Balances"/> near a point, in units that make their variables and their terms all about 1.</summary>
internal sealed class Frame
{
    private readonly VectorField field;
    private readonly int n;

    public Frame(Problem problem, ReadOnlySpan<double> z)
    {
        (field, n, Scale) = (problem.Balances.Field, problem.Size, problem.ScaleAt(z));

        // The parameter's scale may be far below its value, and it is the value that makes a term large.
        Terms = field.TermSizesAround(z, [.. Scale.AsSpan(0, n), Math.Max(Scale[n], Math.Abs(z[n]))]);
    }

    /// <summary>The unit of each variable.</summary>
    public double[] Scale { get; }

    /// <summary>The unit of each equation.</summary>
    public double[] Terms { get; }

    public double[] Residual(ReadOnlySpan<double> z) => PerTerm(field.Evaluate(z));

    /// <summary>[f_x f_p], by rows.</summary>
    public double[] Jacobian(ReadOnlySpan<double> z)
    {
        var all = new double[field.LinearizationLength];
        field.Linearize(z, all);
        return ScaleMatrix(all[n..]);
    }

    /// <summary>The Jacobian's derivative along a scaled direction.</summary>
    public double[] JacobianSlope(ReadOnlySpan<double> z, ReadOnlySpan<double> direction) =>
        ScaleMatrix(field.JacobianSlope(z, Unscale(direction)));

    /// <summary>The second derivatives of a weighted sum of the scaled equations.</summary>
    public double[] Hessian(ReadOnlySpan<double> z, ReadOnlySpan<double> weights)
    {
        double[] matrix = field.Hessian(z, PerTerm(weights.ToArray()));
        for (int i = 0; i <= n; i++)
        {
            for (int j = 0; j <= n; j++)
                matrix[i * (n + 1) + j] *= Scale[i] * Scale[j];
        }

        return matrix;
    }

    /// <summary>The second derivative on scaled directions.</summary>
    public double[] Bilinear(ReadOnlySpan<double> z, double[] u, double[] v) => PerTerm(field.Form(z, Unscale(u), Unscale(v)));

    /// <summary>A scaled direction in the user's units. One of n entries leaves the parameter still.</summary>
    public double[] Unscale(ReadOnlySpan<double> direction)
    {
        var v = new double[n + 1];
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

    private double[] ScaleMatrix(double[] jacobian)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= n; j++)
                jacobian[i * (n + 1) + j] *= Scale[j] / Terms[i];
        }

        return jacobian;
    }
}
