using Continuation.Models;
using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Layout;
using Continuation.Reports.Figures.Points;

namespace Continuation.Reports.Figures.Series;

/// <summary>
/// A phase response curve as a figure: the first state round the cycle, and below it a panel for each response.
/// </summary>
internal sealed class PhaseResponseFigure
{
    private const string Phase = "phase";
    private const int MostResponses = 4;

    // The height that all panels together would like, as a share of the width, and the least that each one would.
    private const double Shape = 0.45, Row = 105;

    // Up to so many phases are marked, since the line between them says little.
    private const int FewPhases = 32;

    private static readonly Pen Course = new(Style.Ink, 1.4), Response = new(Palette.Blue, 1.6), Zero = new(Style.Pale, 0.8);

    private readonly PhaseResponse result;
    private readonly string[] named;

    /// <exception cref="ModelException">The options do not fit the result.</exception>
    public PhaseResponseFigure(PhaseResponse result, FigureOptions options)
    {
        options.RefuseHiding("a phase response");
        if (options is not (null, _, null, [], []))
            throw new ModelException("A phase response has the phase across. Only --y chooses its panels.");
        (this.result, named) =
            (result, [.. options.Y.Select(name => Names.Resolve(name, result.State.Keys, "state")).Distinct()]);
    }

    public void Draw(Sheet sheet)
    {
        var states = result.State.Keys;
        string[] shown = named.Length > 0 ? named : [.. states.Take(Math.Clamp(sheet.MostRows - 1, 1, MostResponses))];
        List<Curve> curves =
            [.. shown.Select(name => new Curve($"Z_{name}", [.. result.Response.Select(row => row[name])], Response))];
        if (sheet.MostRows > curves.Count)
            curves.Insert(0, new(states[0], [.. result.States.Select(state => state[0])], Course));

        Graduation[] upright = [.. curves.Select(curve => Graduation.Fit(curve.Name, curve.Values, log: false))];
        var body = sheet.Body(Math.Max(Shape * sheet.Width, Row * curves.Count) + FlatViewport.Foot);
        foreach (var (curve, view) in curves.Zip(FlatViewport.Stack(body, new(Phase, 0, 1, Log: false), upright)))
        {
            Draw(sheet.Canvas, view, curve);
            view.DrawAxes(sheet);
        }
    }

    private void Draw(Picture canvas, Viewport view, Curve curve)
    {
        List<double[]> points = [.. result.Phases.Zip(curve.Values, (phase, value) => new[] { phase, value })];
        if (curve.Pen == Response)
        {
            view.Clip([[0, 0], [1, 0]]).ForEach(line => canvas.Line(line, Zero));
            points.Add([1, curve.Values[0]]);
        }

        view.Clip(points).ForEach(line => canvas.Line(DouglasPeucker.Simplify(line), curve.Pen));
        if (result.Phases.Count <= FewPhases)
            points.ForEach(point => canvas.Circle(view.ToScreen(point), PointMark.MinorRadius, curve.Pen.Colour));
    }

    private sealed record Curve(string Name, double[] Values, Pen Pen);
}
