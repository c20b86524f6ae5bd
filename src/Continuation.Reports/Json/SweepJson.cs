using System.Text.Json;

namespace Continuation.Reports.Json;

/// <summary>A sweep as JSON, written a cell at a time.</summary>
internal static class SweepJson
{
    // A page stays quick with about so many numbers, and a screen has no room for more values of one axis.
    private const int NumbersOnPage = 400_000, MostOnAxis = 1000;

    // About how many numbers a cell has. Along one axis, each state also lists its maxima.
    private const int NumbersOfCell = 6, NumbersOfState = 3, NumbersOfStateWithPeaks = 100;

    public static void Write(Sweep sweep, Stream stream) => Write(sweep, sweep.Cells, stream);

    /// <summary>For the page: with every so many values of each axis.</summary>
    public static void WriteThinned(Sweep sweep, Stream stream)
    {
        var axes = sweep.Options.Vary;
        int ofState = axes.Count == 1 ? NumbersOfStateWithPeaks : NumbersOfState;
        int ofCell = sweep.Model.States.Count * ofState + sweep.Model.Outputs.Count * NumbersOfState + NumbersOfCell;
        double room = (double)NumbersOnPage / ofCell;

        // A short axis is kept whole, and leaves the more room for the others.
        var strides = new int[axes.Count];
        foreach (var (done, k) in Enumerable.Range(0, axes.Count).OrderBy(k => axes[k].Count).Index())
        {
            strides[k] = (int)Math.Ceiling(axes[k].Count / Math.Clamp(Math.Pow(room, 1.0 / (axes.Count - done)), 1, MostOnAxis));
            room /= Math.Ceiling((double)axes[k].Count / strides[k]);
        }

        bool Kept(long cell) => sweep.Plan.Indices(cell).Zip(strides).All(pair => pair.First % pair.Second == 0);
        Write(sweep, sweep.Numbered.Where(each => Kept(each.Index)).Select(each => each.Cell), stream);
    }

    private static void Write(Sweep sweep, IEnumerable<SweepCell> cells, Stream stream) =>
        ResultJson.Write(stream, "sweep", sweep.Warnings, sweep.Model, json =>
        {
            var options = sweep.Options;
            json.WriteStartObject("options");
            json.Integration(options);
            json.Optional("transient", options.Transient);
            json.WriteBoolean("lyapunov", options.Lyapunov);
            json.Optional("period", options.Period);
            if (sweep.Plan.IsSampled)
                json.WriteBoolean("sampled", true);
            json.Ranges("vary", [.. options.Vary.Select(axis => new Bounds(axis.Name, axis.Low, axis.High))]);
            json.Values("counts", options.Vary.ToDictionary(axis => axis.Name, axis => (double)axis.Count));
            json.Strings("logarithmic", [.. options.Vary.Where(axis => axis.Logarithmic).Select(axis => axis.Name)]);
            if (options.Shard is var (index, count))
                json.Numbers("shard", [index, count]);
            json.WriteEndObject();
            json.Values(
                "outcomes", Enum.GetValues<Outcome>().ToDictionary(Labels.Label, each => (double)sweep.Counts[(int)each]));
            if (sweep.Basins.Count > 0)
                json.Objects("basins", sweep.Basins, Basin);
            json.Objects("cells", cells, (entry, cell) => Cell(entry, cell, sweep.BasinOf(cell)));
        });

    private static void Basin(Utf8JsonWriter json, Basin basin)
    {
        json.WriteString("id", basin.Id);
        json.WriteNumber("count", basin.Count);
        json.Number("share", basin.Share);
        json.WriteString("outcome", basin.Example.Outcome.Label());
        json.Values("min", basin.Example.Min);
        json.Values("max", basin.Example.Max);
        json.Optional("period", basin.Example.Period);
    }

    private static void Cell(Utf8JsonWriter json, SweepCell cell, Basin? basin)
    {
        json.Values("parameters", cell.Parameters);
        json.WriteString("outcome", cell.Outcome.Label());
        json.Values("final", cell.Final);
        json.Values("min", cell.Min);
        json.Values("max", cell.Max);
        json.Optional("outputs", cell.Outputs);
        json.Optional("minOutputs", cell.MinOutputs);
        json.Optional("maxOutputs", cell.MaxOutputs);
        if (basin is not null)
            json.WriteString("basin", basin.Id);
        json.Optional("period", cell.Period);
        json.Optional("loops", cell.Loops > 0 ? cell.Loops : null);
        json.Optional("lyapunov", cell.Lyapunov);
        json.Optional("stopped", cell.Stopped);
        if (cell.Stiff)
            json.WriteBoolean("stiff", true);
        if (cell.Peaks.Count == 0)
            return;
        json.WriteStartObject("peaks");
        for (int i = 0; i < cell.Peaks.Count; i++)
            json.Numbers(cell.Final.Keys[i], cell.Peaks[i]);
        json.WriteEndObject();
    }
}
