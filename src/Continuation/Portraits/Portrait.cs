namespace Continuation;

/// <summary>
/// The phase portrait of a model at fixed parameters. Every curve holds all the states, whatever the axes. Where an angle comes
/// round, a sample of NaN breaks it. A map with one state x has a cobweb, whose second coordinate is <c>x(t+1)</c>.
/// </summary>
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

    /// <summary>Whether it is the cobweb of a map with one state, whose curves also hold that state's next value.</summary>
    internal bool IsCobweb => Model.States.Count == 1;

    /// <summary>The names of what its curves hold.</summary>
    internal string[] Coordinates => CoordinatesOf(Model);

    /// <summary>Where the engine was unsure, why, and what to try.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
