using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text;

/// <summary>A summary of a sweep for people. The files hold the cells.</summary>
internal static class SweepText
{
    private const int MostStretches = 40;

    public static void Write(Sweep sweep, TextWriter text)
    {
        var options = sweep.Options;
        string grid = string.Join(
            ", ", options.Vary.Select(axis => $"{axis.Name} from {Precise(axis.Low)} to {Precise(axis.High)}"));
        string share = options.Shard is var (index, count) ? $"shard {index}/{count}, {sweep.Count} of " : "";
        text.WriteLine($"{Caption(sweep.Model, options)}, {Printable(grid)}: {share}{sweep.Plan.Grid.Count} cells, "
            + $"observed from t = {Precise(options.Transient!.Value)} to {Precise(options.Time!.Value)}"
            + (sweep.Plan.Strobe is null ? "" : ", once in each period of the forcing"));

        Table outcomes = new("Outcomes");
        foreach (var outcome in Enum.GetValues<Outcome>().Where(outcome => sweep.Counts[(int)outcome] > 0))
            outcomes.Add(outcome.Label(), $"{sweep.Counts[(int)outcome]}");
        outcomes.Write(text);
        Table basins = new("Basins");
        foreach (var basin in sweep.Basins)
            basins.Add(basin.Id, BasinText.Share(basin.Share), BasinText.Describe(sweep, basin));
        basins.Write(text);
        if (options.Vary is [var only])
            Stretches(sweep, only.Name).Write(text);
    }

    private static Table Stretches(Sweep sweep, string name)
    {
        (Outcome, int, Basin?) Kind(SweepCell cell) => (cell.Outcome, cell.Loops, sweep.BasinOf(cell));
        List<(SweepCell First, SweepCell Last)> stretches = [];
        foreach (var cell in sweep.Cells.TakeWhile(_ => stretches.Count <= MostStretches))
        {
            if (stretches is [.., var (first, _)] && Kind(first) == Kind(cell))
                stretches[^1] = (first, cell);
            else
                stretches.Add((cell, cell));
        }

        Table table = new($"Along {name}");
        foreach (var (first, last) in stretches.Take(MostStretches))
        {
            string Span(Func<SweepCell, double> value) =>
                Brief(value(first)) + (Brief(value(first)) == Brief(value(last)) ? "" : $" to {Brief(value(last))}");
            table.Add(
                Span(cell => cell.Parameters[0]),
                sweep.BasinOf(first) is { } basin ? $"{first.Outcome.Label()} {basin.Id}"
                    : first.Outcome != Outcome.Cycle ? first.Outcome.Label()
                    : sweep.Model.IsMap ? $"cycle of period {first.Loops}"
                : sweep.Plan.IsSampled ? $"cycle of {Count(first.Loops, "period", "periods")} of the forcing"
                : $"cycle with {Count(first.Loops, "loop", "loops")}, period {Span(cell => cell.Period!.Value)}");
        }

        if (stretches.Count > MostStretches)
            table.Add($"from {Brief(stretches[^1].First.Parameters[0])}", "see the figure and the files");
        return table;
    }
}
