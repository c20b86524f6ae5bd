using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Text;
using OxyPlot;

namespace Continuation.Reports.Figures.Portraits;

/// <summary>
/// The lines and marks of portraits and series. Dashes, weights and shapes repeat what Okabe and Ito's colours say.
/// </summary>
internal static class PortraitStyle
{
    // Dark and light alternate. The two counts have no common factor, so thirty starts all differ.
    private static readonly OxyColor[] Colours =
        [Palette.Blue, Palette.Orange, Palette.Green, Palette.Purple, Palette.Vermilion, Palette.Sky];
    private static readonly double[]?[] Dashes = [null, [6, 2.5], [2, 2], [8, 2.5, 2, 2.5], [13, 4]];

    public static Style Field { get; } = new("direction field", OxyColor.FromRgb(190, 190, 190), 0.8, null);

    /// <summary>The line of one of a panel's orbits.</summary>
    public static Style Orbit(Portrait portrait, PortraitPanel panel, int index)
    {
        bool given = portrait.Options.Starts.Count > 0;

        // In the plane the colours are taken, and orbits cannot cross, so their starts tell them apart.
        if (panel.Field.Count > 0 || (portrait.Model.IsMap && !given))
            return new("orbit", OxyColor.FromRgb(95, 95, 95), given ? 1.3 : 0.9, null);
        return given ? Start(panel.Orbits, index) : Start(panel.Orbits, 0) with { Meaning = "orbit", Thickness = 1 };
    }

    public static Style Cycle(bool stable) =>
        stable ? new("stable cycle", Style.Ink, 2.4, null) : new("unstable cycle", Style.Ink, 2, [5, 3]);

    public static Style Separatrix(bool stable) => stable
        ? new("stable manifold", Palette.Vermilion, 1.6, [8, 2.5, 2, 2.5])
        : new("unstable manifold", Palette.Blue, 1.6, null);

    /// <summary>Broad and pale, so that a separatrix along one is still seen.</summary>
    public static Style Nullcline(Portrait portrait, PortraitPanel panel, string state)
    {
        string meaning =
            !portrait.IsCobweb ? $"{state}′ = 0" : state == portrait.Coordinates[0] ? "diagonal" : "graph of the map";
        return state == panel.Nullclines[0].State
            ? new(meaning, OxyColor.FromRgb(240, 190, 80), 3.6, null)
            : new(meaning, OxyColor.FromRgb(125, 200, 240), 3.6, [11, 4]);
    }

    /// <summary>The line of one of several starts, named by the states in which it differs from the others.</summary>
    public static Style Start(IReadOnlyList<Trajectory> all, int index)
    {
        const int MostValues = 4;
        var start = all[index].States[0];
        int[] told = [.. Enumerable.Range(0, start.Count)
            .Where(i => start.Count <= MostValues || all.Count == 1 || all.Any(other => other.States[0][i] != start[i]))];
        string values = string.Join(", ", told.Take(MostValues)
            .Select(i => $"{start.Keys[i]} = {Format.Brief(start[i]).Replace('-', '−')}"));
        string number = $"start {index + 1}";
        string meaning = told.Length switch
        {
            0 => number,
            > MostValues => $"{number}: {values}, …",
            _ => $"from {values}",
        };
        return new(meaning, Colours[index % Colours.Length], 1.4, Dashes[index % Dashes.Length]);
    }

    /// <summary>For a line that winds so tightly that weight would blur it, and dashes make a moiré.</summary>
    public static Style Fine(this Style style) => style with { Dashes = null, Thickness = 0.9 };

    public static void DrawStart(Picture canvas, ScreenPoint at, OxyColor colour) =>
        canvas.Rectangle(new(at.X - 3, at.Y - 3, 6, 6), colour, new(Style.Paper, 0.6));

    public static void DrawArrowhead(Picture canvas, ScreenPoint at, ScreenVector heading, OxyColor colour, double length)
    {
        heading.Normalize();
        ScreenVector along = heading * (length / 2), across = new(-0.7 * along.Y, 0.7 * along.X);
        ScreenPoint[] dart = [at + along, at - along + across, at - (along * 0.55), at - along - across];
        canvas.Polygon(dart, colour);
    }

    public static void DrawFieldArrow(Picture canvas, ScreenPoint at, ScreenVector heading)
    {
        heading.Normalize();
        Field.Draw(canvas, [at - (heading * 5), at + (heading * 3)]);
        DrawArrowhead(canvas, at + (heading * 3), heading, Field.Colour, 4.5);
    }
}
