namespace Continuation.Reports.Csv;

/// <summary>The equilibria and curves of a portrait as one table, with a row for each point.</summary>
internal static class PortraitCsv
{
    public static void Write(Portrait portrait, Stream stream)
    {
        using CsvWriter csv = new(stream);
        csv.Headings(["curve", "kind", "type", "panel", "t"], portrait.Coordinates, []);
        int curves = 0;
        foreach (var rest in portrait.Equilibria)
            Rows("equilibrium", rest.Type, null, null, [rest.State]);
        foreach (var cycle in portrait.Cycles)
            Rows("cycle", cycle.Stable ? "stable" : "unstable", null, cycle.Course!.Times, cycle.Course.States);
        foreach (var half in portrait.Separatrices)
            Rows("separatrix", half.Stable ? "stable" : "unstable", null, half.Course.Times, half.Course.States);
        foreach (var (index, panel) in portrait.Panels.Index())
        {
            foreach (var line in panel.Nullclines)
                Rows("nullcline", line.State, index + 1, null, line.Points);
            foreach (var orbit in panel.Orbits)
                Rows("orbit", "", index + 1, orbit.Times, orbit.States);
        }

        void Rows(string kind, string type, int? panel, IReadOnlyList<double>? times, IReadOnlyList<NamedValues> states)
        {
            curves++;
            for (int k = 0; k < states.Count; k++)
            {
                csv.Number(curves);
                csv.Text(kind, type);
                csv.Number(panel ?? double.NaN);
                csv.Number(times?[k] ?? double.NaN);
                csv.Numbers(states[k]);
                csv.EndRow();
            }
        }
    }
}
