namespace Continuation;

/// <summary>
/// Solves Lₖuₖ + Rₖuₖ₊₁ + bₖp = rₖ around a ring of blocks, bordered by one dense row, by Householder reflections in time
/// linear in the blocks. Gaussian elimination can blow up on such systems. The border takes part in every reflection,
/// since in a canard the rest is singular without it; what it fills in is a multiple of itself, and is kept as one number.
/// </summary>
internal sealed class CyclicSolver(int m)
{
    // A panel's columns: this block's unknowns, the next block's, the first block's, then these four.
    private readonly int stride = Householder.Stride(3 * m + 4), parameter = 3 * m, tail = 3 * m + 1, sides = 3 * m + 2;
    private readonly double[] panel = new double[(2 * m + 1) * Householder.Stride(3 * m + 4)];
    private double[] blocks = [], eliminated = [];

    /// <summary>The sign of the last system's determinant, up to a factor that depends only on its size.</summary>
    public int Orientation { get; private set; }

    /// <summary>Makes room for the blocks, and clears them.</summary>
    public void Reset(int count)
    {
        if (blocks.Length < count * m * (2 * m + 2))
            (blocks, eliminated) = (new double[2 * count * m * (2 * m + 2)], new double[2 * count * m * stride]);
        Array.Clear(blocks, 0, count * m * (2 * m + 2));
    }

    /// <summary>Row i of block k: [L R b r].</summary>
    public Span<double> Row(int k, int i) => blocks.AsSpan((k * m + i) * (2 * m + 2), 2 * m + 2);

    /// <summary>
    /// Solves for <paramref name="step"/>, with border·step = 0, and for <paramref name="direction"/>, with every r zero and
    /// border·direction = 1. Each holds the blocks' unknowns from its start, and p at its end.
    /// </summary>
    public void Solve(int count, ReadOnlySpan<double> border, Span<double> step, Span<double> direction)
    {
        Array.Clear(panel);
        Orientation = 1;
        for (int i = 0; i < m; i++)
            Enter(Panel(i), Row(0, i), left: 2 * m, right: 0);
        var last = Panel(m);
        border[..m].CopyTo(last[(2 * m)..]);
        border.Slice(m, m).CopyTo(last);
        (last[parameter], last[tail], last[sides + 1]) = (border[^1], 1, 1);

        for (int k = 1; k < count; k++)
        {
            for (int i = 0; i <= m && k + 1 < count; i++)
                Vectors.AddScaled(Panel(i).Slice(m, m), Panel(i)[tail], border[((k + 1) * m)..]);
            for (int i = 0; i < m; i++)
                Enter(Panel(m + 1 + i), Row(k, i), left: 0, right: k + 1 < count ? m : 2 * m);
            Orientation *= Householder.Eliminate(panel, 2 * m + 1, stride, m);
            panel.AsSpan(0, m * stride).CopyTo(eliminated.AsSpan(k * m * stride));
            panel.AsSpan(m * stride, (m + 1) * stride).CopyTo(panel);
            for (int i = 0; i <= m; i++)
            {
                var row = Panel(i);
                for (int j = 0; j < m; j++)
                    (row[j], row[m + j]) = (row[m + j], 0);
            }
        }

        // What is left ties the first block to the parameter.
        for (int i = 0; i <= m; i++)
            Panel(i).Slice(2 * m, m + 1).CopyTo(Panel(i));
        Orientation *= Householder.Eliminate(panel, m + 1, stride, m + 1);
        Substitute(count, border, sides, step);
        Substitute(count, border, sides + 1, direction);
    }

    private Span<double> Panel(int row) => panel.AsSpan(row * stride, stride);

    private void Enter(Span<double> row, ReadOnlySpan<double> block, int left, int right)
    {
        row.Clear();
        for (int j = 0; j < m; j++)
            (row[left + j], row[right + j]) = (block[j], block[m + j]);
        (row[parameter], row[sides]) = (block[2 * m], block[2 * m + 1]);
    }

    private void Substitute(int count, ReadOnlySpan<double> border, int side, Span<double> u)
    {
        double p = u[^1] = Panel(m)[side] / Panel(m)[m], beyond = 0;
        for (int i = m - 1; i >= 0; i--)
            u[i] = (Panel(i)[side] - Panel(i)[m] * p - Vectors.Dot(u[(i + 1)..m], Panel(i)[(i + 1)..])) / Panel(i)[i];

        for (int k = count - 1; k > 0; k--)
        {
            Span<double> own = u.Slice(k * m, m), next = u.Slice((k + 1) % count * m, m);
            for (int i = m - 1; i >= 0; i--)
            {
                var row = eliminated.AsSpan((k * m + i) * stride, stride);
                double sum = row[side] - row[parameter] * p - row[tail] * beyond;
                for (int j = 0; j < m; j++)
                    sum -= row[m + j] * next[j] + row[2 * m + j] * u[j];
                for (int j = i + 1; j < m; j++)
                    sum -= row[j] * own[j];
                own[i] = sum / row[i];
            }

            beyond += k + 1 < count ? Vectors.Dot(next, border[((k + 1) * m)..]) : 0;
        }
    }
}
