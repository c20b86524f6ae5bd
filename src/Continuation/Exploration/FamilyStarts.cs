using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Discretization;
using Continuation.Equilibria;
using Continuation.Equilibria.Bifurcations;
using Continuation.Exploration.Merging;
using Continuation.Problems;
using Continuation.Survey;

namespace Continuation.Exploration;

/// <summary>The families that are yet to be begun: which points and simulations give one, and the priority of each.</summary>
internal sealed class FamilyStarts(CycleCurve curve, Families families, EquilibriumBranches equilibria, Budget budget)
{
    // A cascade is followed until a stable stretch is narrower than these shares of the parameter's scale.
    private const double NarrowestCascade = 1e-2, NarrowestInMap = 2e-3;

    /// <summary>A thorough run follows so many doublings of unstable families.</summary>
    public const int ThoroughDoublings = 2;

    // A segment is of a higher order than a step of the survey, and does for about so many.
    private const int StepsPerSegment = 2;

    private readonly Problem problem = curve.Problem;
    private readonly HashSet<Bifurcation> noticed = [];
    private readonly List<Bifurcation> unwanted = [];

    public List<FamilyStart> Pending { get; } = [];

    /// <summary>The points whose families could not be computed.</summary>
    public List<Bifurcation> Failed { get; } = [];

