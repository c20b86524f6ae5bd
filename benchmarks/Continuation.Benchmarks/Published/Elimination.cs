namespace Continuation.Benchmarks;

/// <summary>Solves (I − hJ)x = b by Gaussian elimination with row exchanges, without the engine's linear algebra.</summary>
internal sealed class Elimination(int size)
{
    private readonly double[][] rows = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
    private readonly int[] pivots = new int[size];

    public void Factor(double[][] jacobian, double step)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                rows[i][j] = (i == j ? 1 : 0) - step * jacobian[i][j];
        }

        for (int k = 0; k < size; k++)
        {
            int best = k;
            for (int i = k + 1; i < size; i++)
                best = Math.Abs(rows[i][k]) > Math.Abs(rows[best][k]) ? i : best;
            (pivots[k], rows[k], rows[best]) = (best, rows[best], rows[k]);
            double[] pivot = rows[k];
            for (int i = k + 1; i < size; i++)
            {
                double[] row = rows[i];
                double factor = row[k] /= pivot[k];
                for (int j = k + 1; factor != 0 && j < size; j++)
                    row[j] -= factor * pivot[j];
            }
        }
    }

    /// <summary>Replaces b by x.</summary>
    public void Solve(double[] vector)
    {
        for (int i = 0; i < size; i++)
            (vector[i], vector[pivots[i]]) = (vector[pivots[i]], vector[i]);
        for (int i = 0; i < size; i++)
            vector[i] -= Dot(rows[i], vector, 0, i);
        for (int i = size - 1; i >= 0; i--)
            vector[i] = (vector[i] - Dot(rows[i], vector, i + 1, size)) / rows[i][i];
    }

    private static double Dot(double[] row, double[] vector, int from, int to)
    {
        double sum = 0;
        for (int j = from; j < to; j++)
            sum += row[j] * vector[j];
        return sum;
    }
}
