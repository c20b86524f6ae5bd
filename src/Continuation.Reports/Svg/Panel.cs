using OxyPlot;
using OxyPlot.Axes;
using static OxyPlot.EdgeRenderingMode;

namespace Continuation.Reports;

/// <summary>One state against the parameter, within one window.</summary>
internal sealed class Panel(IRenderContext canvas, int state, Window window)
{
    /// <summary>Room for the ticks, the same for all panels so that they line up.</summary>
    public static readonly OxyThickness Margins = new(72, 6, 22, 26);

    private readonly PlotModel plot = new()
    {
        DefaultFont = Style.Font,
        DefaultFontSize = Style.LabelSize,
        Padding = new(0),
        PlotMargins = Margins,
        PlotAreaBorderColor = Style.Faint,
        Axes = { Axis(AxisPosition.Bottom, window.Left, window.Right), Axis(AxisPosition.Left, window.Bottom, window.Top) },
    };

    public void Draw(OxyRect bounds, List<Stretch> stretches, IReadOnlyList<SpecialPoint> points, HashSet<SpecialPoint> unlabelled)
    {
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, bounds);

        // OxyPlot would leave the error in the picture.
        if (plot.GetLastPlotException() is { } error)
            throw new InvalidOperationException($"the figure could not be drawn: {error.Message}", error);
        List<List<ScreenPoint>> curves = [];
        foreach (var stretch in stretches)
        {
            foreach (var piece in Stretch.Lines(stretch.Kind, stretch.Samples, state).SelectMany(window.Clip))
            {
                curves.Add(piece.ConvertAll(ToScreen));
                Style.Of(stretch).Draw(canvas, curves[^1]);
            }
        }

        foreach (var stretch in stretches.Where(stretch => stretch is { Kind: SolutionKind.Cycle, Stable: true }))
            FillEnvelope(stretch);
        DrawPoints([.. points.Where(point => window.Contains(Position(point)))], unlabelled, curves);
    }

    private static LinearAxis Axis(AxisPosition position, double low, double high) => new()
    {
        Position = position,
        Minimum = low,
        Maximum = high,
        IntervalLength = position == AxisPosition.Left ? 36 : 75,
        MinorTickSize = 0,
        MajorTickSize = 4,
        TicklineColor = Style.Faint,
        LabelFormatter = value => Tick(Math.Abs(value) < 1e-9 * (high - low) ? 0 : value, Math.Max(-low, high)),
    };

    private static string Tick(double value, double largest) =>
        Format.Digits(value, largest is >= 1e6 or < 1e-3 ? "0.#########e0" : "0.############");

    private void DrawPoints(List<SpecialPoint> points, HashSet<SpecialPoint> unlabelled, List<List<ScreenPoint>> curves)
    {
        var markers = points.ConvertAll(point => ToScreen(Position(point)));
        LabelLayout layout = new(plot.PlotArea, curves, markers);
        for (int i = 0; i < points.Count; i++)
        {
            if (unlabelled.Contains(points[i]))
                continue;
            var marker = markers[i];
            if (layout.Place(marker, canvas.MeasureText(points[i].Id, Style.Font, Style.LabelSize)) is not { } box)
                continue;
            var nearest = LabelLayout.Nearest(box, marker);
            if (nearest.DistanceTo(marker) >= LabelLayout.Far)
                canvas.DrawLine([marker, nearest], Style.Faint, 0.7, PreferGeometricAccuracy);
            Style.DrawText(canvas, box.Center, points[i].Id, Style.LabelSize, HorizontalAlignment.Center);
        }

        foreach (var marker in markers)
            Style.DrawMarker(canvas, marker);
    }

    private void FillEnvelope(Stretch stretch)
    {
        var lines = Stretch.Lines(stretch.Kind, stretch.Samples, state);
        lines[1].Reverse();
        List<DataPoint> outline = [.. lines[0], .. lines[1]];
        canvas.PushClip(plot.PlotArea);
        canvas.DrawPolygon(outline.ConvertAll(ToScreen), Style.Envelope, OxyColors.Undefined, 0, PreferGeometricAccuracy);
        canvas.PopClip();
    }

    private DataPoint Position(SpecialPoint point) => new(point.Parameters[0], point.Solution.Max[state]);

    private ScreenPoint ToScreen(DataPoint point) => plot.DefaultXAxis.Transform(point.X, point.Y, plot.DefaultYAxis);
}
