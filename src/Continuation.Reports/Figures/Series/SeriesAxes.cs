using Continuation.Models;

namespace Continuation.Reports.Figures.Series;

/// <summary>What the figure of a simulation shows. Each name is the time, a state or an aux, spelled as declared.</summary>
/// <param name="X">The name across the page.</param>
/// <param name="Y">The name up each panel.</param>
/// <param name="Z">With one panel, a third axis.</param>
/// <param name="Log">The names whose axes are logarithmic.</param>
/// <param name="Window">The ranges to zoom in on.</param>
internal sealed record SeriesAxes(string X, string[] Y, string? Z, string[] Log, List<Bounds> Window)
{
    private const int MostPanels = 8;

    /// <summary>What the time is called: t, unless the model has a quantity of that name.</summary>
    public string Time { get; private init; } = Model.TimeName;

    /// <summary>Whether the user named the panels, so that none may be left out for want of room.</summary>
    public bool AreNamed { get; private init; }

    /// <exception cref="ModelException">The axes do not fit the model.</exception>
    public static SeriesAxes Of(Model model, FigureOptions chosen)
    {
        chosen.RefuseHiding("a time series");
        var (x, y, z, _, window) = chosen;
        string[] own = [.. model.States.Keys, .. model.Outputs];
        string time = ((string[])[Model.TimeName, "time", "time (t)"]).Except(own).First();
        string[] all = [time, .. own];
        string Known(string name) => Names.Resolve(name, all, "state or aux");
        if (z is not null && (x is null || y.Length != 1))
            throw new ModelException("A 3D view of a series needs one each of --x, --y and --z.");
        (x, z) = (Known(x ?? time), z is null ? null : Known(z));
        string[] wanted = [.. y.Length > 0 ? y.Select(Known).Distinct() : all.Except([time, x]).DefaultIfEmpty(time)];
        y = y.Length > 0 ? wanted : [.. wanted.Take(MostPanels)];

        string[] shown = [x, .. y, .. z is null ? [] : new[] { z }];
        var ranges = Names.Windows(window, shown, "axis in this figure");
        return new(x, y, z, chosen.Logarithmic(shown, ranges), ranges) { Time = time, AreNamed = chosen.Y.Length > 0 };
    }
}
