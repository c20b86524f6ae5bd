using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Layout;
using OxyPlot;

namespace Continuation.Reports.Figures.Sweeps;

/// <summary>A sweep along one axis: the maxima that each state keeps coming back to, under a strip of the outcomes.</summary>
internal sealed class OrbitDiagram(Sweep sweep, SweepAxes axes)
{
    private const double Strip = 9;

    // The height that all panels together would like, as a share of the width, and the least that each one would.
    private const double Shape = 0.5, Row = 130;

    private readonly Graduation across = axes.Grid[0];
    private readonly CellClasses classes = new(sweep);

    public void Draw(Sheet sheet)
    {
        // The exponent comes last, and was asked for, so it outlasts the states where room is short.
        int count = axes.AreNamed ? axes.Panels.Length : Math.Min(axes.Panels.Length, sheet.MostRows);
        CellQuantity[] panels =
            sweep.Options.Lyapunov && count > 1 ? [.. axes.Panels[..(count - 1)], axes.Panels[^1]] : axes.Panels[..count];
        var body = sheet.Body(Math.Max(Shape * sheet.Width, Row * count) + FlatViewport.Foot);
        var views = FlatViewport.Stack(body.Deflate(new OxyThickness(0, Strip, 0, 0)), across, Upright(panels));

        // What the cells draw is gathered on the pixels, so that memory does not grow with their number.
        Raster strip = new(new(views[0].Area.Left, body.Top + 3, views[0].Area.Width, Strip));
        var dots = Array.ConvertAll(views, view => new Dots(view.Area, sweep.Options.Vary[0].Count));
        SortedSet<int> kinds = [];
        int painted = 0;
        foreach (var (index, cell) in sweep.Numbered)
        {
            var axis = sweep.Options.Vary[0];
            double share = across.Share(cell.Parameters[0]);

            // A cell's colour reaches half way to the next cell, and that of the last to the end of the strip.
            double next = index + 1 < axis.Count ? across.Share(axis[index + 1]) : 2;
            for (double reach = Math.Min((share + next) / 2, 1) * strip.Width; painted < reach; painted++)
            {
                int kind = classes.Of(cell);
                kinds.Add(kind);
                for (int y = 0; y < strip.Height; y++)
                    strip.Set(painted, y, classes.All[kind].Colour);
            }

            for (int row = 0; row < views.Length && share is >= 0 and <= 1; row++)
            {
                foreach (double up in panels[row].DotsOf(cell).Select(views[row].Axes[1].Share))
                    dots[row].Add(share, up, cell.Outcome == Outcome.Unsettled ? Style.Faint : Style.Ink);
            }
        }

        strip.Draw(sheet.Canvas);
        foreach (var (view, marks) in views.Zip(dots))
        {
            marks.Draw(sheet.Canvas);
            view.DrawAxes(sheet);
        }

        foreach (int kind in kinds)
            classes.All[kind].Explain(sheet);
    }

    /// <summary>The axis of each panel, from one reading of the cells. Its least positive value bounds a log axis.</summary>
    private Graduation[] Upright(CellQuantity[] panels)
    {
        var ends = Array.ConvertAll(panels, _ => new[] { double.NaN, double.NaN, double.NaN });
        foreach (var cell in sweep.Cells.Where(cell => across.Share(cell.Parameters[0]) is >= 0 and <= 1))
        {
            foreach (var (panel, end) in panels.Zip(ends))
            {
                foreach (double value in panel.DotsOf(cell))
                {
                    (end[0], end[1]) = (double.MinNumber(end[0], value), double.MaxNumber(end[1], value));
                    end[2] = value > 0 ? double.MinNumber(end[2], value) : end[2];
                }
            }
        }

        return [.. panels.Zip(ends, (panel, end) => axes.Fit(panel, end) with { Remark = panel.Remark })];
    }

}
