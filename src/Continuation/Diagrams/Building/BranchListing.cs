using System.Numerics;
using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Equilibria;
using Continuation.Equilibria.Bifurcations;
using Continuation.Problems;

namespace Continuation.Diagrams.Building;

/// <summary>
/// The branches and special points of a diagram in one parameter, as they stand, numbered and in the user's terms.
/// </summary>
internal sealed class BranchListing
{
    private readonly Problem problem;
    private readonly EquilibriumBranches equilibria;
    private readonly Solutions solutions;

    // Where there is no equilibrium, the family to which the initial state leads.
    private readonly TracedBranch<CyclePoint>? initialFamily;

    public BranchListing(
        EquilibriumBranches equilibria, List<TracedBranch<CyclePoint>> cycles, Solutions solutions, double[]? initialEnd = null)
    {
        (problem, this.equilibria, this.solutions) = (equilibria.Problem, equilibria, solutions);
        Equilibria = [.. equilibria.Branches.Select((branch, k) => ($"eq{k + 1}", branch))];
        var fixedPoints = cycles.FindAll(branch => problem.IsMap && branch.Start.Orbit.Segments == 1);
        Cycles =
        [
            .. fixedPoints.Select((branch, k) => ($"eq{k + 1}", branch)),
            .. cycles.Except(fixedPoints).Select((branch, k) => ($"cy{k + 1}", branch)),
        ];
        initialFamily = equilibria.Initial is null ? Nearest(cycles, initialEnd ?? problem.Start) : null;
        Labels = new(problem.IsMap);
        Equilibria.ForEach(each => Labels.Mention(each.Id, each.Branch));
        Cycles.ForEach(each => Labels.Mention(each.Id, each.Branch));
        Bifurcations = Labels.Number();
    }

    public List<(string Id, TracedBranch<EquilibriumPoint> Branch)> Equilibria { get; }

    public List<(string Id, TracedBranch<CyclePoint> Branch)> Cycles { get; }

    public PointLabels Labels { get; }

    /// <summary>In the order of <see cref="Points"/>.</summary>
    public List<Bifurcation> Bifurcations { get; }

    /// <summary>Those of <see cref="Equilibria"/>, and then of <see cref="Cycles"/>.</summary>
    public List<Branch> Branches => field ??=
    [
        .. Equilibria.Select(each => Describe(each.Id, each.Branch, each.Branch == equilibria.Initial, solutions.Of)),
        .. Cycles.Select(each => Describe(each.Id, each.Branch, each.Branch == initialFamily, solutions.Of)),
    ];

    public List<SpecialPoint> Points => field ??= Bifurcations.ConvertAll(Describe);

    public bool IsReachable(CurvePoint point) => equilibria.Reachability.Includes(point.Variables);

    /// <summary>A sample's solution, with its place in the diagram.</summary>
    public Solution Place<TPoint>(Solution solution, string id, BranchSample<TPoint> sample, double p, bool stable)
        where TPoint : CurvePoint =>
        solution.On(id, Labels.Id(sample.Event), problem.Readout.Parameters(p), stable, IsReachable(sample.Point));

    /// <summary>The family whose cycle at the parameter of z passes nearest to it.  A stable one comes first.</summary>
    private TracedBranch<CyclePoint>? Nearest(List<TracedBranch<CyclePoint>> cycles, double[] z)
    {
        double Distance(CyclePoint cycle) =>
            Enumerable.Range(0, cycle.Orbit.Segments).Min(k => problem.Scaling.Distance(z, cycle.Orbit.Point(k)));
        var there = from branch in cycles
                    from sample in branch.At(z[^1])
                    where sample is not null
                    orderby sample.Point.Stability.IsStable descending, Distance(sample.Point)
                    select branch;
        return there.FirstOrDefault() ?? cycles.MinBy(branch => branch.Samples.Min(sample => Distance(sample.Point)));
    }

    private Branch Describe<TPoint>(
        string id, TracedBranch<TPoint> branch, bool initial, Func<BranchSample<TPoint>, Solution> describe)
        where TPoint : CurvePoint
    {
        bool[] stable = branch.StableSamples();
        var samples = branch.Samples
            .Select((sample, k) => Place(describe(sample), id, sample, problem.Parameter.Clamp(sample.Parameter), stable[k]))
            .ToList();
        var angles = problem.NamedAngles;
        foreach (var (before, sample) in samples.Zip(samples.Skip(1)).Where(pair => pair.Second.Period is null))
            sample.Wraps = angles.Any(angle => Math.Abs(sample.State[angle.Key] - before.State[angle.Key]) > angle.Value / 2);

        return new()
        {
            Id = id,
            Kind = samples[0].Kind,
            From = initial ? "init" : Labels.Origin(id, branch),
            Samples = samples,
            Ends = Array.ConvertAll(branch.Sides, side => side.End ?? BranchEnd.Unfinished),
        };
    }

    private SpecialPoint Describe(Bifurcation point)
    {
        var equilibrium = point as EquilibriumBifurcation;
        var (id, branches) = (Labels.Id(point)!, Labels.Branches(point));
        bool reachable = equilibria.Reachability.Includes(point.Position);
        return new()
        {
            Id = id,
            Type = Labels.TypeOf(point),
            Branches = branches,
            Solution =
                solutions.Of(point).On(branches[0], id, problem.Readout.Parameters(point.Parameter), stable: false, reachable),
            Error = point.Error,
            Kind = point.Kind?.Word(),
            Criticality = point.Criticality?.Word(),
            Focus = point.Focus,
            Coefficients = point.Coefficients,
            Heading = equilibrium?.Heading?.Word(),
            Liu = equilibrium?.Liu,
            Direction = equilibrium is { Type: not PointType.H } ? Direction(equilibrium.Eigenvector) : NamedValues.Empty,
        };
    }

    private NamedValues Direction(Complex[] eigenvector)
    {
        if (eigenvector.Length == 0 || !Array.TrueForAll(eigenvector, Complex.IsFinite))
            return NamedValues.Empty;
        double[] direction = problem.Reduction.Direction(Array.ConvertAll(eigenvector, entry => entry.Real));

        // Adding zero turns −0 into 0.
        return problem.Readout.Named(Array.ConvertAll(direction, entry => entry + 0.0));
    }
}
