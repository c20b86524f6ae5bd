using OxyPlot;

namespace Continuation.Reports;

/// <summary>The key to a diagram's lines and points, in as many rows as it needs.</summary>
internal sealed class DiagramLegend
{
    private const double RowHeight = 20, Swatch = 28, Gap = 6, Space = 18;

    private readonly List<Entry> entries = [];
    private readonly bool envelopes;

    public DiagramLegend(List<Style> styles, List<SpecialPoint> points, bool envelopes, double width)
    {
        this.envelopes = envelopes;
        double x = 0, y = 0;
        foreach (var style in styles)
            Add(style, style.Meaning + (envelopes && style.Colour == Style.StableCycle.Colour ? " (min, max)" : ""));
        (x, y) = (0, x > 0 ? y + RowHeight : y);
        foreach (string key in points.Select(point => $"{point.Type}: {PointText.Name(point.Type)}").Distinct())
            Add(null, key);
        Height = x > 0 ? y + RowHeight : y;

        void Add(Style? style, string text)
        {
            double size = Indent(style) + TextRuler.Width(text, Style.LabelSize);
            if (x > 0 && x + size > width)
                (x, y) = (0, y + RowHeight);
            entries.Add(new(style, text, x, y));
            x += size + Space;
        }
    }

    public double Height { get; }

    public void Draw(IRenderContext canvas, double left, double top)
    {
        foreach (var entry in entries)
        {
            double x = left + entry.X, y = top + entry.Y + (RowHeight / 2);
            if (entry.Style is null)
            {
                Style.DrawMarker(canvas, new(x + Style.MarkerRadius, y));
            }
            else if (entry.Style == Style.StableCycle && envelopes)
            {
                canvas.FillRectangle(new(x, y - 5, Swatch, 10), Style.Envelope, EdgeRenderingMode.PreferGeometricAccuracy);
                entry.Style.Draw(canvas, [new(x, y - 5), new(x + Swatch, y - 5)]);
                entry.Style.Draw(canvas, [new(x, y + 5), new(x + Swatch, y + 5)]);
            }
            else
            {
                entry.Style.Draw(canvas, [new(x, y), new(x + Swatch, y)]);
            }

            Style.DrawText(canvas, new(x + Indent(entry.Style), y), entry.Text, Style.LabelSize, HorizontalAlignment.Left);
        }
    }

    private static double Indent(Style? style) => Gap + (style is null ? 2 * Style.MarkerRadius : Swatch);

    private sealed record Entry(Style? Style, string Text, double X, double Y);
}
