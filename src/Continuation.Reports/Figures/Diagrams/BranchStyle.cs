using Continuation.Reports.Figures.Canvas;
using OxyPlot;

namespace Continuation.Reports.Figures.Diagrams;

/// <summary>The lines of a diagram in one parameter.</summary>
internal static class BranchStyle
{
    public static readonly OxyColor Envelope = OxyColor.FromAColor(36, Palette.Blue);

    public static readonly Style StableEquilibrium = new("stable equilibrium", Style.Ink, 2.2, null);
    public static readonly Style UnstableEquilibrium = new("unstable equilibrium", Palette.Vermilion, 1.3, [6, 3.5]);
    public static readonly Style StableCycle = new("stable cycle", Palette.Blue, 1.6, null);
    public static readonly Style UnstableCycle = new("unstable cycle", Palette.Blue, 1.5, [1.8, 2]);
    public static readonly Style Unreachable = new("unreachable", Style.Pale, 1.5, null);
    public static readonly Style Trajectory = new("trajectory of the full model", Palette.Green, 0.7, null);

    public static readonly Style Iterates = new("iterates", OxyColor.FromRgb(125, 125, 125), 1, null);

    public static Style[] All => [StableEquilibrium, UnstableEquilibrium, StableCycle, UnstableCycle];

    /// <summary>The same style, in the words for a kind of model.</summary>
    public static Style Named(Style style, Model model) =>
        model.IsMap
            ? style with { Meaning = style.Meaning.Replace("equilibrium", "fixed point", StringComparison.Ordinal) }
            : style;

    public static Style Of(Stretch stretch)
    {
        var style = (stretch.Kind, stretch.Stable) switch
        {
            (SolutionKind.Cycle, true) => StableCycle,
            (SolutionKind.Cycle, false) => UnstableCycle,
            (_, true) => StableEquilibrium,
            (_, false) => UnstableEquilibrium,
        };
        return stretch.Reachable ? style : Unreachable with { Dashes = style.Dashes };
    }
}
