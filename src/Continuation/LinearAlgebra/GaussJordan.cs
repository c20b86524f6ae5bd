using System.Runtime.Intrinsics;

namespace Continuation;

/// <summary>
/// Solves for several right-hand sides at once, in a matrix whose rows are padded as for <see cref="Householder"/>.
/// </summary>
internal static class GaussJordan
{
    /// <summary>Turns [A | B] into [· | A⁻¹B], with row pivoting. Returns the sign of det A, and 0 if A is singular.</summary>
    public static unsafe int Solve(Span<double> matrix, int rows, int stride)
    {
        int sign = 1;
        fixed (double* a = matrix[..(rows * stride)])
        {
            for (int k = 0; k < rows; k++)
            {
                double* pivot = a + k * stride, best = pivot;
                for (double* row = pivot + stride; row < a + rows * stride; row += stride)
                    best = Math.Abs(row[k]) > Math.Abs(best[k]) ? row : best;
                double inverse = 1 / best[k];
                if (!double.IsFinite(inverse))
                    return 0;
                sign = inverse < 0 == (best == pivot) ? -sign : sign;

                int first = (k + 1) & ~3;
                double displaced = pivot[k];
                for (int j = first; j < stride; j += 4)
                {
                    var scaled = Vector256.Load(best + j) * inverse;
                    Vector256.Load(pivot + j).Store(best + j);
                    scaled.Store(pivot + j);
                }

                best[k] = displaced;
                for (double* row = a; row < a + rows * stride; row += stride)
                {
                    if (row == pivot || row[k] == 0)
                        continue;
                    var factor = Vector256.Create(-row[k]);
                    for (int j = first; j < stride; j += 4)
                        Vector256.MultiplyAddEstimate(factor, Vector256.Load(pivot + j), Vector256.Load(row + j)).Store(row + j);
                }
            }
        }

        return sign;
    }
}
