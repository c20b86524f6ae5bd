namespace Continuation.Reports.Csv;

/// <summary>
/// The columns that number a diagram's unbroken stable lines, and its unstable ones. A point at which stability changes ends a
/// line of each, so grouping by either column leaves no gap.
/// </summary>
internal sealed class LineColumns
{
    public static readonly string[] Headings = ["stable_line", "unstable_line"];

    private readonly int[] counts = new int[Headings.Length];

    /// <summary>Writes the cells of a sample. The samples must come in order.</summary>
    public void Write(CsvWriter csv, Branch branch, int sample)
    {
        var samples = branch.Samples;
        foreach (bool stable in (ReadOnlySpan<bool>)[true, false])
        {
            bool IsOfLine(int from, int to) =>
                from >= 0 && to < samples.Count && !(samples[to].Wraps && from < to)
                    && (samples[from].Stable || samples[to].Stable) == stable;
            bool arrives = IsOfLine(sample - 1, sample), leaves = IsOfLine(sample, samples.Count == 1 ? sample : sample + 1);
            ref int count = ref counts[stable ? 0 : 1];
            if (leaves && !arrives)
                count++;
            csv.Number(arrives || leaves ? count : double.NaN);
        }
    }
}
