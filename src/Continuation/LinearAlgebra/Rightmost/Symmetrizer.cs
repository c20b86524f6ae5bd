namespace Continuation.LinearAlgebra.Rightmost;

/// <summary>Diagonal similarities that bring sparse matrices of one pattern nearer to symmetry, where their bounds are tight.</summary>
internal sealed class Symmetrizer
{
    private readonly int[] rowStarts;

    public Symmetrizer(SparseMatrix pattern)
    {
        var places = pattern.Entries.Index().ToDictionary(each => (each.Item.Row, each.Item.Column), each => each.Index);
        Mirrors = Array.ConvertAll(pattern.Entries, entry => places.GetValueOrDefault((entry.Column, entry.Row), -1));
        rowStarts = new int[pattern.Rows + 1];
        foreach (var entry in pattern.Entries)
            rowStarts[entry.Row + 1]++;
        for (int i = 0; i < pattern.Rows; i++)
            rowStarts[i + 1] += rowStarts[i];
    }

    /// <summary>For each entry, the place of that across the diagonal, or −1.</summary>
    public int[] Mirrors { get; }

    /// <summary>
    /// Of the matrix, the same in the given units, and the same balanced along a tree, the one with the least sum of squares. That
    /// is the nearest to normal (Henrici 1962).
    /// </summary>
    public SparseMatrix Best(SparseMatrix a, double[] units)
    {
        double[] logs = TreeLogs(a, units);
        SparseMatrix[] candidates =
        [
            a,
            a.With(entry => entry.Value * units[entry.Column] / units[entry.Row]),
            a.With(entry => entry.Value == 0 ? 0 : entry.Value * Math.Exp(logs[entry.Column] - logs[entry.Row])),
        ];
        return candidates.MinBy(each => each.Entries.Sum(entry => entry.Row == entry.Column ? 0 : entry.Value * entry.Value))!;
    }

    /// <summary>The logarithms of units that make |aᵢⱼ| = |aⱼᵢ| along the tree of the strongest two-way links (Prim 1957).</summary>
    private double[] TreeLogs(SparseMatrix a, double[] units)
    {
        var logs = Vectors.Of(a.Rows, _ => double.NaN);
        PriorityQueue<(int Node, double Log), double> links = new();
        for (int root = 0; root < a.Rows; root++)
        {
            for (links.Enqueue((root, Math.Log(units[root])), 0); links.TryDequeue(out var link, out _);)
            {
                if (!double.IsNaN(logs[link.Node]))
                    continue;
                logs[link.Node] = link.Log;
                for (int k = rowStarts[link.Node]; k < rowStarts[link.Node + 1]; k++)
                {
                    double forth = Math.Abs(a.Entries[k].Value), back = Mirrors[k] < 0 ? 0 : Math.Abs(a.Entries[Mirrors[k]].Value);
                    if (double.IsNaN(logs[a.Entries[k].Column]) && forth * back > 0)
                        links.Enqueue((a.Entries[k].Column, link.Log + Math.Log(back / forth) / 2), -forth * back);
                }
            }
        }

        return logs;
    }
}
