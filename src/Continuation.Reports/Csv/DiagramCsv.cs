namespace Continuation.Reports.Csv;

/// <summary>A diagram as tables: the samples of its branches, its special points, its extrema and what was observed.</summary>
internal static class DiagramCsv
{
    public static void WriteBranches(Diagram diagram, Stream stream)
    {
        using CsvWriter csv = new(stream);
        var (states, outputs) = (diagram.Subsystem.States.Keys, diagram.Subsystem.Outputs);
        string[] slopes = diagram.Options.Slopes ? Suffixed(states, "_slope") : [];
        csv.Headings(
            ["branch", "kind", "point", "stable", "period"],
            Declared(diagram),
            [
                .. Suffixed(states, "_min", "_max"), .. outputs, .. Suffixed(outputs, "_min", "_max"), .. slopes,
                "reachable", "spikes", .. LineColumns.Headings,
                .. Suffixed(diagram.Angles.Keys, "_winding"),
            ]);
        LineColumns lines = new();
        foreach (var branch in diagram.Branches)
        {
            foreach (var (k, sample) in branch.Samples.Index())
            {
                csv.Text(branch.Id, branch.Kind.Label(), sample.Point);
                csv.Flag(sample.Stable);
                Place(csv, sample);
                foreach (var values in new[] { sample.Min, sample.Max, sample.Outputs, sample.MinOutputs, sample.MaxOutputs })
                    csv.Numbers(values);
                for (int i = 0; i < slopes.Length; i++)
                    csv.Number(sample.Slopes.Count > 0 ? sample.Slopes[i] : double.NaN);
                csv.Flag(sample.Reachable);
                csv.Number(sample.Spikes ?? double.NaN);
                lines.Write(csv, branch, k);
                foreach (string angle in diagram.Angles.Keys)
                    csv.Number(sample.Period is null ? double.NaN : sample.Winding.GetValueOrDefault(angle));
                csv.EndRow();
            }
        }
    }

    public static void WritePoints(Diagram diagram, Stream stream)
    {
        using CsvWriter csv = new(stream);
        string[] coefficients = [.. diagram.Points.SelectMany(point => point.Coefficients.Keys).Distinct()];
        csv.Headings(
            ["id", "type", "kind", "criticality", "branches", "period"],
            Declared(diagram),
            ["error", .. coefficients, "reachable"]);
        foreach (var point in diagram.Points)
        {
            csv.Text(point.Id, point.Type.ToString(), point.Kind, point.Criticality, string.Join(' ', point.Branches));
            Place(csv, point.Solution);
            csv.Number(point.Error);
            foreach (string name in coefficients)
                csv.Number(point.Coefficients.TryGetValue(name, out double value) ? value : double.NaN);
            csv.Flag(point.Solution.Reachable);
            csv.EndRow();
        }
    }

    public static void WriteExtrema(Diagram diagram, Stream stream)
    {
        using CsvWriter csv = new(stream);
        csv.Headings(["branch", "of", "extremum", "stable"], Declared(diagram), []);
        foreach (var extremum in diagram.Extrema)
        {
            var at = extremum.Solution;
            csv.Text(at.Branch, extremum.State, extremum.Largest ? "max" : "min");
            csv.Flag(at.Stable);
            csv.Numbers(at.Parameters);
            csv.Numbers(at.State);
            csv.EndRow();
        }
    }

    public static void WriteObserved(Diagram diagram, Stream stream)
    {
        using CsvWriter csv = new(stream);
        var states = diagram.Subsystem.States.Keys;
        csv.Headings(
            ["kind", "low", "high", "period", "spikes", "exponent"],
            [diagram.Options.Vary[0].Name],
            Suffixed(states, "_min", "_max"));
        foreach (var seen in diagram.Observations)
        {
            csv.Text(seen.Kind.Label());
            foreach (double? value in new[] { seen.Low, seen.High, seen.Period, seen.Spikes, seen.Exponent })
                csv.Number(value ?? double.NaN);
            csv.Numbers(seen.Parameters);
            foreach (var extreme in new[] { seen.Min, seen.Max })
            {
                foreach (string state in states)
                    csv.Number(extreme.GetValueOrDefault(state, double.NaN));
            }

            csv.EndRow();
        }
    }

    public static void WriteIterates(Diagram diagram, Stream stream)
    {
        using CsvWriter csv = new(stream);
        csv.Headings([], Declared(diagram), [.. diagram.Subsystem.Outputs]);
        foreach (var orbit in diagram.Iterates)
        {
            foreach (var (state, outputs) in orbit.States.Zip(orbit.Outputs))
            {
                csv.Numbers(orbit.Parameters);
                csv.Numbers(state);
                csv.Numbers(outputs);
                csv.EndRow();
            }
        }
    }

    private static string[] Suffixed(IReadOnlyList<string> names, params string[] suffixes) =>
        [.. suffixes.SelectMany(suffix => names.Select(name => name + suffix))];

    private static void Place(CsvWriter csv, Solution solution)
    {
        csv.Number(solution.Period ?? double.NaN);
        csv.Numbers(solution.Parameters);
        csv.Numbers(solution.State);
    }

    public static IEnumerable<string> Declared(Diagram diagram) =>
        diagram.Options.Vary.Select(range => range.Name).Concat(diagram.Subsystem.States.Keys);
}
