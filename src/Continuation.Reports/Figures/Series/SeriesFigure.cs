using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Layout;
using Continuation.Reports.Figures.Portraits;
using OxyPlot;

namespace Continuation.Reports.Figures.Series;

/// <summary>Time series as a figure: a panel for each quantity, with every start in each.</summary>
internal sealed class SeriesFigure(Simulation simulation, SeriesAxes chosen)
{
    // The height that all panels together would like, as a share of the width, and the least that each one would.
    private const double SeriesShape = 0.4, PhaseShape = 0.7, Row = 105;

    // A line that is this many times as long as its panel is wide fills a band, in which dashes would make a moiré.
    private const double Dense = 20;

    // Enough for the figure to bear enlarging.
    private const int Columns = 1600;

    private const int MostJoined = 300;

    private readonly IReadOnlyList<Trajectory> starts = simulation.Trajectories;

    /// <summary>
    /// The first, least, greatest and last point of each run of points in one column: a line through them looks the
    /// same.
    /// </summary>
    public static IEnumerable<double[]> Thin(IEnumerable<double[]> line, Func<double[], double> column)
    {
        List<double[]> run = [];
        foreach (double[]? point in line.Append(null))
        {
            if (run.Count > 0 && (point is null || column(point) != column(run[0])))
            {
                double[]?[] kept = [run[0], run.MinBy(at => at[1]), run.MaxBy(at => at[1]), run[^1]];
                foreach (double[] at in run.Where(kept.Contains))
                    yield return at;
                run.Clear();
            }

            if (point is not null)
                run.Add(point);
        }
    }

    public void Draw(Sheet sheet)
    {
        var views = chosen.Z is null ? Stack(sheet) : [Solid(sheet, chosen.Z)];
        views.ForEach(view => view.DrawAxes(sheet));
        foreach (var (k, start) in starts.Index())
        {
            var lines = views.ConvertAll(view => Pieces(start, view));
            var style = PortraitStyle.Start(starts, k);
            if (lines.Exists(pieces => pieces.Sum(Viewport.Length) > Dense * views[0].Area.Width))
                style = style.Fine();
            if (simulation.Model.IsMap)
                views.ForEach(view => view.DrawDots(sheet.Canvas, Points(start, view.Axes), style.Colour));
            foreach (var piece in lines.SelectMany(pieces => pieces).Where(_ => JoinsDots(start)))
                sheet.Canvas.Line(DouglasPeucker.Simplify(piece), (simulation.Model.IsMap ? style.Fine() : style).Pen);
            if (starts.Count > 1)
                sheet.Legend.Add(style, sheet.Names.Within(style.Meaning));
        }
    }

    /// <summary>Lines lead the eye along a short orbit of a map in time, and would hide any other.</summary>
    private bool JoinsDots(Trajectory start) =>
        !simulation.Model.IsMap || (chosen.X == chosen.Time && start.Times.Count <= MostJoined);

    private List<List<ScreenPoint>> Pieces(Trajectory start, Viewport view) =>
        view.Clip(chosen.X == chosen.Time && chosen.Z is null
            ? Thin(Points(start, view.Axes), point => Math.Floor(Columns * view.Axes[0].Share(point[0])))
            : Points(start, view.Axes));

    private List<Viewport> Stack(Sheet sheet)
    {
        var across = Axis(chosen.X, null);
        Graduation[] upright =
            [.. chosen.Y.Take(chosen.AreNamed ? int.MaxValue : sheet.MostRows).Select(name => Axis(name, across))];
        double liked = Math.Max((chosen.X == chosen.Time ? SeriesShape : PhaseShape) * sheet.Width, Row * upright.Length);
        return [.. FlatViewport.Stack(sheet.Body(liked + FlatViewport.Foot), across, upright)];
    }

    private SolidViewport Solid(Sheet sheet, string z)
    {
        Graduation[] axes = [Axis(chosen.X, null), Axis(chosen.Y[0], null), Axis(z, null)];
        return SolidViewport.Facing(axes, sheet.Body(PhaseShape * sheet.Width), starts.SelectMany(start => Points(start, axes)));
    }

    /// <summary>The window that was asked for, or else the axis that holds whatever is within the axis across.</summary>
    private Graduation Axis(string name, Graduation? across)
    {
        bool log = chosen.Log.Contains(name);
        if (chosen.Window.Find(range => range.Name == name) is { } window)
            return new(name, window.Low, window.High, log);
        double end = starts.Max(start => start.Times[^1]);
        if (name == chosen.Time && !log && end > 0)
            return new(name, 0, end, log);

        // A sample counts if the line to a neighbour comes within the axis across.
        return Graduation.Fit(name, starts.SelectMany(start =>
        {
            Func<int, double> x = Values(start, across?.Name ?? name), y = Values(start, name);
            int last = start.Times.Count - 1;
            bool Seen(double a, double b) => across is null || (Math.Max(a, b) >= across.Low && Math.Min(a, b) <= across.High);
            return Enumerable.Range(0, last + 1)
                .Where(k => Seen(x(k), x(Math.Max(k - 1, 0))) || Seen(x(k), x(Math.Min(k + 1, last)))).Select(y);
        }), log);
    }

    private static IEnumerable<double[]> Points(Trajectory start, Graduation[] axes)
    {
        var values = Array.ConvertAll(axes, axis => Values(start, axis.Name));
        return Enumerable.Range(0, start.Times.Count).Select(k => Array.ConvertAll(values, value => value(k)));
    }

    private static Func<int, double> Values(Trajectory start, string name)
    {
        int state = start.States[0].IndexOf(name), output = start.Outputs[0].IndexOf(name);
        if (state >= 0)
            return k => start.States[k][state];
        if (output >= 0)
            return k => start.Outputs[k][output];
        return k => start.Times[k];
    }
}
