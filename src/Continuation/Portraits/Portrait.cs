namespace Continuation;

/// <summary>The phase portrait of a model at fixed parameters. Every curve holds all the states, whatever the axes.</summary>
public sealed partial class Portrait
{
    internal Portrait(Model model, PortraitOptions options) => (Model, Options) = (model, options);

    /// <summary>The model, as it was given.</summary>
    public Model Model { get; }

    /// <summary>The options, with the axes and the model's domain filled in and names spelled as declared.</summary>
    public PortraitOptions Options { get; }

    /// <summary>Every equilibrium that was found, in the window or not.</summary>
    public IReadOnlyList<Equilibrium> Equilibria { get; internal init; } = [];

    /// <summary>Every limit cycle that was found, by rising period.</summary>
    public IReadOnlyList<Solution> Cycles { get; internal init; } = [];

    /// <summary>For a planar flow, the orbits that end or begin at a saddle.</summary>
    public IReadOnlyList<Separatrix> Separatrices { get; internal init; } = [];

    /// <summary>The whole window, and then a zoom on whatever is too small to be seen in it.</summary>
    public IReadOnlyList<PortraitPanel> Panels { get; internal init; } = [];

    /// <summary>Where the engine was unsure, why, and what to try.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
