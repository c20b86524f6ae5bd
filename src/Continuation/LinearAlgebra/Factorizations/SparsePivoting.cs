namespace Continuation.LinearAlgebra.Factorizations;

/// <summary>
/// Finds the pivots and the pattern of a sparse LU by eliminating one column after another (Gilbert and Peierls 1988). The
/// diagonal is the pivot unless it is too small, since the order of the columns counts on that.
/// </summary>
internal sealed class SparsePivoting
{
    /// <summary>A pivot may be this share of the largest entry in its column.</summary>
    public const double Threshold = 0.02;

    /// <summary>
    /// A full row would fill the factors, so it is a pivot only if no other has an entry of this share of its row. Refinement mends
    /// the damage.
    /// </summary>
    public const double Usable = 1e-8;

    private readonly double[] x, weights;
    private readonly bool[] isFull;
    private readonly int[] marks, resume;

    // By step: the column of L in the matrix's own rows, and how many of its first rows a search must visit.
    private readonly int[][] lowerRows, upperRows;
    private readonly double[][] lowerValues;
    private readonly int[] searched;
    private readonly List<int> reached = [];
    private readonly Stack<int> path = [];

    /// <param name="order">The columns, in their order of elimination.</param>
    /// <param name="columns">The entries of each column.</param>
    /// <param name="weights">A factor on each row, where pivots are compared.</param>
    /// <param name="isFull">Which rows are full.</param>
    public SparsePivoting(int[] order, Func<int, ArraySegment<Entry>> columns, double[] weights, bool[] isFull)
    {
        int n = order.Length;
        (this.weights, this.isFull, x, resume, searched) = (weights, isFull, new double[n], new int[n], new int[n]);
        (marks, Steps) = (Vectors.Of(n, _ => -1), Vectors.Of(n, _ => -1));
        (lowerRows, upperRows, lowerValues) = (new int[n][], new int[n][], new double[n][]);
        for (int step = 0; step < n; step++)
            Eliminate(step, columns(order[step]), order[step]);
    }

    /// <summary>The step at which each row is the pivot's.</summary>
    public int[] Steps { get; }

    /// <summary>Room for the factors, whose rows are numbered by step.</summary>
    public (RunColumns Lower, RunColumns Upper) Factors() => (Renumbered(lowerRows), Renumbered(upperRows));

    private RunColumns Renumbered(int[][] columns)
    {
        foreach (int[] rows in columns)
        {
            foreach (ref int row in rows.AsSpan())
                row = Steps[row];
            Array.Sort(rows);
        }

        return new(columns);
    }

    private void Eliminate(int step, ArraySegment<Entry> column, int diagonal)
    {
        reached.Clear();
        foreach (var (row, _, value) in column)
        {
            Reach(row, step);
            x[row] += value;
        }

        reached.Reverse();
        upperRows[step] = [.. reached.FindAll(row => Steps[row] >= 0)];
        foreach (int row in upperRows[step])
        {
            var (rows, values, factor) = (lowerRows[Steps[row]], lowerValues[Steps[row]], x[row]);
            for (int k = 0; k < rows.Length; k++)
                x[rows[k]] -= factor * values[k];
        }

        var free = reached.FindAll(row => Steps[row] < 0);
        int pivot = Choose(free, diagonal);
        free.Remove(pivot);
        (Steps[pivot], lowerRows[step], searched[step]) = (step, [.. free], free.Count);
        lowerValues[step] = Array.ConvertAll(lowerRows[step], row => x[row] == 0 ? 0 : x[row] / x[pivot]);
        reached.ForEach(row => x[row] = 0);
        foreach (int row in upperRows[step])
            Prune(Steps[row], pivot);
    }

    /// <summary>A column with no entry left takes any row that is free, for a pivot of zero.</summary>
    private int Choose(List<int> free, int diagonal)
    {
        bool hasUsable = free.Exists(row => !isFull[row] && Math.Abs(x[row]) * weights[row] >= Usable);
        double Size(int row) => hasUsable && isFull[row] ? 0 : Math.Abs(x[row]) * weights[row];
        int best = free.Count > 0 ? free.MaxBy(Size) : Array.LastIndexOf(Steps, -1);
        return Steps[diagonal] < 0 && Size(diagonal) >= Threshold * Size(best) ? diagonal : best;
    }

    /// <summary>Adds the rows that an entry fills, each after all that it affects, by a depth-first search in L.</summary>
    private void Reach(int start, int step)
    {
        if (marks[start] == step)
            return;

        (marks[start], resume[start]) = (step, 0);
        for (path.Push(start); path.TryPeek(out int row);)
        {
            int k = resume[row], end = Steps[row] < 0 ? 0 : searched[Steps[row]];
            while (k < end && marks[lowerRows[Steps[row]][k]] == step)
                k++;
            resume[row] = k + 1;
            if (k >= end)
            {
                reached.Add(path.Pop());
                continue;
            }

            int next = lowerRows[Steps[row]][k];
            (marks[next], resume[next]) = (step, 0);
            path.Push(next);
        }
    }

    /// <summary>A column that holds the new pivot's row reaches its free rows through that (Eisenstat and Liu 1992).</summary>
    private void Prune(int earlier, int pivot)
    {
        var (rows, values) = (lowerRows[earlier], lowerValues[earlier]);
        if (searched[earlier] < rows.Length || !rows.AsSpan().Contains(pivot))
            return;

        int kept = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            if (Steps[rows[k]] < 0)
                continue;
            (rows[k], rows[kept], values[k], values[kept]) = (rows[kept], rows[k], values[kept], values[k]);
            kept++;
        }

        searched[earlier] = kept;
    }
}