    /// <summary>The cycles that the solver made of what simulations saw. An unstable one was only lingered on.</summary>
    public Dictionary<LimitSet, CyclePoint> Solved { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The points whose families were not begun, for want of budget or because nothing about them is stable.</summary>
    public IEnumerable<Bifurcation> Left => unwanted
        .Concat(Pending.Select(familyStart => familyStart.Origin).OfType<Bifurcation>()).Where(point => !families.Reaches(point));

    /// <summary>The family of a cycle that a simulation settled on.</summary>
    public void Add(LimitSet seen, Priority priority)
    {
        List<CyclePoint> Solve()
        {
            bool foundMeanwhile = new StableSet(equilibria, families).Resembles(seen);
            var cycle = foundMeanwhile ? null : seen.Cycle ?? seen.Candidate?.Solve(curve);
            if (cycle is null)
                return [];
            Solved[seen] = cycle;
            return cycle.Stability.IsStable ? [cycle] : [];
        }

        int segments = seen.Cycle?.Orbit.Segments ?? seen.Candidate?.Length / StepsPerSegment ?? 0;
        if (segments is > 0 and < Mesh.MostSegments)
            Pending.Add(new(priority, segments, Solve));
    }

    /// <summary>With a clock: the families of period 1, stable or not, from the equilibria of the averaged problem.</summary>
    public void AddAveraged()
    {
        // So many samples of each branch are tried. A strong forcing takes a response far from some of them.
        const int Tries = 8;
        const double Upright = 1e-9;
        foreach (var branch in equilibria.Averaged?.Branches ?? [])
        {
            // On a branch that stands upright, the parameter tells no solution from the next.
            var samples = branch.Samples.FindAll(sample => sample.Event is null);
            if (samples.Count == 0 || samples.Max(each => each.Parameter) - samples.Min(each =>
                each.Parameter) < Upright * problem.Parameter.Width)
            {
                continue;
            }

            var spread = Enumerable.Range(0, Tries).Select(k => samples[(2 * k + 1) * samples.Count / (2 * Tries)].Point);
            foreach (var rest in spread.Concat(problem.Parameter.Spread(Tries).SelectMany(p => Beside(branch, p))).Distinct())
            {
                double[] z = equilibria.WithClock(rest).Position;
                var priority = equilibria.Reachability.Includes(z) ? Priority.Unstable : Priority.Unreachable;
                Pending.Add(new(priority, Mesh.FewestSegments, () => ConstantGuess.Solve(curve, z) is { } cycle ? [cycle] : []));
            }
        }

        static IEnumerable<EquilibriumPoint> Beside(TracedBranch<EquilibriumPoint> branch, double p) =>
            branch.At(p).Where(sample => sample is { Event: null }).Select(sample => sample!.Point);
    }

    /// <summary>The families of the Hopf points that have been found since the last call.</summary>
    public void AddHopfPoints()
    {
        foreach (var hopf in equilibria.Points.Where(point => point.Type == PointType.H)
            .Except(noticed).Cast<EquilibriumBifurcation>().ToList())
        {
            noticed.Add(hopf);
            var others = LinearStability.Of(problem, hopf.Position).Eigenvalues.OrderBy(value => Math.Abs(value.Real)).Skip(2);
            Add(hopf, others.All(value => value.Real < 0), Mesh.FewestSegments, generation: 0, () =>
                HopfCycles.First(curve, hopf) is { } first ? [first] : []);
        }
    }

    /// <summary>The family that starts at a period doubling or a branch point of another, if it is wanted.</summary>
    public void Add(Family parent, CycleBifurcation point)
    {
        if (point.Type is not (PointType.PD or PointType.BPC) || noticed.Contains(point))
            return;
        noticed.Add(point);
        var stretch = StretchEndingAt(point, [parent]);
        int segments = point.Cycle.Orbit.Segments;
        List<CyclePoint> Solve() => CycleSwitching.Starts(curve, point);
        if (point.Type == PointType.BPC)
        {
            bool othersAreStable = point.Cycle.Multipliers.Skip(1).All(other => other.Log < 0);
            Add(point, stretch is not null || othersAreStable, segments, parent.Generation, Solve);
        }
        else if (WantsDoubled(parent.Generation, stretch))
        {
            // The stretch's other end is often found later, and only then is its width known.
            int generation = parent.Generation;
            Add(point, stretch is not null, 2 * segments, generation + 1, Solve,
                isWanted: () => stretch is null || WantsDoubled(generation, StretchEndingAt(point, families.All) ?? stretch));
        }
        else if (stretch is null && budget.Doublings is null && !budget.IsThorough)
        {
            unwanted.Add(point);
        }
    }

    /// <summary>The family on which another has ended.</summary>
    public void AddParent(CyclePoint tip, Junction junction) => Pending.Add(
        new(Priority.Required, tip.Orbit.Segments, () =>
            CycleSwitching.Parent(curve, tip, junction) is { } start ? [start] : []));

    private static List<BranchSample<CyclePoint>>? StretchEndingAt(Bifurcation point, IEnumerable<Family> among) =>
        among.SelectMany(family => family.Branch.StableStretches())
            .FirstOrDefault(stretch => stretch[0].Event == point || stretch[^1].Event == point);

    private void Add(
        Bifurcation origin, bool stable, int segments, int generation, Func<List<CyclePoint>> starts, Func<bool>? isWanted = null)
    {
        // Only a branch point has more than the one family that may have reached it meanwhile.
        List<CyclePoint> Solve()
        {
            if ((origin.Type != PointType.BPC && families.Reaches(origin)) || isWanted?.Invoke() == false)
                return [];
            var found = starts();
            if (found.Count == 0)
                Failed.Add(origin);
            return found;
        }

        var priority = stable ? Priority.Stable : Priority.Unstable;
        if (!equilibria.Reachability.Includes(origin.Position))
            priority = Priority.Unreachable;
        Pending.Add(new(priority, segments, Solve) { Origin = origin, Generation = generation });
    }

    /// <param name="generation">The parent's.</param>
    /// <param name="stretch">The stable stretch of the parent that ends at the doubling, if there is one.</param>
    private bool WantsDoubled(int generation, List<BranchSample<CyclePoint>>? stretch)
    {
        if (budget.Doublings is { } given)
            return generation < given;
        if (budget.IsThorough && generation < ThoroughDoublings)
            return true;
        if (stretch is null)
            return false;

        // Each stretch of a cascade is about a fifth of the last, so one that is too narrow to see has no wider successor.
        double width = stretch.Max(sample => sample.Parameter) - stretch.Min(sample => sample.Parameter);
        bool whole = stretch[0].Event is not null && stretch[^1].Event is not null;
        return !whole
            || width > (problem.IsMap ? NarrowestInMap : NarrowestCascade) * problem.Parameter.Scale(stretch[0].Parameter);
    }
}
