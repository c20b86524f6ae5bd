using Continuation.Reports.Text.Diagrams;
using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text;

/// <summary>A summary of a portrait for people. The files hold the curves.</summary>
internal static class PortraitText
{
    public static void Write(Portrait portrait, TextWriter text)
    {
        var options = portrait.Options;
        text.WriteLine(
            $"{Caption(portrait.Model, options)}: {EquilibriaText.Counted(portrait.Model, portrait.Equilibria.Count)}, "
            + $"{Count(portrait.Cycles.Count, "cycle", "cycles")}, {Count(portrait.Panels[0].Orbits.Count, "orbit", "orbits")}");

        Table rests = new(portrait.Model.IsMap ? "Fixed points" : "Equilibria"), cycles = new("Cycles"), windows = new("Window");
        foreach (var (index, rest) in portrait.Equilibria.Index())
            rests.Add($"E{index + 1}", rest.Type, Values(rest.State, Precise));
        foreach (var cycle in portrait.Cycles)
        {
            cycles.Add(cycle.Stable
                ? "stable"
                : "unstable", $"period {Digits(cycle.Period!.Value, "G9")}{SolutionText.Turns(cycle)}",
                $"multipliers {Spectrum(cycle.Multipliers)}");
        }

        foreach (var (index, panel) in portrait.Panels.Index())
        {
            var shown = options.Axes.SelectMany(axis => panel.Window.Where(side => side.Name == axis));
            windows.Add(
                [index == 0 ? "whole" : "zoom", .. shown.Select(side => $"{side.Name}={Brief(side.Low)}:{Brief(side.High)}")]);
        }

        foreach (var table in (Table[])[rests, cycles, windows])
            table.Write(text);
    }
}
