namespace Continuation.Reports;

/// <summary>A diagram as two tables: a row for each sample of each branch, and a row for each special point.</summary>
internal static class DiagramCsv
{
    public static void WriteBranches(Diagram diagram, Stream stream)
    {
        using CsvWriter csv = new(stream);
        static string[] Extremes(IReadOnlyList<string> names) => [.. names.Select(name => name + "_min"), .. names.Select(name => name + "_max")];
        csv.Headings(
            ["branch", "kind", "point", "stable", "period"],
            Declared(diagram),
            [.. Extremes(diagram.Model.States.Keys), .. diagram.Model.Outputs, .. Extremes(diagram.Model.Outputs)]);
        foreach (var branch in diagram.Branches)
        {
            foreach (var sample in branch.Samples)
            {
                csv.Text(branch.Id, branch.Kind.Label(), sample.Point, sample.Stable ? "true" : "false");
                Place(csv, sample);
                foreach (var values in new[] { sample.Min, sample.Max, sample.Outputs, sample.MinOutputs, sample.MaxOutputs })
                    csv.Numbers(values);
                csv.EndRow();
            }
        }
    }

    public static void WritePoints(Diagram diagram, Stream stream)
    {
        using CsvWriter csv = new(stream);
        string[] coefficients = [.. diagram.Points.SelectMany(point => point.Coefficients.Keys).Distinct()];
        csv.Headings(["id", "type", "kind", "criticality", "branches", "period"], Declared(diagram), ["error", .. coefficients]);
        foreach (var point in diagram.Points)
        {
            csv.Text(point.Id, point.Type.ToString(), point.Kind, point.Criticality, string.Join(' ', point.Branches));
            Place(csv, point.Solution);
            csv.Number(point.Error);
            foreach (string name in coefficients)
                csv.Number(point.Coefficients.TryGetValue(name, out double value) ? value : double.NaN);
            csv.EndRow();
        }
    }

    private static void Place(CsvWriter csv, Solution solution)
    {
        csv.Number(solution.Period ?? double.NaN);
        csv.Numbers(solution.Parameters);
        csv.Numbers(solution.State);
    }

    private static IEnumerable<string> Declared(Diagram diagram) =>
        diagram.Options.Vary.Select(range => range.Name).Concat(diagram.Model.States.Keys);
}
