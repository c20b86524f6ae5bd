using OxyPlot;
using static OxyPlot.HorizontalAlignment;

namespace Continuation.Reports;

/// <summary>A figure with a row for each quantity, a column for the whole range and one for each zoom.</summary>
internal static class DiagramSvg
{
    private const double WholeWidth = 670, ZoomWidth = 340, Gutter = 14, Header = 36, Footer = 30;

    public static void Write(Diagram diagram, DiagramAxes axes, Stream stream)
    {
        var (x, rows) = axes.Resolve(diagram.Model, diagram.Options.Vary[0]);
        var views = View.Of(diagram, x);
        var stretches = Stretch.Of(diagram.Branches);
        double rowHeight = Math.Clamp(660.0 / rows.Count, 190, 400), bottom = Header + (rows.Count * rowHeight);

        List<Panel> panels = [];
        for (int column = 0; column < views.Count; column++)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                OxyRect bounds = new(Edge(column), Header + (row * rowHeight), Edge(column + 1) - Edge(column), rowHeight);
                var window = views[column].Fit(column == 0 ? rows[row] : rows[row] with { Window = null });
                panels.Add(new(diagram, stretches, new(x, rows[row]), window, bounds));
            }
        }

        double width = Edge(views.Count), indent = Gutter + Panel.Margins.Left;
        DiagramLegend legend = new(
            [.. Style.All.Intersect(panels.SelectMany(panel => panel.Styles))],
            [.. panels.SelectMany(panel => panel.Points)],
            envelopes: rows.Exists(y => new DiagramPlane(x, y).HasEnvelopes),
            width - indent - Panel.Margins.Right);

        // The canvas closes the stream that it is given.
        using MemoryStream buffer = new();
        double height = bottom + Footer + legend.Height + 8;
        using (SvgRenderContext canvas = new(buffer, width, height, isDocument: true, new TextRuler(), Style.Paper, true))
        {
            panels.ForEach(panel => panel.Draw(canvas));
            for (int column = 0; column < views.Count; column++)
            {
                double left = Edge(column) + Panel.Margins.Left, room = Edge(column + 1) - Panel.Margins.Right - left;
                string caption = column == 0 ? Title(diagram, axes, rows.Count) : Caption(diagram, views[column]);
                Style.DrawText(canvas, new(left, Header - 10), Fitted(caption, room), Style.TitleSize, Left);
                Style.DrawText(canvas, new(left + (room / 2), bottom + 8), Fitted(x.Name, room), Style.TitleSize, Center);
            }

            for (int row = 0; row < rows.Count; row++)
            {
                // A short name stays upright: on its side, I is a dash.
                string name = Fitted(rows[row].Name, rowHeight - Panel.Margins.Bottom);
                ScreenPoint at = new(Gutter + 6, Header + ((row + 0.5) * rowHeight) - 10);
                Style.DrawText(canvas, at, name, Style.TitleSize, Center, name.Length > 3 ? -90 : 0);
            }

            legend.Draw(canvas, indent, bottom + Footer);
            canvas.Complete();
            canvas.Flush();
        }

        stream.Write(buffer.ToArray());
    }

    private static double Edge(int column) => Gutter + (column == 0 ? 0 : WholeWidth + ((column - 1) * ZoomWidth));

    private static string Title(Diagram diagram, DiagramAxes axes, int rows)
    {
        int states = diagram.Model.States.Count;
        bool partial = !axes.NamesAxes && rows < states;
        return diagram.Model.Name + (partial ? $" (the first {rows} of {states} states)" : "");
    }

    private static string Caption(Diagram diagram, View zoom) =>
        zoom.Points(diagram) switch
        {
            [] => "Zoom",
            [var only] => $"Zoom on {only.Id}",
            [var first, .., var last] => $"Zoom from {first.Id} to {last.Id}",
        };

    private static string Fitted(string text, double room)
    {
        double width = TextRuler.Width(text, Style.TitleSize);
        return Format.Printable(width <= room ? text : text[..(int)((text.Length * room / width) - 2)] + "…");
    }
}
