using System.Text.Json;
using Continuation.Reports.Figures;
using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Diagrams;
using Continuation.Reports.Figures.Layout;
using Continuation.Reports.Figures.Lettering;
using Continuation.Reports.Figures.Points;
using Continuation.Reports.Figures.Portraits;
using Continuation.Reports.Figures.Sweeps;
using Continuation.Reports.Json;
using OxyPlot;

namespace Continuation.Reports.Page;

/// <summary>
/// How a result is to be drawn, as the object <c>drawing</c> of the page's scripts. It is taken from the code of the
/// figures, so that the two agree. Its lists run parallel to those of the result's JSON, or index them.
/// </summary>
/// <param name="Model">Whose names are on the axes.</param>
/// <param name="Options">The user's labels.</param>
/// <param name="Members">Writes the members that belong to one kind of result.</param>
internal sealed record Drawing(Model Model, FigureOptions Options, Action<Utf8JsonWriter> Members)
{
    // The page does not know a line's length in pixels, so one with more samples than this counts as tightly wound.
    private const int ManySamples = 10_000;

    /// <summary>Writes what every page needs, then the members for one kind of result.</summary>
    public void Write(Stream stream)
    {
        using Utf8JsonWriter json = new(stream);
        json.WriteStartObject();
        json.WriteString("font", Style.FontFamily);
        json.WriteBoolean("isMap", Model.IsMap);
        json.Number("labelSize", Style.LabelSize);
        json.Number("titleSize", Style.TitleSize);
        Colours(json);
        json.Line("stableCycle", BranchStyle.StableCycle);
        json.Line("unstableCycle", BranchStyle.UnstableCycle);
        json.Marker("criticalMarker", Palette.Yellow, PointMark.Radius, PointMark.Outline);
        Nomenclature names = new(Model, Options.Labels);
        json.WriteStartObject("names");
        foreach (string name in Model.Quantities)
            json.Phrase(name, names.Of(name));
        json.WriteEndObject();
        LabelRules(json);
        Members(json);
        json.WriteEndObject();
    }

    public static void Of(Utf8JsonWriter json, IEnumerable<Equilibrium> equilibria)
    {
        json.WriteStartObject("equilibriumMarkers");
        foreach (string type in equilibria.Select(equilibrium => equilibrium.Type).Distinct())
            json.Marker(type, EquilibriumMark.Of(type));
        json.WriteEndObject();
    }

    public static void Of(Utf8JsonWriter json, Simulation simulation)
    {
        var all = simulation.Trajectories;
        var styles = all.Select((trajectory, k) =>
            trajectory.Times.Count > ManySamples ? PortraitStyle.Start(all, k).Fine() : PortraitStyle.Start(all, k));
        json.Objects("trajectories", styles, PlotlyStyle.Line);
    }

    public static void Of(Utf8JsonWriter json, Portrait portrait)
    {
        Of(json, portrait.Equilibria);
        json.Line("field", PortraitStyle.Field);
        json.Objects("cycles", portrait.Cycles.Select(cycle => PortraitStyle.Cycle(cycle.Stable)), PlotlyStyle.Line);
        json.Objects(
            "separatrices", portrait.Separatrices.Select(each => PortraitStyle.Separatrix(each.Stable)), PlotlyStyle.Line);
        json.Objects("panels", portrait.Panels, (entry, panel) =>
        {
            var nullclines = panel.Nullclines.Select(line => PortraitStyle.Nullcline(portrait, panel, line.State));
            entry.Objects("nullclines", nullclines, PlotlyStyle.Line);
            entry.Objects("orbits", panel.Orbits.Select((_, k) => PortraitStyle.Orbit(portrait, panel, k)), PlotlyStyle.Line);
        });
    }

    /// <summary>
    /// The classes of cells, which begin with the basins, and for each outcome the class of a cell with 0, 1, 2 … loops.
    /// </summary>
    public static void Of(Utf8JsonWriter json, Sweep sweep)
    {
        CellClasses classes = new(sweep);
        json.Objects("cellClasses", classes.All, (entry, kind) =>
        {
            entry.WriteString("name", kind.Id is null ? kind.Meaning : $"{kind.Id}: {kind.Meaning}");
            entry.Colour("color", kind.Colour);
        });
        var loops = Enumerable.Range(0, CellClasses.ManyLoops + 1);
        json.WriteStartObject("classByLoops");
        foreach (var outcome in Enum.GetValues<Outcome>())
            json.Numbers(outcome.Label(), [.. loops.Select(count => classes.Of(outcome, count))]);
        json.WriteEndObject();
    }

    private static void Colours(Utf8JsonWriter json)
    {
        (string, OxyColor)[] colours =
        [
            ("ink", Style.Ink), ("paper", Style.Paper), ("grey", Style.Faint), ("envelope", BranchStyle.Envelope),
            ("blue", Palette.Blue), ("vermilion", Palette.Vermilion), ("green", Palette.Green),
        ];
        json.WriteStartObject("colours");
        foreach (var (name, colour) in colours)
            json.Colour(name, colour);
        json.WriteEndObject();
    }

    // Labels move with every zoom, so the page gets the rules and not the places.
    private static void LabelRules(Utf8JsonWriter json)
    {
        json.WriteStartObject("labels");
        json.Number("mostNamed", MainPoints.MostNamed);
        json.Number("touching", PointLabel.Touching);
        json.Number("longestText", PointLabel.LongestText);
        json.Numbers("gaps", LabelLayout.Gaps);
        json.Objects("directions", LabelLayout.Directions, (entry, direction) =>
        {
            entry.Number("right", direction.X);
            entry.Number("down", direction.Y);
        });
        json.Number("curvePenalty", LabelLayout.CurvePenalty);
        json.Number("neighbourPenalty", LabelLayout.NeighbourPenalty);
        json.Number("severingPenalty", LabelLayout.SeveringPenalty);
        json.Number("far", LabelLayout.Far);
        json.WriteEndObject();
    }
}
