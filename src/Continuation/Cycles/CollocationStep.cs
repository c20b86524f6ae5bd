namespace Continuation;

/// <summary>
/// The linearised collocation equations of one step, Σⱼ Dᵢⱼ (Yⱼ − x) = h f(Yᵢ), solved for the change of the stages Y with
/// that of x, log h and p, and for the change that removes the residual.
/// </summary>
internal sealed class CollocationStep
{
    private readonly VectorField field;
    private readonly Collocation method;
    private readonly int n, rows, stride;
    private readonly double[] matrix, z, linearization;

    public CollocationStep(VectorField field, Collocation method)
    {
        (this.field, this.method, n, rows) = (field, method, field.Size, method.Stages * field.Size);
        stride = Householder.Stride(rows + n + 3);
        (matrix, z, linearization) = (new double[rows * stride], new double[n + 1], new double[field.LinearizationLength]);
    }

    /// <summary>∫ trace f_x dt over the step.</summary>
    public double Divergence { get; private set; }

    /// <summary>The sign of the equations' determinant.</summary>
    public int Orientation { get; private set; }

    /// <summary>How a stage's state changes, in the columns of <see cref="Propagator.Map"/>.</summary>
    public ReadOnlySpan<double> Response(int stage, int state) => matrix.AsSpan((stage * n + state) * stride + rows, n + 3);

    public bool Solve(ReadOnlySpan<double> x, ReadOnlySpan<double> stages, double h, double p, double[] unit)
    {
        Array.Clear(matrix);
        (z[n], Divergence) = (p, 0);
        for (int s = 0; s < method.Stages; s++)
        {
            stages.Slice(s * n, n).CopyTo(z);
            if (!field.Linearize(z, linearization))
                return false;
            var slopes = method.Slopes.AsSpan(s * (method.Stages + 1), method.Stages + 1);
            for (int i = 0; i < n; i++)
            {
                // Rows are scaled for pivoting; the columns need not be.
                Span<double> row = matrix.AsSpan((s * n + i) * stride, stride);
                Span<double> jacobian = linearization.AsSpan(n + i * (n + 1), n + 1);
                double size = unit[i], defect = h * linearization[i];
                for (int j = 0; j < n; j++)
                    size = double.MaxNative(size, Math.Abs(h * jacobian[j]) * unit[j]);
                double factor = 1 / size;
                for (int j = 0; j < n; j++)
                    row[s * n + j] = -factor * h * jacobian[j];
                for (int other = 0; other < method.Stages; other++)
                {
                    row[other * n + i] += factor * slopes[other + 1];
                    defect -= slopes[other + 1] * (stages[other * n + i] - x[i]);
                }

                row[rows + i] = -factor * slopes[0];
                row[rows + n] = factor * h * linearization[i];
                row[rows + n + 1] = factor * h * jacobian[n];
                row[rows + n + 2] = factor * defect;
                Divergence += h * method.Quadrature[s] * jacobian[i];
            }
        }

        return (Orientation = GaussJordan.Solve(matrix, rows, stride)) != 0;
    }

    /// <summary>The same for the state at the end of the step.</summary>
    public void EndResponse(Span<double> map)
    {
        map.Clear();
        for (int i = 0; i < n; i++)
        {
            map[i * (n + 3) + i] = method.AtEnd[0];
            for (int s = 0; s < method.Stages; s++)
                Vectors.AddScaled(map.Slice(i * (n + 3), n + 3), method.AtEnd[s + 1], Response(s, i));
        }
    }
}
