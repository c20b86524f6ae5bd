using Continuation.LinearAlgebra;
using Continuation.Reports.Figures.Canvas;
using OxyPlot;

namespace Continuation.Reports.Figures.Layout;

/// <summary>Where a box of two or three quantities lies on the page. A point has one value for each axis.</summary>
internal abstract class Viewport(Graduation[] axes, OxyRect area)
{
    // A point may be this share outside, through rounding.
    private const double Slack = 1e-9;

    // In units of the page: a move that cannot be seen.
    private const double Speck = 0.2;

    private const double SmallestName = 10;

    public Graduation[] Axes => axes;

    public OxyRect Area => area;

    public bool Contains(double[] point) => Array.TrueForAll(Shares(point), share => share is >= -Slack and <= 1 + Slack);

    public ScreenPoint ToScreen(double[] point) => Project(Shares(point));

    public ScreenPoint At(DataPoint shares) => Project(shares.X, shares.Y);

    /// <summary>The pieces of a line that lie in the box (Liang and Barsky 1984), without points that add nothing.</summary>
    public List<List<ScreenPoint>> Clip(IEnumerable<double[]> line)
    {
        List<List<ScreenPoint>> pieces = [];
        double[]? previous = null;
        bool joined = false;
        foreach (double[] next in line.Select(Shares))
        {
            if (previous is not null)
                joined = AddSegment(pieces, previous, next, joined);
            previous = next;
        }

        return pieces.FindAll(piece => piece.Count > 1);
    }

    /// <summary>Draws the points that lie in the box.</summary>
    public void DrawDots(Picture canvas, IEnumerable<double[]> points, OxyColor colour)
    {
        Dots dots = new(area, columns: int.MaxValue);
        foreach (var at in points.Where(Contains).Select(ToScreen))
            dots.Add((at.X - area.Left) / area.Width, (area.Bottom - at.Y) / area.Height, colour);
        dots.Draw(canvas);
    }

    public static double Length(List<ScreenPoint> line) => line.Zip(line.Skip(1), (a, b) => a.DistanceTo(b)).Sum();

    /// <summary>The point at a share of a line's length.</summary>
    public static ScreenPoint Along(List<ScreenPoint> line, double share)
    {
        double left = share * Length(line);
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            if (left < from.DistanceTo(to))
                return from + ((to - from) * (left / from.DistanceTo(to)));
            left -= from.DistanceTo(to);
        }

        return line[^1];
    }

    /// <summary>Draws the frame, the ticks and the names. Returns the boxes of the text that may lie within the area.</summary>
    public abstract List<OxyRect> DrawAxes(Sheet sheet);

    /// <summary>The name of an axis. One that is too long for its room is set smaller, and only then cut short.</summary>
    protected static Inscription Name(Sheet sheet, Graduation axis, ScreenPoint at, double room)
    {
        var name = sheet.Names.Of(axis.Name) + axis.Remark;
        double size = Math.Clamp(room / name.Width(1) * (1 - Slack), SmallestName, Style.TitleSize);
        return new(at, name.Fit(room, size), size, HorizontalAlignment.Center);
    }

    protected abstract ScreenPoint Project(params double[] shares);

    /// <summary>Adds what is inside of a segment, to the last piece if joined. Returns whether it ends inside.</summary>
    private bool AddSegment(List<List<ScreenPoint>> pieces, double[] a, double[] b, bool joined)
    {
        double enter = 0, leave = 1;
        for (int i = 0; i < b.Length; i++)
        {
            double first = (-Slack - a[i]) / (b[i] - a[i]), second = (1 + Slack - a[i]) / (b[i] - a[i]);
            enter = Math.Max(enter, Math.Min(first, second));
            leave = Math.Min(leave, Math.Max(first, second));
        }

        bool inside = enter <= leave && Vectors.IsFinite(b);
        if (!inside)
            return false;
        if (!joined)
            pieces.Add([Between(a, b, enter)]);
        var end = Between(a, b, leave);
        if (end.DistanceTo(pieces[^1][^1]) > Speck)
            pieces[^1].Add(end);
        return leave == 1;
    }

    private double[] Shares(double[] point) => Vectors.Of(axes.Length, i => axes[i].Share(point[i]));

    private ScreenPoint Between(double[] a, double[] b, double t) =>
        Project(Vectors.Of(a.Length, i => double.Lerp(a[i], b[i], t)));
}
