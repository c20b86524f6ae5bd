using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Discretization;
using Continuation.Equilibria;
using Continuation.Problems;

namespace Continuation.Diagrams.Building;

/// <summary>Finds every solution at the values of the parameter that the user has asked for, each once.</summary>
internal sealed class SolutionsAt(
    Problem problem, BranchListing listing, Solutions solutions, CycleCurve? curve, DiagramWarnings findings)
{
    // A cycle that is met twice may be on two meshes, and at two phases. Its extremes and periods then agree to this share.
    private const double SameCycle = 1e-6;

    // An equilibrium that is met again a turn on agrees to this share.
    private const double Rounding = 1e-12;

    private readonly List<Solution> found = [];

    public List<Solution> Find(IReadOnlyList<double> values)
    {
        foreach (var (id, branch) in listing.Equilibria)
            Add(id, branch, values, Principal, solutions.Of);
        foreach (var (id, branch) in listing.Cycles)
            Add(id, branch, values, OnFinerMesh, solutions.Of);
        return [.. values.SelectMany(p => found.Where(solution => solution.Parameters[0] == p))];
    }

    /// <summary>A solution at the end of a step is met twice, and a special point once on each of its branches.</summary>
    private static bool Same(Solution a, Solution b)
    {
        bool Agree(NamedValues one, NamedValues other) =>
            Enumerable.Range(0, one.Count).All(i =>
                Math.Abs(one[i] - other[i]) <= SameCycle * (a.Max[i] - a.Min[i]) + Rounding * Math.Abs(one[i]));
        bool periodsDiffer = Math.Abs((a.Period / b.Period ?? 1) - 1) > SameCycle;
        if (a.Parameters[0] != b.Parameters[0] || periodsDiffer)
            return false;
        return a.Point is not null ? a.Point == b.Point : a.Branch == b.Branch && Agree(a.Min, b.Min) && Agree(a.Max, b.Max);
    }

    private BranchSample<EquilibriumPoint> Principal(BranchSample<EquilibriumPoint> sample)
    {
        var point = sample.Point;
        double[] z = problem.Angles.Principal(point.Position);
        return sample with
        {
            Point =
            new() { Position = z, Tangent = point.Tangent, Weights = point.Weights, Stability = point.Stability }
        };
    }

    private BranchSample<CyclePoint> OnFinerMesh(BranchSample<CyclePoint> sample) =>
        sample.Event is null && curve is not null && Mesh.Refine(curve, sample.Point, holdParameter: true) is { } fine
            ? new(fine)
            : sample;

    private void Add<TPoint>(
        string id, TracedBranch<TPoint> branch, IReadOnlyList<double> values,
        Func<BranchSample<TPoint>, BranchSample<TPoint>> refine, Func<BranchSample<TPoint>, Solution> describe)
        where TPoint : CurvePoint
    {
        foreach (double p in values)
        {
            foreach (var rough in branch.At(p))
            {
                if (rough is null)
                {
                    findings.NotSolved(id, p);
                    continue;
                }

                var sample = refine(rough);
                var solution =
                    listing.Place(describe(sample), id, sample, p, sample.Event is null && sample.Point.Stability.IsStable);
                if (!found.Exists(other => Same(other, solution)))
                    found.Add(solution);
            }
        }
    }
}
