using System.Runtime.InteropServices;

namespace Continuation.LinearAlgebra.Factorizations;

/// <summary>
/// Gaussian elimination of a list of entries. The order, the pivots and the pattern are kept from one matrix to the next for as
/// long as they serve, which along a curve is nearly always (Davis and Palamadai Natarajan 2010).
/// </summary>
internal sealed class SparseLu(List<Entry> entries, int size) : Factorization(size)
{
    // Pivots are kept until one is this far below the threshold by which they were chosen.
    private const double Leeway = 0.1;

    private readonly double[] x = new double[size], weights = new double[size];

    // The weights by step, and the same with 0 for the full rows.
    private readonly double[] weightsByStep = new double[size], sparseWeights = new double[size];

    // The entries as they were listed, their places when sorted by column, and where each column begins among those.
    private Entry[] listed = [], sorted = [];
    private int[] places = [], starts = [], order = [], steps = [];
    private bool[] isFull = [];
    private RunColumns? lower, upper;

    public override int PermutationSign => Sign(order) * Sign(steps);

    private int N => Pivots.Length;

    /// <summary>Whether so many entries are few enough to gain by this method: a tenth, beside two full lines.</summary>
    public static bool Suits(int count, int n) => count <= (long)n * n / 10 + 2 * n;

    public override void Factor()
    {
        var now = CollectionsMarshal.AsSpan(entries);
        if (!HasPatternOf(now))
            Analyze(now);
        Load(now);
        if (lower is not null && Refactor(isChecked: true))
            return;

        SparsePivoting pivoting = new(order, column => new(sorted, starts[column], starts[column + 1] - starts[column]), weights, isFull);
        (steps, (lower, upper)) = (pivoting.Steps, pivoting.Factors());
        Refactor(isChecked: false);
    }

    public override void Solve(Span<double> b)
    {
        double[]? residual = isFull.Contains(true) ? b.ToArray() : null;
        Substitute(b);
        if (residual is null)
            return;

        foreach (var (row, column, value) in sorted)
            residual[row] -= value * b[column];
        Substitute(residual);
        Vectors.AddScaled(b[..N], 1, residual);
    }

    private static int Sign(int[] permutation)
    {
        var seen = new bool[permutation.Length];
        int sign = 1;
        for (int first = 0; first < seen.Length; first++)
        {
            for (int i = first; !seen[i]; i = permutation[i])
                (seen[i], sign) = (true, i == first ? sign : -sign);
        }

        return sign;
    }

    private bool HasPatternOf(Span<Entry> now)
    {
        bool same = now.Length == listed.Length && order.Length > 0;
        for (int k = 0; same && k < now.Length; k++)
            same = now[k].Row == listed[k].Row && now[k].Column == listed[k].Column;
        return same;
    }

    private void Analyze(Span<Entry> now)
    {
        (listed, sorted, places, starts) = (now.ToArray(), new Entry[now.Length], new int[now.Length], new int[N + 1]);
        var rowCounts = new int[N];
        foreach (var (row, column, _) in now)
        {
            rowCounts[row]++;
            starts[column + 1]++;
        }

        for (int j = 0; j < N; j++)
            starts[j + 1] += starts[j];
        int[] next = [.. starts];
        for (int k = 0; k < now.Length; k++)
            places[k] = next[now[k].Column]++;
        isFull = Array.ConvertAll(rowCounts, count => MinimumDegree.IsFull(count, N));
        (order, lower) = (MinimumDegree.Order(N, now)!, null);
    }

    /// <summary>Takes the values, and weights each row by its largest.</summary>
    private void Load(Span<Entry> now)
    {
        Array.Clear(weights);
        for (int k = 0; k < now.Length; k++)
        {
            sorted[places[k]] = now[k];
            weights[now[k].Row] = double.MaxNative(weights[now[k].Row], Math.Abs(now[k].Value));
        }

        for (int i = 0; i < N; i++)
            weights[i] = 1 / Math.Max(weights[i], Vectors.Underflow);
    }

    /// <summary>Computes the factors in their pattern. If it is checked, it stops with false at a pivot that is too small.</summary>
    private bool Refactor(bool isChecked)
    {
        Array.Clear(x);
        for (int i = 0; i < N; i++)
            (weightsByStep[steps[i]], sparseWeights[steps[i]]) = (weights[i], isFull[i] ? 0 : weights[i]);
        for (int step = 0; step < N; step++)
        {
            for (int k = starts[order[step]]; k < starts[order[step] + 1]; k++)
                x[steps[sorted[k].Row]] += sorted[k].Value;
            upper!.TakeUpper(step, x, lower!);
            (Pivots[step], x[step]) = (x[step], 0);
            bool isUsable = Math.Abs(Pivots[step]) * sparseWeights[step] >= Leeway * SparsePivoting.Usable;
            double largest = lower!.TakeLower(step, x, Pivots[step], isUsable ? sparseWeights : weightsByStep);
            if (isChecked && !(Math.Abs(Pivots[step]) * weightsByStep[step] >= Leeway * SparsePivoting.Threshold * largest))
                return false;
        }

        return true;
    }

    private void Substitute(Span<double> b)
    {
        for (int i = 0; i < N; i++)
            x[steps[i]] = b[i];
        for (int step = 0; step < N; step++)
            lower!.Subtract(step, x[step], x);
        for (int step = N - 1; step >= 0; step--)
        {
            double value = x[step] / Pivots[step];
            upper!.Subtract(step, value, x);
            b[order[step]] = value;
        }
    }
}
