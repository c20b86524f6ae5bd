namespace Continuation.Reports.Csv;

/// <summary>A phase response curve as one table, with a row for each phase.</summary>
internal static class PhaseResponseCsv
{
    public static void Write(PhaseResponse result, Stream stream)
    {
        using CsvWriter csv = new(stream);
        csv.Headings(["phase", "t"], result.State.Keys, [.. result.State.Keys.Select(name => $"Z_{name}")]);
        foreach (var (k, phase) in result.Phases.Index())
        {
            csv.Number(phase);
            csv.Number(phase * result.Period);
            csv.Numbers(result.States[k]);
            csv.Numbers(result.Response[k]);
            csv.EndRow();
        }
    }
}
