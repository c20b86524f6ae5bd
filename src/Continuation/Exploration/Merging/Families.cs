using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Orbits;
using Continuation.Equilibria;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation.Exploration.Merging;

/// <summary>
/// Every family of cycles and its special points: the one place that merges them, and knows when two are the same.
/// </summary>
/// <param name="curve">The cycles' equations.</param>
/// <param name="equilibria">The equilibria.</param>
/// <param name="doublings">How many doublings the user has asked for, if any.</param>
internal sealed class Families(CycleCurve curve, EquilibriumBranches equilibria, int? doublings)
{
    private readonly Problem problem = curve.Problem;
    private readonly Dictionary<BranchEnd, Junction> junctions = [];

    public PointRegister Points { get; } = new(equilibria);

    public List<Family> All { get; } = [];

    /// <summary>Without those that simulation has found beyond the doublings that were asked for.</summary>
    public IEnumerable<Family> Wanted => All.Where(family => !(family.Generation > doublings));

    /// <summary>Whether a cycle, or a mirror image of it, lies on a family.</summary>
    public bool Holds(CyclePoint cycle) => All.Exists(family => Find(family.Branch, cycle) is not null);

    /// <summary>Whether a family ends at a point, or starts there.</summary>
    public bool Reaches(Bifurcation point) =>
        All.Exists(family => Array.Exists(family.Branch.Sides, side => side.Limit?.Event == point));

    /// <summary>Notes that a side has ended on another family, and returns whether the point there is known yet.</summary>
    public bool Meet(TracedBranch<CyclePoint> branch, HalfBranch<CyclePoint> side, Junction junction)
    {
        var tip = branch.Tip(side);
        if (Points.Known(junction.Type, tip, junction.Share, Junction.Gap, junction.Absent) is not { } point)
        {
            junctions[side.End!] = junction;
            return false;
        }

        side.Limit = new(tip, point);
        side.End = new(EndReason.Point, $"{junction.How} at {problem.Parameter.Describe(point.Parameter)}");
        return true;
    }

    /// <summary>Gives each side that has ended on another family the point there, if that has been found since.</summary>
    public void ResolveJunctions()
    {
        foreach (var branch in All.Select(family => family.Branch))
        {
            foreach (var side in branch.Sides.Where(side => side.End is not null && junctions.ContainsKey(side.End)))
                Meet(branch, side, junctions[side.End!]);
        }

        // Only now may a family that simulation found turn out to be a doubled one.
        for (int pass = 0; pass <= doublings; pass++)
        {
            foreach (var family in All)
                family.Generation = Parents(family).Select(parent => parent.Generation + 1).Append(family.Generation).Max();
        }
    }

    /// <summary>
    /// After a step of so many subarcs: if it has led onto a family, joins the two, or closes or ends this one. Returns whether
    /// it has.
    /// </summary>
    public bool Merge(Family family, HalfBranch<CyclePoint> side, int subarcs)
    {
        var tip = family.Branch.Tip(side);
        foreach (var other in All.Where(other => other != family))
        {
            if (Find(other.Branch, tip) is not { } found)
                continue;
            var mine = family.Branch.Towards(side);
            if (found is (Symmetry symmetry, SymmetryMap map))
            {
                if (!SymmetryMap.Fits(symmetry, mine))
                    continue;
                mine = map.Of(mine, point => Points.Image(point, symmetry, map));
            }
            if (FamilyOverlap.Join(mine, other.Branch) is { } joined)
            {
                (other.Branch, other.Generation) = (joined, Math.Min(other.Generation, family.Generation));
                All.Remove(family);
            }
            else
            {
                FamilyOverlap.Retreat(side, subarcs,
                    new(EndReason.Closed,
                        $"joins a family that is already traced, at {problem.Parameter.Describe(tip.Parameter)}"));

                // Two families that do not overlap can meet only at a branch point.
                Meet(family.Branch, side, Junction.Crossing);
            }

            if (!family.Branch.Subarcs.Any())
                All.Remove(family);
            return true;
        }

        return FamilyOverlap.ComesBack(family, side, subarcs);
    }

