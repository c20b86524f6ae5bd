using OxyPlot;
using OxyPlot.Axes;
using static OxyPlot.EdgeRenderingMode;

namespace Continuation.Reports;

/// <summary>One quantity against another, within one window.</summary>
internal sealed class Panel
{
    /// <summary>Room for the ticks, the same for all panels so that they line up.</summary>
    public static readonly OxyThickness Margins = new(72, 6, 32, 26);

    // In pixels: a corner that stands out less than this cannot be seen.
    private const double Flatness = 0.02;

    private readonly DiagramPlane plane;
    private readonly Window window;
    private readonly OxyRect bounds, area;
    private readonly List<Stroke> strokes = [];
    private readonly List<List<ScreenPoint>> envelopes = [];
    private readonly List<Mark> marks = [];

    public Panel(Diagram diagram, List<Stretch> stretches, DiagramPlane plane, Window window, OxyRect bounds)
    {
        (this.plane, this.window, this.bounds, area) = (plane, window, bounds, bounds.Deflate(Margins));
        foreach (var stretch in stretches)
        {
            var lines = plane.Lines(stretch.Kind, stretch.Samples);
            foreach (var piece in lines.SelectMany(window.Clip))
                strokes.Add(new(Style.Of(stretch), ToScreen(piece)));
            if (stretch is { Kind: SolutionKind.Cycle, Stable: true } && plane.HasEnvelopes && lines is [var low, var high])
            {
                high.Reverse();
                envelopes.Add(ToScreen(window.ClipPolygon([.. low, .. high])));
            }
        }

        foreach (var point in diagram.Points)
        {
            // An equilibrium has no period, but the cycles that begin or end at it do.
            var ends = diagram.Branches.SelectMany(branch => branch.Samples).Where(sample => sample.Point == point.Id);
            if (ends.Prepend(point.Solution).FirstOrDefault(solution => plane.Place(solution).IsDefined()) is { } solution)
                AddMark(point.Id, solution, point);
        }

        foreach (var extremum in diagram.Extrema.Where(extremum => extremum.State == plane.Y.Name))
            AddMark(extremum.Largest ? "max" : "min", extremum.Solution, null);
    }

    public IEnumerable<Style> Styles => strokes.Select(stroke => stroke.Style);

    public IEnumerable<SpecialPoint> Points => marks.Select(mark => mark.Point).OfType<SpecialPoint>();

    public void Draw(IRenderContext canvas)
    {
        DrawFrame(canvas);
        foreach (var stroke in strokes)
            stroke.Style.Draw(canvas, stroke.Line);
        foreach (var outline in envelopes.Where(outline => outline.Count > 2))
            canvas.DrawPolygon(outline, Style.Envelope, OxyColors.Undefined, 0, PreferGeometricAccuracy);
        if (strokes.Count + marks.Count == 0)
            Style.DrawText(canvas, area.Center, "nothing lies in this range", Style.LabelSize, HorizontalAlignment.Center);
        DrawLabels(canvas);
        foreach (var mark in marks)
        {
            if (mark.Point is null)
                canvas.DrawCircle(mark.At, Style.MarkerRadius, Style.Ink, Style.Paper, 0.6, PreferGeometricAccuracy);
            else
                Style.DrawMarker(canvas, mark.At);
        }
    }

    private void AddMark(string label, Solution solution, SpecialPoint? point)
    {
        if (window.Contains(plane.Place(solution)))
            marks.Add(new(Format.Printable(label), ToScreen(plane.Place(solution)), point));
    }

    private void DrawFrame(IRenderContext canvas)
    {
        PlotModel plot = new()
        {
            DefaultFont = Style.Font,
            DefaultFontSize = Style.LabelSize,
            Padding = new(0),
            PlotMargins = Margins,
            PlotAreaBorderColor = Style.Faint,
            Axes =
            {
                new TickedAxis(AxisPosition.Bottom, window.Left, window.Right, plane.X.Log),
                new TickedAxis(AxisPosition.Left, window.Bottom, window.Top, plane.Y.Log),
            },
        };
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, bounds);

        // OxyPlot would leave the error in the picture.
        if (plot.GetLastPlotException() is { } error)
            throw new InvalidOperationException($"the figure could not be drawn: {error.Message}", error);
    }

    private void DrawLabels(IRenderContext canvas)
    {
        LabelLayout layout = new(area, strokes.ConvertAll(stroke => stroke.Line), marks.ConvertAll(mark => mark.At));
        foreach (var group in PointLabel.Groups(marks, mark => mark.At))
            layout.Draw(canvas, group[group.Count / 2].At, PointLabel.Text(group.ConvertAll(mark => mark.Label)));
    }

    private ScreenPoint ToScreen(DataPoint point) => new(
        area.Left + (area.Width * (point.X - window.Left) / (window.Right - window.Left)),
        area.Bottom - (area.Height * (point.Y - window.Bottom) / (window.Top - window.Bottom)));

    // Douglas and Peucker: of the corners between two that are kept, the farthest from their chord is kept if it shows.
    private List<ScreenPoint> ToScreen(List<DataPoint> line)
    {
        var all = line.ConvertAll(ToScreen);
        if (all.Count < 3)
            return all;
        List<ScreenPoint> kept = [all[0]];
        Stack<int> ends = new([all.Count - 1]);
        for (int first = 0; ends.TryPeek(out int last);)
        {
            (int farthest, double distance) = (-1, Flatness);
            for (int k = first + 1; k < last; k++)
            {
                double offset = all[k].DistanceTo(ScreenPointHelper.FindPointOnLine(all[k], all[first], all[last]));
                if (offset > distance)
                    (farthest, distance) = (k, offset);
            }

            if (farthest >= 0)
                ends.Push(farthest);
            else
                kept.Add(all[first = ends.Pop()]);
        }

        return kept;
    }

    private sealed record Stroke(Style Style, List<ScreenPoint> Line);

    private sealed record Mark(string Label, ScreenPoint At, SpecialPoint? Point);
}
