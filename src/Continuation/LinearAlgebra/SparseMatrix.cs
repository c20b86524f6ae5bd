namespace Continuation.LinearAlgebra;

/// <summary>An entry of a matrix.</summary>
internal readonly record struct Entry(int Row, int Column, double Value);

/// <summary>A matrix as the list of the entries that need not be zero, row by row.</summary>
internal sealed record SparseMatrix(int Rows, int Columns, Entry[] Entries)
{
    /// <summary>The largest magnitude of an entry, or NaN if there is one.</summary>
    public double MaxNorm
    {
        get
        {
            double largest = 0;
            foreach (var entry in Entries)
                largest = Math.Max(largest, Math.Abs(entry.Value));
            return largest;
        }
    }

    /// <summary>From a square matrix that is stored by rows.</summary>
    public static SparseMatrix Of(ReadOnlySpan<double> dense, int n)
    {
        List<Entry> entries = [];
        for (int k = 0; k < n * n; k++)
        {
            if (dense[k] != 0)
                entries.Add(new(k / n, k % n, dense[k]));
        }

        return new(n, n, [.. entries]);
    }

    public double[] ToDense()
    {
        var dense = new double[Rows * Columns];
        foreach (var (row, column, value) in Entries)
            dense[row * Columns + column] = value;
        return dense;
    }

    /// <summary>The square part on the left.</summary>
    public SparseMatrix Square() => new(Rows, Rows, Array.FindAll(Entries, entry => entry.Column < Rows));

    /// <summary>The same places with other values.</summary>
    public SparseMatrix With(Func<Entry, double> value) =>
        this with { Entries = Array.ConvertAll(Entries, entry => entry with { Value = value(entry) }) };

    /// <summary>Ax, or Aᵀx. Entries that x lacks are 0.</summary>
    public double[] Times(ReadOnlySpan<double> x, bool transposed = false)
    {
        var product = new double[transposed ? Columns : Rows];
        foreach (var (row, column, value) in Entries)
        {
            var (to, from) = transposed ? (column, row) : (row, column);
            if (from < x.Length)
                product[to] += value * x[from];
        }

        return product;
    }
}