    /// <summary>
    /// The branches of all families and of their mirror images, each once, and each from the point where it is born.
    /// </summary>
    public List<TracedBranch<CyclePoint>> Finish()
    {
        RemoveOvertaken();
        List<TracedBranch<CyclePoint>> branches = [];
        foreach (var branch in Wanted.Select(family => Born(family.Branch)))
        {
            branches.Add(branch);
            foreach (var symmetry in problem.Symmetries.Where(each => SymmetryMap.Fits(each, branch)))
            {
                var map = new SymmetryMap(curve, symmetry);
                var image = map.Of(FamilyOverlap.Middle(branch));
                bool isKnown = branches.Concat(All.Select(family => family.Branch))
                    .Any(other => CycleComparison.On(other.Subarcs, image) is not null);
                if (!isKnown && !OrbitGeometry.Same(image, FamilyOverlap.Middle(branch)))
                    branches.Add(map.Of(branch, point => Points.Image(point, symmetry, map)));
            }
        }

        return branches;
    }

    /// <summary>
    /// A family starts at its origin. One that a simulation found is born at a point at which it ends, if there is one.
    /// </summary>
    private static TracedBranch<CyclePoint> Born(TracedBranch<CyclePoint> branch)
    {
        var ends = branch.Sides.Select(side => side.Limit?.Event).OfType<Bifurcation>()
            .Where(point => point.Type != PointType.HOM);
        if ((branch.Origin ?? ends.MinBy(point => point.Type != PointType.H)) is not { } origin)
            return branch;
        bool backwards = branch.Forward.Limit?.Event == origin && branch.Backward.Limit?.Event != origin;
        return branch.Towards(backwards ? branch.Backward : branch.Forward).From(origin);
    }

    /// <summary>A short family may lie wholly on another, which has passed it within one step.</summary>
    private void RemoveOvertaken()
    {
        foreach (var family in All.OrderBy(family => family.Branch.Subarcs.Count()).ToList())
        {
            var branch = family.Branch;
            bool Covers(Family other) =>
                Array.TrueForAll(branch.Sides, side => Find(other.Branch, branch.Tip(side)) is not null)
                && Find(other.Branch, FamilyOverlap.Middle(branch)) is not null;
            if (All.Exists(other => other != family && Covers(other)))
                All.Remove(family);
        }
    }

    /// <summary>Whether a branch holds a cycle, and by which symmetry if it is an image that it holds.</summary>
    private (Symmetry? Symmetry, SymmetryMap? Mirror)? Find(TracedBranch<CyclePoint> branch, CyclePoint cycle)
    {
        if (problem.HasClock && branch.Start.Orbit.Coordinates.Winding[^1] != cycle.Orbit.Coordinates.Winding[^1])
            return null;

        var subarcs = branch.Subarcs.Where(subarc => CycleComparison.MayHold(subarc, cycle)).ToList();
        if (subarcs.Count == 0)
            return null;
        if (CycleComparison.On(subarcs, cycle) is not null)
            return (null, null);
        foreach (var symmetry in problem.Symmetries.Where(each =>
            SymmetryMap.Fits(each, cycle) && SymmetryMap.Fits(each, branch)))
        {
            var mirror = new SymmetryMap(curve, symmetry);
            if (CycleComparison.On(subarcs, mirror.Of(cycle)) is not null)
                return (symmetry, mirror);
        }

        return null;
    }

    /// <summary>The families whose period doublings a family ends at.</summary>
    private IEnumerable<Family> Parents(Family family) =>
        from side in family.Branch.Sides
        where side.Limit?.Event is { Type: PointType.PD }
        from other in All
        where other.Branch.Subarcs.Any(subarc => subarc.To.Event == side.Limit!.Event)
        select other;
}
