using System.Text.Json;

namespace Continuation.Reports.Json;

/// <summary>A phase portrait as JSON.</summary>
internal static class PortraitJson
{
    public static void Write(Portrait portrait, Stream stream) =>
        ResultJson.Write(stream, "portrait", portrait.Warnings, portrait.Model, json =>
        {
            var options = portrait.Options;
            json.WriteStartObject("options");
            json.Domain(options);
            json.Optional("x", options.X);
            json.Optional("y", options.Y);
            json.Optional("z", options.Z);
            json.Ranges("window", options.Window);
            json.Objects("starts", options.Starts, (entry, start) => entry.Values("state", start));
            json.Optional("time", options.Time);
            json.WriteEndObject();
            json.Objects("equilibria", portrait.Equilibria, Equilibrium);
            json.Objects("cycles", portrait.Cycles, Cycle);
            json.Objects("separatrices", portrait.Separatrices, Separatrix);
            json.Objects("panels", portrait.Panels, Panel);
        });

    private static void Equilibrium(Utf8JsonWriter json, Equilibrium equilibrium)
    {
        json.Values("state", equilibrium.State);
        json.WriteBoolean("stable", equilibrium.Stable);
        json.WriteString("type", equilibrium.Type);
        EquilibriaJson.Spectrum(json, equilibrium);
    }

    private static void Cycle(Utf8JsonWriter json, Solution cycle)
    {
        json.Number("period", cycle.Period!.Value);
        json.WriteBoolean("stable", cycle.Stable);
        json.Optional("winding", cycle.Winding);
        json.Pairs("multipliers", cycle.Multipliers);
        json.Values("min", cycle.Min);
        json.Values("max", cycle.Max);
        Course(json, cycle.Course!);
    }

    private static void Separatrix(Utf8JsonWriter json, Separatrix separatrix)
    {
        json.WriteNumber("saddle", separatrix.Saddle);
        json.WriteBoolean("stable", separatrix.Stable);
        Course(json, separatrix.Course);
    }

    private static void Panel(Utf8JsonWriter json, PortraitPanel panel)
    {
        json.Ranges("window", panel.Window);
        if (panel.Field.Count > 0)
        {
            json.WriteStartObject("field");
            SimulationJson.Columns(json, "states", [.. panel.Field.Select(arrow => arrow.State)]);
            SimulationJson.Columns(json, "rates", [.. panel.Field.Select(arrow => arrow.Rate)]);
            json.WriteEndObject();
        }

        json.Objects("nullclines", panel.Nullclines, (entry, nullcline) =>
        {
            entry.WriteString("state", nullcline.State);
            SimulationJson.Columns(entry, "states", nullcline.Points);
        });
        json.Objects("orbits", panel.Orbits, Course);
    }

    private static void Course(Utf8JsonWriter json, Trajectory course)
    {
        json.Numbers("times", course.Times);
        SimulationJson.Columns(json, "states", course.States);
    }
}
