using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Layout;
using Continuation.Reports.Figures.Points;
using OxyPlot;

namespace Continuation.Reports.Figures.Diagrams;

/// <summary>A diagram in one parameter: a panel for each quantity over the whole range, and the same for each zoom.</summary>
internal static class DiagramFigure
{
    // The height that all panels together would like, as a share of the width, and the least that each one would.
    private const double WideShape = 0.47, NarrowShape = 0.62, WideRow = 150, NarrowRow = 115;

    public static void Draw(Sheet sheet, Diagram diagram, FigureOptions options)
    {
        var hidden = VisibleDiagram.Choice(options);
        var decisive = MainPoints.Decisive(diagram);
        diagram = VisibleDiagram.Of(diagram, hidden);

        // A crowd of points needs all the room for one state.
        int mostStates = decisive.Count > PanelPoints.Crowd ? 1 : Math.Min(DiagramAxes.MostStates, sheet.MostRows);
        var (x, rows) = new DiagramAxes(options).Resolve(diagram, mostStates);
        var views = View.Of(diagram, x, onlyCycles: rows.TrueForAll(y => y.IsOfRhythm));
        double liked = sheet.IsNarrow
            ? Math.Max(NarrowShape * sheet.Width, NarrowRow * rows.Count)
            : Math.Max(WideShape * sheet.Width, WideRow * rows.Count);
        var profiles = options.Y.Length == 0 ? ProfilePanel.Of(diagram) : null;
        int closeUps = profiles is not null ? 1 : hidden.Includes(Hidden.Zooms) ? 0 : views.Count - 1;
        var slots = sheet.Slots(closeUps, liked + FlatViewport.Foot, rows.Count);

        var stretches = Stretch.Of(diagram.Branches);
        List<List<Panel>> columns = [];
        foreach (var (view, slot) in views.Zip(profiles is null ? slots : slots[..1]))
        {
            var shown = view.Subjects is null ? rows : ZoomRows(rows, sheet.IsNarrow);
            var windows = shown.ConvertAll(view.Fit);
            Graduation[] upright =
                [.. shown.Zip(windows, (y, window) => Graduation.Between(y.Name, window.Bottom, window.Top, y.Log))];
            var frames = FlatViewport.Stack(slot, Graduation.Between(x.Name, view.Low, view.High, x.Log), upright);
            columns.Add([.. shown.Select((y, k) => new Panel(diagram, stretches, decisive, new(x, y), windows[k], frames[k]))]);
        }

        foreach (var (row, panel) in columns[0].Index())
            panel.Draw(sheet, zooms: columns.Skip(1).SelectMany(column => column.Skip(row).Take(1)));
        foreach (var panel in columns.Skip(1).SelectMany(column => column))
            panel.Draw(sheet, zooms: []);
        Explain(sheet.Legend, [.. columns.SelectMany(column => column)], !diagram.Model.IsMap && rows.Exists(y =>
            new DiagramPlane(x, y).HasEnvelopes), diagram.Model);
        profiles?.Draw(sheet, slots[^1]);
    }

    /// <summary>A zoom chooses its own heights. Below the main view, it has room for one panel.</summary>
    private static List<Quantity> ZoomRows(List<Quantity> rows, bool isBelow) =>
        [.. rows.Take(isBelow ? 1 : rows.Count).Select(row => row with { Window = null })];

    private static void Explain(Legend legend, List<Panel> panels, bool envelopes, Model model)
    {
        List<Style> used = [.. panels.SelectMany(panel => panel.Styles)];
        foreach (var style in BranchStyle.All.Intersect(used))
        {
            string meaning = BranchStyle.Named(style, model)
                .Meaning + (envelopes && style.Colour == BranchStyle.StableCycle.Colour ? " (min, max)" : "");
            if (envelopes && style == BranchStyle.StableCycle)
                legend.Add(meaning, DrawEnvelope);
            else
                legend.Add(style, meaning);
        }

        foreach (var band in panels.SelectMany(panel => panel.BandKinds).Order().Select(BandStyle.Of))
            legend.Add(band.Meaning, band.DrawSample);
        if (panels.Exists(panel => panel.HasDots))
            legend.Add(BandStyle.Of(ObservationKind.Cycle).Name, BandStyle.DrawDot);
        if (panels.Exists(panel => panel.HasIterates))
            legend.Add(BranchStyle.Iterates.Meaning, BranchStyle.Iterates.Colour);

        Style[] asides = [BranchStyle.Trajectory, BranchStyle.Unreachable];
        foreach (var style in asides.IntersectBy(used.Select(Meaning), Meaning))
            legend.Add(style);
        if (panels.Exists(panel => panel.HasRest))
            legend.Add(Panel.RestMeaning, Panel.DrawRest);
        PointMark.Explain(legend, panels.SelectMany(panel => panel.Points));
    }

    private static string Meaning(Style style) => style.Meaning;

    private static void DrawEnvelope(Picture canvas, ScreenPoint at)
    {
        OxyRect band = new(at.X - (Legend.Sample / 2), at.Y - 4, Legend.Sample, 8);
        canvas.Rectangle(band, BranchStyle.Envelope);
        canvas.Lines([[band.TopLeft, band.TopRight], [band.BottomLeft, band.BottomRight]], BranchStyle.StableCycle.Pen);
    }
}
