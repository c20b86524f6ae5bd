using Continuation.Diagrams.FastSlow;
using Continuation.Models.Ode.Lines;
using Continuation.Reports.Figures.Planes;
using Continuation.Reports.Text;

namespace Continuation.Reports.Figures.Diagrams;

/// <summary>The axes of a diagram's figure. By default the parameter goes across, and the states that say most go up.</summary>
internal sealed class DiagramAxes(FigureOptions chosen)
{
    /// <summary>A figure has so many states, unless it is told which.</summary>
    public const int MostStates = 3;

    // The scale from a window to the page must not overflow.
    private const double Vast = 1e300;

    /// <summary>In two parameters: the axes that were chosen in place of those, if any were.</summary>
    public PlaneProjection? Projection(Model model, DiagramOptions options) =>
        chosen.X is not null || chosen.Y.Length > 0 ? new(model, Dissection.For(model, options), chosen) : null;

    /// <summary>The quantity across the page, and the one up each panel.</summary>
    /// <exception cref="ModelException">The axes do not fit the model.</exception>
    public (Quantity X, List<Quantity> Y) Resolve(Diagram diagram, int mostStates = MostStates)
    {
        var (x, y) = Candidates(diagram.Subsystem, diagram.Options.Vary[0], diagram.Points);
        if (chosen.Y.Length > 0 || diagram.Abridged is not null)
            return (x, y);

        // A state whose scale or range was given is wanted.
        var wanted = y.FindAll(state => state.Log || state.Window is not null);
        var telling = TellingStates.Of(diagram, y, mostStates).Except(wanted).Take(mostStates - wanted.Count);
        return (x, [.. y.Intersect(wanted.Concat(telling))]);
    }

    /// <summary>The same quantities, with their scales and windows.</summary>
    public List<Quantity> Scale(List<Quantity> shown)
    {
        Quantity[] logs = Array.ConvertAll(chosen.Log, name => Find(shown, name, "--log"));
        Quantity[] zoomed = Array.ConvertAll(chosen.Window, range => Find(shown, range.Name, "--window"));
        return shown.ConvertAll(quantity =>
        {
            int last = Array.LastIndexOf(zoomed, quantity);
            return Checked(quantity with { Log = logs.Contains(quantity), Window = last >= 0 ? chosen.Window[last] : null });
        });
    }

    /// <exception cref="ModelException">The axes do not fit a diagram with these options.</exception>
    public void Check(Model model, DiagramOptions options)
    {
        if (chosen.Z is not null)
            throw new ModelException("--z: a diagram's figure has two axes. Its page has a 3D view.");
        VisibleDiagram.Choice(chosen);
        if (options.Vary is [var range])
            Candidates(model, range, []);
        else if (options.Vary.Count == 2)
            PlaneFigure.Axes(Projection(model, options)?.Ranges ?? options.Vary, this);
    }

    /// <summary>The quantity across, and those that were chosen to go up, or else all states.</summary>
    private (Quantity X, List<Quantity> Y) Candidates(Model model, Bounds varied, IEnumerable<SpecialPoint> points)
    {
        var all = Quantity.All(model, varied.Name, points);
        var x = chosen.X is null ? all[0] : Find(all, chosen.X, "--x");
        List<Quantity> y = [.. chosen.Y.Select(name => Find(all, name, "--y")).Distinct()];
        // A state whose scale or range is given is shown too.
        if (y.Count == 0 && model.Norm is { } norm)
            y = [.. all.Where(each => each != x && !each.IsParameter && (each.Name == norm || chosen.Axes.Contains(each.Name, StringComparer.OrdinalIgnoreCase)))];
        if (y.Count == 0)
            y = [.. all.GetRange(1, model.States.Count).Where(state => state != x).DefaultIfEmpty(all[0])];

        var shown = Scale([x, .. y]);
        if (varied.High <= 0 && shown.Exists(axis => axis is { IsParameter: true, Log: true }))
            throw new ModelException($"--log {varied.Name}: its range has no positive values.");
        return (shown[0], shown[1..]);
    }

    private static Quantity Find(List<Quantity> choices, string name, string option) =>
        choices.Find(choice => choice.Name == name)
        ?? choices.Find(choice => Identifiers.AreAlike(choice.Name, name))
        ?? throw new ModelException(Format.Printable(
            $"{option} {name}: the figure has no such axis. Choose from: {Format.List(choices.Count, i => choices[i].Name)}"));

    private static Quantity Checked(Quantity quantity)
    {
        string? fault = quantity.Window switch
        {
            null => null,
            var (_, low, high) when !(Math.Abs(high - low) < Vast) => "its ends must be finite, and less than 1e300 apart",
            var (_, low, high) when low >= high => "its first number must be the smaller",
            var (_, low, high) when high - low < Math.Max(View.Resolution * Math.Abs(high), 1 / Vast) =>
                "it is too narrow to draw",
            { Low: <= 0 } when quantity.Log => "a logarithmic axis needs positive ends",
            _ => null,
        };
        return fault is null ? quantity : throw new ModelException($"--window {quantity.Name}: {fault}.");
    }
}
