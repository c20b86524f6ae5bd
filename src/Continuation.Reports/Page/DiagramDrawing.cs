using System.Text.Json;
using Continuation.Reports.Figures;
using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Diagrams;
using Continuation.Reports.Figures.Points;
using Continuation.Reports.Json;
using Continuation.Reports.Text.Diagrams;

namespace Continuation.Reports.Page;

/// <summary>The members of a <see cref="Drawing"/> for a diagram in one or two parameters.</summary>
internal static class DiagramDrawing
{
    public static void Write(Utf8JsonWriter json, Diagram diagram)
    {
        if (diagram.Options.Vary.Count == 2)
        {
            Points(json, diagram, decisive: [.. diagram.Points]);
            PlaneDrawing.Write(json, diagram);
            return;
        }

        json.Strings("states", diagram.Subsystem.States.Keys);
        json.Optional("norm", diagram.Subsystem.Norm);
        Points(json, diagram, MainPoints.Decisive(diagram));
        json.Marker("unreachableMarker", Style.Pale, PointMark.Radius, outline: 0);
        json.Line("trajectory", BranchStyle.Trajectory);
        json.Line("iterates", BranchStyle.Iterates);
        json.WriteString("restName", Panel.RestMeaning);
        Stretches(json, diagram);
        Bands(json, diagram);
        Zooms(json, VisibleDiagram.Of(diagram, VisibleDiagram.Choice(FigureOptions.Default)));
        Regimes(json, diagram);
    }

    private static void Points(Utf8JsonWriter json, Diagram diagram, HashSet<SpecialPoint> decisive) =>
        json.Objects("points", diagram.Points, (entry, point) =>
        {
            double[] location = [.. point.Parameters.Keys.Select((_, k) => PointText.Location(point, k))];
            entry.WriteString("name", PointText.FullName(point));
            entry.Values("location", point.Parameters.With(location));
            entry.Values("coefficients", point.Coefficients);
            entry.WriteBoolean("minor", !decisive.Contains(point));
            entry.Marker("marker", PointMark.Of(point), decisive.Contains(point) ? PointMark.Radius : PointMark.MinorRadius);
        });

    private static void Stretches(Utf8JsonWriter json, Diagram diagram)
    {
        var branches = Indices(diagram.Branches);
        json.Number("halo", Style.Halo);
        json.Strings("legendOrder", [.. BranchStyle.All.Select(style => BranchStyle.Named(style, diagram.Model).Meaning)]);
        json.Objects("stretches", Stretch.Of(diagram.Branches), (entry, stretch) =>
        {
            int last = stretch.First + stretch.Samples.Count - 1;
            SampleRange(
                entry, branches[stretch.Branch], stretch.First, last, BranchStyle.Named(BranchStyle.Of(stretch), diagram.Model));
            entry.WriteBoolean("stable", stretch.Stable);
            entry.WriteBoolean("reachable", stretch.Reachable);
            if (diagram.Model.IsMap)
            {
                bool isDrawn = Strands.Draws(stretch.Samples[0], stretch.Samples[1]);
                entry.Objects("strands", isDrawn ? Strands.Through(stretch.Samples, diagram.Angles) : [], Strand);
            }
        });
    }

    private static void Strand(Utf8JsonWriter json, Strands.Strand strand)
    {
        json.WriteNumber("first", strand.First);
        json.Numbers("points", [.. strand.Points.Select(point => (double)point)]);
    }

    public static void SampleRange(Utf8JsonWriter json, int branch, int first, int last, Style style)
    {
        json.WriteNumber("branch", branch);
        json.WriteNumber("first", first);
        json.WriteNumber("last", last);
        json.Line("style", style);
    }

    private static void Bands(Utf8JsonWriter json, Diagram diagram)
    {
        json.Number("stripHeight", BandStyle.StripHeight);
        json.Number("dotSize", 2 * BandStyle.DotRadius);
        json.WriteStartObject("observedStyles");
        foreach (var kind in Enum.GetValues<ObservationKind>())
            json.Band(kind.Label(), BandStyle.Of(kind));
        json.WriteEndObject();

        var observations = Indices(diagram.Observations);
        json.Objects("bands", Band.Of(diagram), (entry, band) =>
            entry.Objects("sections", band.Sections(), (each, section) =>
            {
                each.Number("at", section.Parameter);
                each.WriteNumber("observation", observations[section.Seen]);
            }));
    }

    /// <summary>The range of periods that the figure shows, and its zooms with the range of the states in each.</summary>
    private static void Zooms(Utf8JsonWriter json, Diagram diagram)
    {
        var (parameter, states) = new DiagramAxes(FigureOptions.Default).Resolve(diagram);
        var views = View.Of(diagram, parameter);
        var periods = views[0].Fit(Quantity.All(diagram.Subsystem, parameter.Name).Find(each => each.IsPeriod)!);
        json.Numbers("periods", [periods.Bottom, periods.Top]);
        json.Objects("zooms", views.Skip(1), (entry, zoom) =>
        {
            entry.WriteString("name", zoom.Caption);
            entry.Numbers("range", [zoom.Low, zoom.High]);
            entry.Objects("heights", states, (each, state) =>
            {
                var window = zoom.Fit(state);
                each.WriteString("name", state.Name);
                each.Numbers("range", [window.Bottom, window.Top]);
            });
        });
    }

    private static void Regimes(Utf8JsonWriter json, Diagram diagram)
    {
        var regimes = Indices(diagram.Regimes);
        json.Objects("regimes", RegimeText.Rows(diagram), (entry, row) =>
        {
            entry.Number("low", row.Low);
            entry.Number("high", row.High);
            entry.WriteNumber("regime", regimes[row.Widest]);
        });
    }

    public static Dictionary<T, int> Indices<T>(IReadOnlyList<T> items)
        where T : class
    {
        Dictionary<T, int> indices = new(ReferenceEqualityComparer.Instance);
        for (int i = 0; i < items.Count; i++)
            indices[items[i]] = i;
        return indices;
    }
}
