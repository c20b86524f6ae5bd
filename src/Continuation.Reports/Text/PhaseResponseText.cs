using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text;

/// <summary>A summary of a phase response curve for people. The files hold the curve.</summary>
internal static class PhaseResponseText
{
    private const int MostRows = 40;

    public static void Write(PhaseResponse result, TextWriter text)
    {
        text.WriteLine($"{Caption(result.Model, result.Options)}: a stable cycle of period {Precise(result.Period)}");
        text.WriteLine(Printable($"Phase 0 is at {Values(result.State, Brief)}"));

        Table table = new($"The advance in time for a unit kick, over {Count(result.Phases.Count, "phase", "phases")}");
        table.Add("state", "least", "at phase", "greatest", "at phase");
        foreach (var (i, name) in result.State.Keys.Index().Take(MostRows))
        {
            var curve = result.Phases.Zip(result.Response, (phase, response) => (Phase: phase, Value: response[i])).ToList();
            var (least, greatest) = (curve.MinBy(each => each.Value), curve.MaxBy(each => each.Value));
            table.Add(name, Brief(least.Value), Brief(least.Phase), Brief(greatest.Value), Brief(greatest.Phase));
        }

        if (result.State.Count > MostRows)
            table.Note = $"and {result.State.Count - MostRows} more: see prc.csv";
        table.Write(text);
    }
}
