using Continuation.Models;
using Continuation.Reports.Figures.Layout;
using Continuation.Sweeps;

namespace Continuation.Reports.Figures.Sweeps;

/// <summary>What the figure of a sweep shows.</summary>
internal sealed class SweepAxes
{
    /// <summary>A sweep with more axes than this has no figure.</summary>
    public const int MostDrawn = 2;

    private const int MostStates = 3;

    private readonly string[] log;
    private readonly List<Bounds> windows;

    /// <exception cref="ModelException">The axes do not fit the sweep.</exception>
    public SweepAxes(SweepPlan plan, FigureOptions chosen)
    {
        var (states, vary) = (plan.Model.States, plan.Options.Vary);
        if (chosen.X is not null || chosen.Z is not null)
            throw new ModelException("--x and --z do not apply to a sweep: the first --vary goes across, and a second up.");
        chosen.RefuseHiding("a sweep");
        var all = CellQuantity.All(plan);
        string[] exponent = plan.Options.Lyapunov ? [Model.Lyapunov] : [];
        if (!plan.Options.Lyapunov)
            all.RemoveAt(all.Count - 1);
        if (chosen.Y.Except(all.Select(each => each.Name)).Contains(Model.Lyapunov))
            throw new ModelException("--y lyapunov: the exponent is only computed with --lyapunov.");
        AreNamed = chosen.Y.Length + chosen.Log.Length + chosen.Window.Length > 0;
        var names = chosen.Y.Length > 0
            ? chosen.Y.Select(name => Names.Resolve(name, all.ConvertAll(each => each.Name), "quantity in this sweep"))
            : states.Keys.Take(vary.Count == 1 ? MostStates : 1).Concat(exponent);
        Panels = [.. names.Distinct().Select(name => all.Find(each => each.Name == name)!)];

        string[] shown = [.. vary.Select(axis => axis.Name).Union(Panels.Select(panel => panel.Name))];
        windows = Names.Windows(chosen.Window, shown, "axis in this figure");
        log = chosen.Logarithmic(shown, windows);
        Grid = [.. vary.Select(axis => Of(axis, vary.Count == 1 ? 0 : 0.5))];
    }

    public CellQuantity[] Panels { get; }

    /// <summary>Whether the user chose among the panels, so that none may be left out.</summary>
    public bool AreNamed { get; }

    /// <summary>One for each axis of the sweep.</summary>
    public Graduation[] Grid { get; }

    /// <summary>The window that was asked for, or else the axis that holds the values.</summary>
    public Graduation Fit(CellQuantity quantity, IEnumerable<double> values) =>
        Windowed(quantity.Name, log.Contains(quantity.Name))
        ?? Graduation.Fit(quantity.Name, values, log.Contains(quantity.Name));

    private Graduation? Windowed(string name, bool logarithmic) =>
        windows.Find(range => range.Name == name) is var (_, low, high) ? new(name, low, high, logarithmic && low > 0) : null;

    /// <summary>The range of an axis, with room for a share of a cell at each end.</summary>
    private Graduation Of(SweepAxis axis, double overhang)
    {
        bool logarithmic = axis.Logarithmic || log.Contains(axis.Name);
        Graduation own = new(axis.Name, axis.Low, axis.High, axis.Logarithmic);
        double low = own.Value(-overhang / (axis.Count - 1)), high = own.Value(1 + overhang / (axis.Count - 1));
        if (Windowed(axis.Name, logarithmic) is { } window)
            return window;
        if (logarithmic && axis.High <= 0)
            throw new ModelException($"--log {axis.Name}: its range has no positive values.");
        return new(axis.Name, logarithmic && low <= 0 ? high / axis.Count : low, high, logarithmic);
    }
}
