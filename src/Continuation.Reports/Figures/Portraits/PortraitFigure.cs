using Continuation.Models;
using Continuation.Reports.Figures.Layout;

namespace Continuation.Reports.Figures.Portraits;

/// <summary>A portrait as a figure: its whole window, and each zoom beside it.</summary>
internal static class PortraitFigure
{
    // The height that the main view would like, as a share of the width.
    private const double WideShape = 0.58, NarrowShape = 0.86;

    private const double Inset = 8;

    // A logarithmic axis whose window reaches zero spans at least this factor.
    private const double LeastLogSpan = 100;

    /// <summary>The checked names of the logarithmic axes.</summary>
    public static string[] Logarithmic(Portrait portrait, FigureOptions axes)
    {
        var window = Names.Windows(axes.Window, portrait.Coordinates, "state");
        string[] log = axes.Logarithmic(portrait.Options.Axes, window);
        var sides = portrait.Panels.SelectMany(panel => panel.Window);
        return sides.FirstOrDefault(side => side.High <= 0 && log.Contains(side.Name)) is { } bad
            ? throw new ModelException($"--log {bad.Name}: the portrait has no positive values of it.")
            : log;
    }

    public static void Draw(Sheet sheet, Portrait portrait, string[] log, Hidden hidden)
    {
        int[] states = Array.ConvertAll(portrait.Options.Axes, name => portrait.Coordinates.IndexOf(name));

        // A box needs half a page for its numbers and names.
        bool hasZooms = !hidden.Includes(Hidden.Zooms) && !(states.Length == 3 && sheet.IsNarrow);
        var slots =
            sheet.Slots(hasZooms ? portrait.Panels.Count - 1 : 0, (sheet.IsNarrow ? NarrowShape : WideShape) * sheet.Width);
        List<PortraitScene> scenes = [];
        foreach (var (panel, slot) in portrait.Panels.Zip(slots))
        {
            List<NamedValues> drawn =
                [.. panel.Orbits.Concat(portrait.Cycles.Select(cycle => cycle.Course!)).SelectMany(orbit => orbit.States)];
            var axes = Array.ConvertAll(states, i => Axis(panel.Window[i], log, drawn.Select(state => state[i])));
            Viewport view = states.Length == 3
                ? SolidViewport.Facing(axes, slot, drawn.Select(state => Array.ConvertAll(states, i => state[i])))
                : FlatViewport.Stack(slot, axes[0], [axes[1]], inset: Inset)[0];
            scenes.Add(new(portrait, panel, states, view, hidden));
        }

        if (scenes[0].View is FlatViewport whole)
            scenes[1..].ForEach(zoom => whole.DrawZoom(sheet, zoom.View.Axes));
        scenes.ForEach(scene => scene.Draw(sheet));
        scenes.ForEach(scene => scene.ExplainMarks(sheet.Legend));
        scenes.ForEach(scene => scene.ExplainLines(sheet));
    }

    /// <summary>A logarithmic axis starts where the orbits do, if the window reaches zero.</summary>
    private static Graduation Axis(Bounds side, string[] log, IEnumerable<double> values)
    {
        bool logarithmic = log.Contains(side.Name);
        double low = logarithmic && side.Low <= 0
            ? Math.Min(Graduation.Fit(side.Name, values, true).Low, side.High / LeastLogSpan)
            : side.Low;
        return new(side.Name, low, side.High, logarithmic);
    }
}
