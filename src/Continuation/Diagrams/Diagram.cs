using Continuation.Diagrams.FastSlow;
using Continuation.Expressions;
using Continuation.Problems.Structure;

namespace Continuation;

/// <summary>
/// A bifurcation diagram: the equilibria and cycles of a model as a parameter changes, or the curves of its bifurcations in
/// two.
/// </summary>
public sealed partial class Diagram
{
    internal Diagram(Model model, DiagramOptions options) => (Model, Options) = (model, options);

    /// <summary>The model, as it was given.</summary>
    public Model Model { get; private set; }

    /// <summary>The options, with the model's range and domain filled in and names spelled as declared.</summary>
    public DiagramOptions Options { get; private set; }

    /// <summary>Every branch of equilibria, then every family of cycles.</summary>
    public IReadOnlyList<Branch> Branches { get; internal init; } = [];

    /// <summary>Every bifurcation, once, by rising parameter.</summary>
    public IReadOnlyList<SpecialPoint> Points { get; internal init; } = [];

    /// <summary>Every equilibrium and cycle at the values of <see cref="DiagramOptions.At"/>.</summary>
    public IReadOnlyList<Solution> At { get; internal init; } = [];

    /// <summary>
    /// With <see cref="DiagramOptions.Slopes"/>: where a state is largest or smallest inside a branch of equilibria.
    /// </summary>
    public IReadOnlyList<Extremum> Extrema { get; internal init; } = [];

    /// <summary>What is stable where, from one end of the range to the other.</summary>
    public IReadOnlyList<Regime> Regimes { get; internal init; } = [];

    /// <summary>
    /// Every simulation that no branch accounts for, by rising parameter. Each regime names one of each kind that it has.
    /// </summary>
    public IReadOnlyList<Observation> Observations { get; internal init; } = [];

    /// <summary>For a map in one parameter: its orbit on a fine grid, wherever no branch accounts for it.</summary>
    public IReadOnlyList<Iterates> Iterates { get; internal init; } = [];

    /// <summary>In two parameters, in place of regimes: the parts of the plane, by what exists and is stable.</summary>
    public IReadOnlyList<Region> Regions { get; internal init; } = [];

    /// <summary>
    /// Where one state is varied: the last few slow cycles of the model with that state's equation, after its transient, in
    /// enough samples to draw them. Frozen states are left out. A model that comes to rest has one sample. Otherwise null.
    /// </summary>
    public Trajectory? Trajectory { get; internal set; }

    /// <summary>
    /// The states that are angles, each with the length of its turn. States that are whole turns apart are one.
    /// </summary>
    public NamedValues Angles { get; internal init; } = NamedValues.Empty;

    /// <summary>Where the engine was unsure or stopped early, why, and what to try.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>
    /// The states that no equation reads, such as cumulative cases. Solutions lack them, and have their rates as outputs:
    /// <c>C'</c> for <c>C</c>.
    /// </summary>
    public IReadOnlyList<string> SetAside { get; internal set; } = [];

    /// <summary>Whether its solutions are responses to a periodic forcing.</summary>
    internal bool IsForced =>
        !Model.IsMap && Options.FreezeTime is null && Graph.Sort(Subsystem.Rates).Contains(Model.TimeSymbol) && !HasEquilibria;

    // A forcing whose amplitude is set to zero is none.
    private bool HasEquilibria => Branches.Any(branch =>
        branch.Samples is [{ ForcingPeriods: null }, ..]) || Regions.Any(region => region.Equilibria.Count > 0);

    /// <summary>The model whose states the solutions have: one that is varied or frozen is a parameter in it.</summary>
    internal Model Subsystem => Abridged ?? Dissection.Subsystem(Without(Model, SetAside, Options), Options);

    /// <summary>If the solutions have only a few of the states, the model with those.</summary>
    internal Model? Abridged { get; init; }

    /// <summary>The model less the states that are set aside.</summary>
    internal static Model Without(Model model, IReadOnlyList<string> aside, DiagramOptions options) =>
        Accumulators.Without(model, aside, options, [.. options.Vary.Select(range => range.Name)]);
}
