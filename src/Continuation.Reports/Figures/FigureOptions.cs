using Continuation.Models;
using Continuation.Reports.Figures.Lettering;

namespace Continuation.Reports.Figures;

/// <summary>The kinds of file that a figure can be. Each is named as its extension.</summary>
internal enum FigureFormat
{
    Svg,
    Pdf,
    Png,
}

/// <summary>What a user asks of a figure. Names are as they were typed.</summary>
/// <param name="X">The name across the page.</param>
/// <param name="Y">The name up each panel.</param>
/// <param name="Z">The name of a third axis.</param>
/// <param name="Log">The names whose axes are logarithmic.</param>
/// <param name="Window">The ranges to zoom in on.</param>
internal sealed record FigureOptions(string? X, string[] Y, string? Z, string[] Log, Bounds[] Window)
{
    public const int UsualDpi = 600;

    /// <summary>Every quantity that an axis option names.</summary>
    public IEnumerable<string> Axes => new[] { X, Z }.OfType<string>().Concat(Y).Concat(Log).Concat(Window.Select(range => range.Name));

    public static FigureOptions Default { get; } = new(null, [], null, [], []);

    public FigureFormat[] Formats { get; init; } = [FigureFormat.Svg];

    /// <summary>The resolution of a PNG.</summary>
    public int Dpi { get; init; } = UsualDpi;

    public PrintSize? Size { get; init; }

    /// <summary>What to call quantities, in <see cref="Markup"/>.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>In <see cref="Markup"/>. Without one, the figure is headed by the parameters that were set.</summary>
    public string? Title { get; init; }

    public bool Legend { get; init; } = true;

    /// <summary>The letter of the first panel, or empty for none. By default, several panels are lettered from a.</summary>
    public string? Letters { get; init; }

    /// <summary>The types, kinds and ids of what is to be left out.</summary>
    public string[] Hide { get; init; } = [];

    /// <summary>Is told what could not be drawn as it was asked for.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>The same with ids, where names of an SBML model were typed.</summary>
    public FigureOptions For(Model model) => !model.IsSbml ? this : this with
    {
        X = X is null ? null : model.Id(X),
        Y = Array.ConvertAll(Y, model.Id),
        Z = Z is null ? null : model.Id(Z),
        Log = Array.ConvertAll(Log, model.Id),
        Window = Array.ConvertAll(Window, model.Id),
        Labels = Labels.GroupBy(label => model.Id(label.Key)).ToDictionary(same => same.Key, same => same.Last().Value),
    };

    /// <summary>The checked names of logarithmic axes.</summary>
    public string[] Logarithmic(string[] shown, IEnumerable<Bounds> window)
    {
        string[] log = Array.ConvertAll(Log, name => Names.Resolve(name, shown, "axis in this figure"));
        return window.FirstOrDefault(range => range.Low <= 0 && log.Contains(range.Name)) is { } bad
            ? throw new ModelException($"--window {bad.Name}: a logarithmic axis needs positive ends.")
            : log;
    }

    /// <exception cref="ModelException">Something is to be hidden, in a figure that has nothing to hide.</exception>
    public void RefuseHiding(string figure)
    {
        if (Hide.Length > 0)
            throw new ModelException($"--hide is for diagrams and portraits. In {figure}, --y chooses what is shown.");
    }
}
