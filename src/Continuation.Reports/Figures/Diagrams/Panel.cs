using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Layout;
using Continuation.Reports.Figures.Points;
using OxyPlot;

namespace Continuation.Reports.Figures.Diagrams;

/// <summary>One quantity against another, within one window.</summary>
internal sealed class Panel
{
    public const string RestMeaning = "the full model at rest";

    private readonly DiagramPlane plane;
    private readonly Window window;
    private readonly FlatViewport frame;
    private readonly List<Stroke> strokes = [];
    private readonly List<List<ScreenPoint>> envelopes = [];
    private readonly PanelPoints points = new();
    private readonly List<(ObservationKind Kind, List<ScreenPoint> Outline)> bands = [];
    private readonly List<ScreenPoint> dots = [], unreachablePoints = [];
    private readonly ScreenPoint? rest;
    private readonly Dots iterates;

    public Panel(
        Diagram diagram, List<Stretch> stretches, HashSet<SpecialPoint> decisive, DiagramPlane plane, Window window,
        FlatViewport frame)
    {
        (this.plane, this.window, this.frame) = (plane, window, frame);
        stretches.ForEach(AddStretch);
        iterates = AddIterates(diagram.Iterates);
        Band.Of(diagram).ForEach(AddBand);
        var trajectory = plane.Line(diagram.Trajectory);
        strokes.AddRange(window.Clip(trajectory).Select(piece => new Stroke(BranchStyle.Trajectory, ToScreen(piece))));
        if (trajectory is [var only] && window.Contains(only))
            rest = ToScreen(only);

        var samplesAt = diagram.Branches.SelectMany(branch => branch.Samples).ToLookup(sample => sample.Point);
        foreach (var point in diagram.Points)
        {
            // An equilibrium has no period, but the cycles that begin or end at it do.
            var solutions =
                plane.X.IsOfRhythm || plane.Y.IsOfRhythm ? samplesAt[point.Id].Append(point.Solution)
                : [point.Solution];
            var place = solutions.Select(plane.Place).FirstOrDefault(each => each.IsDefined(), DataPoint.Undefined);
            if (window.Contains(place) && point.Solution.Reachable)
                points.Add(point, ToScreen(place), decisive.Count == 0 || decisive.Contains(point));
            else if (window.Contains(place))
                unreachablePoints.Add(ToScreen(place));
        }

        foreach (var extremum in diagram.Extrema.Where(extremum => extremum.State == plane.Y.Name))
        {
            if (extremum.Solution.Reachable && window.Contains(plane.Place(extremum.Solution)))
                points.Add(extremum.Largest ? "max" : "min", ToScreen(plane.Place(extremum.Solution)));
        }
    }

    public IEnumerable<Style> Styles => strokes.Select(stroke => stroke.Style);

    public IEnumerable<SpecialPoint> Points => points.Points;

    public IEnumerable<ObservationKind> BandKinds => bands.Select(band => band.Kind);

    public bool HasDots => dots.Count > 0;

    public bool HasIterates => iterates.Count > 0;

    /// <summary>Whether it shows the state in which the full model of a dissection comes to rest.</summary>
    public bool HasRest => rest is not null;

    public static void DrawRest(Picture canvas, ScreenPoint at) =>
        canvas.Circle(at, 1.5 * PointMark.Radius, null, new(BranchStyle.Trajectory.Colour, 2));

    /// <summary>Draws the panel, and in it the outlines of the panels that zoom on it.</summary>
    public void Draw(Sheet sheet, IEnumerable<Panel> zooms)
    {
        var canvas = sheet.Canvas;
        List<OxyRect> outlines = [.. zooms.Select(zoom => frame.DrawZoom(sheet, zoom.frame.Axes))];
        iterates.Draw(canvas);
        foreach (var (kind, outline) in bands)
            BandStyle.Of(kind).Draw(canvas, outline);
        foreach (var at in unreachablePoints)
            canvas.Circle(at, PointMark.MinorRadius, Style.Pale);
        foreach (var stroke in strokes)
            stroke.Style.Draw(canvas, stroke.Line);
        foreach (var outline in envelopes.Where(outline => outline.Count > 2))
            canvas.Polygon(outline, BranchStyle.Envelope);
        dots.ForEach(dot => BandStyle.DrawDot(canvas, dot));
        if (rest is { } place)
            DrawRest(canvas, place);
        frame.DrawAxes(sheet);

        LabelLayout layout = new(frame.Area, strokes.ConvertAll(stroke => stroke.Line), points.Places);
        outlines.ForEach(layout.AvoidOutline);
        if (strokes.Count + points.Places.Count + bands.Count + dots.Count + iterates.Count == 0)
            layout.DrawAt(canvas, frame.Area.Center, "nothing lies in this range");
        points.Draw(canvas, layout, outlines);
    }

    private Dots AddIterates(IReadOnlyList<Iterates> orbits)
    {
        double width = window.Right - window.Left, height = window.Top - window.Bottom;
        double spacing = orbits.Zip(orbits.Skip(1), (a, b) => b.Parameters[0] - a.Parameters[0]).DefaultIfEmpty(width).Min();
        Dots cloud = new(frame.Area, plane.X.IsParameter ? (int)(width / spacing) : int.MaxValue);
        foreach (var place in orbits.SelectMany(plane.Places))
            cloud.Add((place.X - window.Left) / width, (place.Y - window.Bottom) / height, BranchStyle.Iterates.Colour);
        return cloud;
    }

    private void AddStretch(Stretch stretch)
    {
        var lines = plane.Lines(stretch.Kind, stretch.Samples);
        foreach (var piece in lines.SelectMany(window.Clip))
            strokes.Add(new(BranchStyle.Of(stretch), ToScreen(piece)));
        if (stretch is { Kind: SolutionKind.Cycle, Stable: true, Reachable: true } && plane.HasEnvelopes
            && lines is [var low, var high])
        {
            high.Reverse();
            envelopes.Add(ToScreen(window.ClipPolygon([.. low, .. high])));
        }
    }

    private void AddBand(Band band)
    {
        var outline = window.ClipPolygon(band.HasExtent ? plane.Outline(band) : Strip(band)).ConvertAll(ToScreen);
        if (outline.Count > 2)
            bands.Add((band.Kind, outline));
        dots.AddRange(plane.Dots(band).Where(window.Contains).Select(ToScreen));
    }

    /// <summary>The outline of a strip along the parameter's axis, if there is one.</summary>
    private List<DataPoint> Strip(Band band)
    {
        static List<DataPoint> Box(double left, double right, double bottom, double top) =>
            [new(left, bottom), new(right, bottom), new(right, top), new(left, top)];
        double top = double.Lerp(window.Bottom, window.Top, BandStyle.StripHeight / frame.Area.Height);
        double right = double.Lerp(window.Left, window.Right, BandStyle.StripHeight / frame.Area.Width);
        if (plane.X.IsParameter)
            return Box(plane.X.Place(band.Low), plane.X.Place(band.High), window.Bottom, top);
        return plane.Y.IsParameter ? Box(window.Left, right, plane.Y.Place(band.Low), plane.Y.Place(band.High)) : [];
    }

    private ScreenPoint ToScreen(DataPoint point) =>
        frame.At(new(
            (point.X - window.Left) / (window.Right - window.Left), (point.Y - window.Bottom) / (window.Top - window.Bottom)));

    private List<ScreenPoint> ToScreen(List<DataPoint> line) => DouglasPeucker.Simplify(line.ConvertAll(ToScreen));

    private sealed record Stroke(Style Style, List<ScreenPoint> Line);
}
