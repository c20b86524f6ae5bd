using Continuation.Equilibria;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Loci;

/// <summary>
/// An isolated point at which [f_x f_p f_q] loses rank, so that the equilibria over the plane are no smooth surface. The
/// equations of a fold curve are singular there, but those of Moore (1980) are regular:
/// f + μw₀ = 0, wᵀ[f_x f_p f_q] = 0 and w₀ᵀw = 1.
/// </summary>
internal static class SingularPoint
{
    /// <summary>How far away it is sought, in scaled variables. Rounding stops a curve a hundred times nearer.</summary>
    public const double Reach = 1e-3;

    // From so near, Newton's method needs few steps if it converges at all.
    private const int MostIterations = 8;

    // Newton's method has converged with a step this small, and a larger μ leaves f too far from zero.
    private const double Tolerance = 1e-12;

    // Moore's system is singular on a curve of branch points. It counts as such below this ratio of its singular values.
    private const double Isolated = 1e-7;

    /// <summary>The one beside a point of a fold curve, and its scaled error. Null if there is none.</summary>
    public static (double[] Point, double Error)? Near(Problem problem, LocusPoint near)
    {
        int n = problem.Size, m = problem.Field.Width, size = m + n + 1;
        double[] z = [.. near.Variables];
        var scaled = new ScaledSystem(problem, z);

        // The left null vector is for equations in the units of their states, and here they are in those of their terms.
        double[] border = Vectors.Of(n, i => near.Left[0][i] * scaled.Terms[i] / scaled.Scale[i]);
        Vectors.Scale(border, 1 / Vectors.Norm(border));
        double[] w = [.. border];
        var solver = new LinearSolver(size);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            // The unknowns are the steps of z, and the new w and μ themselves.
            double[] matrix = Jacobian(scaled, z, w, border);
            double[] solution = [.. new double[m], .. Vectors.Negated(scaled.Residual(z)), 1];
            solver.Load(matrix);
            if (!solver.Factor())
                return null;
            solver.Solve(solution);
            double[] step = solution[..m];
            w = solution[m..^1];
            double mu = solution[^1];

            Vectors.AddScaled(z, 1, scaled.Unscale(step));
            if (!(problem.Scaling.Distance(z, near.Variables) < Reach))
                return null;
            double error = Vectors.MaxNorm(step);
            if (error < Tolerance)
            {
                double[] values = Spectrum.SingularValues(matrix, size, size).Values;
                bool found = Math.Abs(mu) < Tolerance && values[^1] > Isolated * values[0];
                return found ? (z, error + Vectors.Epsilon * values[0] / values[^1]) : null;
            }
        }

        return null;
    }

    /// <summary>The symmetric matrix [H Jᵀ 0; J 0 w₀; 0 w₀ᵀ 0], where J is [f_x f_p f_q] and H is the Hessian of wᵀf.</summary>
    private static double[] Jacobian(ScaledSystem scaled, double[] z, double[] w, double[] border)
    {
        int n = w.Length, m = z.Length, size = m + n + 1;
        double[] jacobian = scaled.Jacobian(z).ToDense(), hessian = scaled.Hessian(z, w).ToDense(), matrix = new double[size * size];
        void SetBoth(int i, int j, double value) => matrix[i * size + j] = matrix[j * size + i] = value;
        for (int j = 0; j < m; j++)
            hessian.AsSpan(j * m, m).CopyTo(matrix.AsSpan(j * size));
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < m; j++)
                SetBoth(m + i, j, jacobian[i * m + j]);
            SetBoth(m + i, size - 1, border[i]);
        }

        return matrix;
    }
}
