using OxyPlot;
using static OxyPlot.HorizontalAlignment;

namespace Continuation.Reports;

/// <summary>A diagram as a figure: a row of panels for each state, and a column for the whole range and for each zoom.</summary>
internal static class DiagramSvg
{
    private const int MostStates = 6, Crowd = 5;
    private const double WholeWidth = 720, ZoomWidth = 350, Gutter = 14, Header = 40, Footer = 58, LegendLine = 26;

    public static void Write(Diagram diagram, Stream stream)
    {
        var views = View.Of(diagram);
        var stretches = Stretch.Of(diagram.Branches);
        int rows = Math.Min(diagram.Model.States.Count, MostStates);
        double rowHeight = Math.Clamp(660.0 / rows, 190, 400), bottom = Header + (rows * rowHeight);
        double width = Edge(views.Count), height = bottom + Footer;

        // A crowd of points is labelled in its zoom only.
        HashSet<SpecialPoint> crowded =
            [.. views.Skip(1).Select(zoom => zoom.Points(diagram)).SelectMany(points => points.Count >= Crowd ? points : [])];

        // The canvas closes the stream that it is given.
        using MemoryStream buffer = new();
        using (SvgRenderContext canvas = new(buffer, width, height, isDocument: true, new TextRuler(), Style.Paper, true))
        {
            for (int column = 0; column < views.Count; column++)
            {
                double left = Edge(column), right = Edge(column + 1);
                string caption = column == 0 ? Title(diagram, rows) : Caption(diagram, views[column]);
                Style.DrawText(canvas, new(left + Panel.Margins.Left, Header - 12), caption, Style.TitleSize, Left);
                for (int state = 0; state < rows; state++)
                {
                    OxyRect bounds = new(left, Header + (state * rowHeight), right - left, rowHeight);
                    Panel panel = new(canvas, state, views[column].Fit(state));
                    panel.Draw(bounds, stretches, diagram.Points, unlabelled: column == 0 ? crowded : []);
                }

                double middle = (left + Panel.Margins.Left + right - Panel.Margins.Right) / 2;
                Style.DrawText(canvas, new(middle, bottom + 8), diagram.Options.Vary[0].Name, Style.TitleSize, Center);
            }

            for (int state = 0; state < rows; state++)
                StateName(canvas, diagram.Model.States.Keys[state], Header + ((state + 0.45) * rowHeight));
            Legend(canvas, stretches, height - 18);
            canvas.Complete();
            canvas.Flush();
        }

        stream.Write(buffer.ToArray());
    }

    private static double Edge(int column) => Gutter + (column == 0 ? 0 : WholeWidth + ((column - 1) * ZoomWidth));

    private static string Title(Diagram diagram, int rows)
    {
        int states = diagram.Model.States.Count;
        return Format.Printable(diagram.Model.Name) + (rows < states ? $" (the first {rows} of {states} states)" : "");
    }

    private static string Caption(Diagram diagram, View zoom) =>
        zoom.Points(diagram) switch
        {
            [] => "Zoom",
            [var only] => $"Zoom on {only.Id}",
            [var first, .., var last] => $"Zoom from {first.Id} to {last.Id}",
        };

    // A short name stays upright: on its side, I is a dash.
    private static void StateName(IRenderContext canvas, string name, double y) =>
        Style.DrawText(canvas, new(Gutter + 8, y), name, Style.TitleSize, Center, name.Length > 3 ? -90 : 0);

    private static void Legend(SvgRenderContext canvas, List<Stretch> stretches, double y)
    {
        double x = 2 * Gutter;
        foreach (var style in Style.All.Intersect(stretches.Select(Style.Of)))
        {
            style.Draw(canvas, [new(x, y), new(x + LegendLine, y)]);
            Style.DrawText(canvas, new(x + LegendLine + 6, y), style.Meaning, Style.LabelSize, Left);
            x += LegendLine + 22 + canvas.MeasureText(style.Meaning, Style.Font, Style.LabelSize, FontWeights.Normal).Width;
        }
    }
}
