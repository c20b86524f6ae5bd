namespace Continuation.Reports;

/// <summary>Rows of text under a title, in aligned columns.</summary>
internal sealed class Table(string title)
{
    private readonly List<string[]> rows = [];

    /// <summary>Adds a row. All rows have the same number of cells.</summary>
    public void Add(params string[] cells) => rows.Add(cells);

    /// <summary>Writes the table after an empty line, unless it has no rows.</summary>
    public void Write(TextWriter text)
    {
        if (rows.Count == 0)
            return;
        var widths = new int[rows[0].Length];
        foreach (var row in rows)
        {
            for (int j = 0; j < row.Length; j++)
                widths[j] = Math.Max(widths[j], row[j].Length);
        }

        text.WriteLine();
        text.WriteLine(title);
        foreach (var row in rows)
            text.WriteLine(string.Concat(row.Select((cell, j) => "  " + (j == row.Length - 1 ? cell : cell.PadRight(widths[j])))).TrimEnd());
    }
}
