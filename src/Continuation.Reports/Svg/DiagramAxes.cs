namespace Continuation.Reports;

/// <summary>The axes that a user asks of a diagram's figure.</summary>
/// <param name="X">The name across the page. Default: the parameter.</param>
/// <param name="Y">The name up each panel. Default: the first states.</param>
/// <param name="Log">The names whose axes are logarithmic.</param>
/// <param name="Window">The ranges to zoom in on.</param>
internal sealed record DiagramAxes(string? X, string[] Y, string[] Log, Bounds[] Window)
{
    private const int MostStates = 6;

    public static DiagramAxes Default { get; } = new(null, [], [], []);

    /// <summary>The quantity across the page, and the one up each panel.</summary>
    /// <exception cref="ModelException">The axes do not fit the model.</exception>
    public (Quantity X, List<Quantity> Y) Resolve(Model model, string parameter)
    {
        var all = Quantity.All(model, parameter);
        var x = X is null ? all[0] : Find(all, X, "--x");
        List<Quantity> y = [.. Y.Select(name => Find(all, name, "--y")).Distinct()];
        if (y.Count == 0)
            y = [.. all.GetRange(1, model.States.Count).Where(state => state != x).Take(MostStates).DefaultIfEmpty(all[0])];

        List<Quantity> shown = [x, .. y];
        Quantity[] logs = Array.ConvertAll(Log, name => Find(shown, name, "--log"));
        Quantity[] zoomed = Array.ConvertAll(Window, range => Find(shown, range.Name, "--window"));
        Quantity Scaled(Quantity quantity) => Checked(quantity with
        {
            Log = logs.Contains(quantity),
            Window = Array.LastIndexOf(zoomed, quantity) is >= 0 and var i ? Window[i] : null,
        });
        return (Scaled(x), y.ConvertAll(Scaled));
    }

    private static Quantity Find(List<Quantity> choices, string name, string option) =>
        choices.Find(choice => choice.Name == name)
        ?? choices.Find(choice => choice.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ModelException(Format.Printable(
            $"{option} {name}: the figure has no such axis. Choose from: {Format.List(choices.Count, i => choices[i].Name)}"));

    private static Quantity Checked(Quantity quantity)
    {
        string? fault = quantity.Window switch
        {
            null => null,
            var (_, low, high) when !double.IsFinite(high - low) => "its ends must be finite",
            var (_, low, high) when low >= high => "its first number must be the smaller",
            var (_, low, high) when high - low < View.Resolution * Math.Abs(high) => "its ends are too close to draw",
            { Low: <= 0 } when quantity.Log => "a logarithmic axis needs positive ends",
            _ => null,
        };
        return fault is null ? quantity : throw new ModelException($"--window {quantity.Name}: {fault}.");
    }
}
