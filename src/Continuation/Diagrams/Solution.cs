using System.Numerics;

namespace Continuation;

/// <summary>One equilibrium or one cycle, at one value of the varied parameter.</summary>
public sealed class Solution
{
    internal Solution()
    {
    }

    /// <summary>Equilibrium or cycle.</summary>
    public SolutionKind Kind { get; internal set; }

    /// <summary>The id of the branch that it lies on.</summary>
    public string Branch { get; internal set; } = "";

    /// <summary>The id of the special point that it is, if any. Stability changes only at such a sample.</summary>
    public string? Point { get; internal set; }

    /// <summary>The varied parameter.</summary>
    public NamedValues Parameters { get; internal set; } = NamedValues.Empty;

    /// <summary>The equilibrium, or one state on the cycle: in a forced system, that at t = 0.</summary>
    public NamedValues State { get; internal init; } = NamedValues.Empty;

    /// <summary>The least value of each state over time.</summary>
    public NamedValues Min { get => field ?? State; internal init; }

    /// <summary>The greatest value of each state over time.</summary>
    public NamedValues Max { get => field ?? State; internal init; }

    /// <summary>The model's <see cref="Model.Outputs"/> at <see cref="State"/>.</summary>
    public NamedValues Outputs { get; internal init; } = NamedValues.Empty;

    /// <summary>The least value of each output over time.</summary>
    public NamedValues MinOutputs { get => field ?? Outputs; internal init; }

    /// <summary>The greatest value of each output over time.</summary>
    public NamedValues MaxOutputs { get => field ?? Outputs; internal init; }

    /// <summary>
    /// Whether it attracts all states near it. False at a special point, where linearisation does not tell. On a curve in two
    /// parameters: whether its other eigenvalues or multipliers are stable, or its homoclinic orbit attracts.
    /// </summary>
    public bool Stable { get; internal set; }

    /// <summary>
    /// An equilibrium's eigenvalues, by falling real part. Empty for a cycle, and where the field has no derivative.
    /// </summary>
    public IReadOnlyList<Complex> Eigenvalues { get; internal init; } = [];

    /// <summary>A cycle's period. In a map it is the number of points, and 1 for a fixed point.</summary>
    public double? Period { get; internal init; }

    /// <summary>
    /// A cycle's spikes in a period: the most peaks of any state that stand out by a tenth of its range. Null for an equilibrium.
    /// </summary>
    public int? Spikes { get; internal init; }

    /// <summary>
    /// For a rotation, how often each angle that goes round does so in a period: negative if backwards. Otherwise empty.
    /// </summary>
    public NamedValues Winding { get; internal init; } = NamedValues.Empty;

    /// <summary>For a response to a forcing, how many of the forcing's periods its own has. Otherwise null.</summary>
    public int? ForcingPeriods { get; internal init; }

    /// <summary>Whether an angle has come round since the sample before this one, so that no line should join the two.</summary>
    public bool Wraps { get; internal set; }

    /// <summary>False if a state is negative here that starts nonnegative, and that the equations keep so.</summary>
    public bool Reachable { get; internal set; } = true;

    /// <summary>
    /// A cycle's Floquet multipliers without the trivial one, by falling modulus, which is capped at 1e300. A forced system and a
    /// map have no trivial one.
    /// </summary>
    public IReadOnlyList<Complex> Multipliers { get; internal set; } = [];

    /// <summary>
    /// One period of a cycle, from <see cref="State"/>, in enough samples to draw it. Null for an equilibrium, and for the
    /// samples of a curve in two parameters.
    /// </summary>
    public Trajectory? Course => LazyCourse?.Value;

    /// <summary>
    /// With <see cref="DiagramOptions.Slopes"/>: how fast each state of an equilibrium changes with the parameter. Empty at a
    /// fold.
    /// </summary>
    public NamedValues Slopes { get; internal init; } = NamedValues.Empty;

    /// <summary>
    /// On a fold curve, <c>a</c>. On a Hopf curve, <c>omega</c> and <c>l1</c>, which is negative where it is supercritical.
    /// On a curve of cycles, those that <see cref="SpecialPoint.Coefficients"/> names for its kind.
    /// </summary>
    public NamedValues Coefficients { get; internal set; } = NamedValues.Empty;

    /// <summary>
    /// On a curve of doublings or torus points: <c>super</c>, <c>sub</c> or <c>degenerate</c>, within the centre manifold. Null
    /// at a special point, and where it could not be computed.
    /// </summary>
    public string? Criticality { get; internal set; }

    /// <summary>
    /// On a fold curve: whether the fold lies on an invariant circle, so that a cycle is born as it is crossed.
    /// </summary>
    public bool Snic { get; internal set; }

    /// <summary>Its periods of the forcing, or its points in a map. Otherwise null.</summary>
    internal int? Steps => IsOfMap ? (int?)Period : ForcingPeriods;

    /// <summary>Whether it is a fixed point or a cycle of a map.</summary>
    internal bool IsOfMap { get; init; }

    internal Lazy<Trajectory>? LazyCourse { get; set; }

    /// <summary>The same solution, with its place in a diagram.</summary>
    internal Solution On(string branch, string? point, NamedValues parameters, bool stable, bool reachable = true)
    {
        var copy = (Solution)MemberwiseClone();
        copy.Branch = branch;
        copy.Point = point;
        copy.Parameters = parameters;
        copy.Stable = stable;
        copy.Reachable = reachable;
        return copy;
    }
}
