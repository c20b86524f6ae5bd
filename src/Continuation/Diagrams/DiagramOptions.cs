using Continuation.Exploration;

namespace Continuation;

/// <summary>What a <see cref="Diagram"/> covers. Whatever is left out comes from the model.</summary>
public sealed record DiagramOptions : DomainOptions
{
    /// <summary>
    /// One or two parameters with their ranges. If any is given, they replace the model's. A state among them loses its
    /// equation and becomes a parameter: fast-slow dissection.
    /// </summary>
    public IReadOnlyList<Bounds> Vary { get; init; } = [];

    /// <summary>States that lose their equations and keep their initial values, after <see cref="ModelOptions.Set"/>.</summary>
    public IReadOnlyList<string> Freeze { get; init; } = [];

    /// <summary>
    /// Values of the first parameter at which to report the solution on every branch, in <see cref="Diagram.At"/>.
    /// </summary>
    public IReadOnlyList<double> At { get; init; } = [];

    /// <summary>
    /// In two parameters: values of the second at which to report where each curve crosses, as for <see cref="At"/>.
    /// </summary>
    public IReadOnlyList<double> AtSecond { get; init; } = [];

    /// <summary>
    /// The period of the forcing, as a number or a formula in the parameters. Default: the model's, or what its equations show.
    /// </summary>
    public string? Period { get; init; }

    /// <summary>Whether to follow limit cycles, and in two parameters the curves of their bifurcations.</summary>
    public bool Cycles { get; init; } = true;

    /// <summary>
    /// Whether to search for equilibria and cycles that are not connected to the initial state. It is slow in a large model.
    /// </summary>
    public bool Search { get; init; } = true;

    /// <summary>
    /// Whether to follow the other branches through each branch point of equilibria. A large model may have very many.
    /// </summary>
    public bool Switching { get; init; } = true;

    /// <summary>
    /// How many successive period doublings to follow, stable or not. Unless it is set, a doubled family is followed where it or
    /// its parent is stable, and this is only how far <see cref="Thorough"/> follows the others.
    /// </summary>
    public int Doublings { get => GivenDoublings ?? FamilyStarts.ThoroughDoublings; init => GivenDoublings = value; }

    /// <summary>Whether to follow unstable cascades and unreachable branches too, on a far larger budget.</summary>
    public bool Thorough { get; init; }

    /// <summary>Whether to report <see cref="Solution.Slopes"/> and <see cref="Diagram.Extrema"/>.</summary>
    public bool Slopes { get; init; }

    /// <summary>Whether to prove each fold, branch point and Hopf point in interval arithmetic.</summary>
    public bool Certify { get; init; }

    /// <summary>
    /// Is given the diagram as it grows, from the computing thread: its <see cref="Diagram.Branches"/> and
    /// <see cref="Diagram.Points"/> only. Each replaces the one before, since branches merge and ids change. The result does not
    /// depend on it.
    /// </summary>
    public IProgress<Diagram>? Preview { get; init; }

    /// <summary>
    /// In two parameters, the most periods of a forcing or points of a map in a cycle whose curves are followed.
    /// </summary>
    internal int LongestInPlane => Thorough ? 32 : 8;

    /// <summary>If it is set, only so many branch points are switched at, all on the initial branch.</summary>
    internal int? MostSwitches { get; init; }

    /// <summary><see cref="Doublings"/>, if it was set.</summary>
    internal int? GivenDoublings { get; init; }
}
