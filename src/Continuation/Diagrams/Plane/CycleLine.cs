using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Diagrams.Building;
using Continuation.Loci;
using Continuation.Problems;

namespace Continuation.Diagrams.Plane;

/// <summary>
/// The whole diagram in one parameter along a line across the plane, with its survey by simulation. Its bifurcations start the
/// curves of cycles, and its regimes say what attracts in the regions that it crosses.
/// </summary>
/// <param name="Slice">The line, and its equilibria.</param>
/// <param name="Families">Its cycles.</param>
/// <param name="Diagram">Its result.</param>
internal sealed record CycleLine(Slice Slice, List<TracedBranch<CyclePoint>> Families, Diagram Diagram)
{
    // There are ten lines or more, so each gets this share of a diagram's budgets.
    private const double BudgetScale = 0.2;

    // A simulation that has not settled is taken for an oscillation if a state swings by this share of its natural size.
    private const double VisibleSwing = 1e-2;

    /// <summary>Whether the first parameter is the one that is held.</summary>
    public bool IsUpright => Slice.Across.Index > Slice.Branches.Problem.Size;

    /// <summary>Whether a stable family was cut short by the budget.</summary>
    public bool RanShort => Families.Exists(family => Array.Exists(family.Sides, side => side.End?.Reason == EndReason.Budget));

    /// <param name="model">The model.</param>
    /// <param name="options">Those of the line's diagram.</param>
    /// <param name="across">The parameter of the plane that is held.</param>
    /// <param name="cancellation">Stops it. Lines are computed on several threads, so they report no progress.</param>
    public static CycleLine Compute(Model model, DiagramOptions options, ActiveParameter across, CancellationToken cancellation)
    {
        DiagramBuilder builder = new(model, options, new(null, cancellation)) { BudgetScale = BudgetScale };
        var diagram = builder.Compute();
        bool IsShort(TracedBranch<CyclePoint> family) =>
            !family.Start.Problem.HasClock || family.Start.Orbit.Coordinates.Winding[^1] <= options.LongestInPlane;

        return new(new(builder.Equilibria, across, options.Set[across.Name]), builder.Families.FindAll(IsShort), diagram);
    }

    /// <summary>What attracts at a place on the line other than equilibria, with both parameters.</summary>
    public Motion MotionAt(PlanePoint place, string[] names)
    {
        double value = IsUpright ? place.Y : place.X;
        var regime = Diagram.Regimes.First(each => value <= each.High);
        NamedValues Both(NamedValues own) => new(names, IsUpright ? [Slice.Held, own[0]] : [own[0], Slice.Held]);
        var cycles = regime.Attractors.Where(each =>
            each is { Period: not null, Reachable: true } && !(each.Steps > Diagram.Options.LongestInPlane));
        return new(
            place,
            [.. cycles.Select(cycle => cycle.On("", null, Both(cycle.Parameters), stable: true))],
            [.. regime.Observed.Where(Moves).Select(seen => seen.At(Both(seen.Parameters)))],
            Slice.Branches.Problem.HasClock);
    }

    private bool Moves(Observation seen) => seen.Kind != ObservationKind.Unsettled
        || seen.Min.Values.Where((least, i) => seen.Max[i] - least > VisibleSwing * Slice.Branches.Problem.FullScale[i]).Any();
}
