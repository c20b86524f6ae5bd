using Continuation.Arclength;
using Continuation.Equilibria.Bifurcations;
using Continuation.Equilibria.Searching;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria;

/// <summary>
/// Every branch of equilibria: each solution that lies on no known branch starts one, and so does each branch point.
/// A <see cref="SearchSchedule"/> finds the solutions, a <see cref="BranchBudget"/> limits the work, and a
/// <see cref="BranchRegister"/> holds the result.
/// </summary>
internal sealed class EquilibriumBranches(Problem problem, List<string> warnings, RunMonitor monitor)
{
    // A branch may start where every growth rate is this many times its noise.
    private const double ClearOfZero = 1e6;

    private bool warnedOfSwitching;

    /// <summary>Whether to look for branches that the initial state does not lead to.</summary>
    public bool Searches { get; init; } = true;

    /// <summary>Whether to follow the other branches through a branch point.</summary>
    public bool Switches { get; init; } = true;

    /// <summary>If it is set, that is done only at so many points of a branch, the nearest to its start, and not again beyond.</summary>
    public int? MostSwitches { get; init; }

    /// <summary>Whether to follow unreachable branches as far as the others.</summary>
    public bool Thorough { get; init; } = true;

    /// <summary>
    /// A problem with a clock has no equilibria. Those of its <see cref="Problem.Averaged"/> one stand in for them.
    /// </summary>
    public EquilibriumBranches? Averaged { get; init; }

    public Problem Problem => problem;

    public Reachability Reachability { get; private init; } = new(problem);

    public EquilibriumSearch Search => field ??= new(problem);

    public BranchRegister Register { get; } = new(problem);

    public BranchBudget Budget => field ??= new(Reachability, Thorough, warnings);

    public List<TracedBranch<EquilibriumPoint>> Branches => Register.Branches;

    public List<EquilibriumBifurcation> Points => Register.Points;

    /// <inheritdoc cref="BranchBudget.Skipped"/>
    public double[]? Skipped => Budget.Skipped;

    /// <summary>The branch through the equilibrium that the initial state leads to, or else the nearest to that state.</summary>
    public TracedBranch<EquilibriumPoint>? Initial { get; private set; }

    private SearchSchedule Schedule => field ??= new(this, monitor);

    /// <summary>No branches yet, over another range. Only those that are grown are followed, and nothing is warned of.</summary>
    public EquilibriumBranches Over(double low, double high) => new(problem.Over(low, high), [], monitor)
    {
        Searches = false,
        Switches = false,
        Thorough = false,
        Reachability = Reachability,
    };

    /// <summary>Traces the branch of the initial state and searches for others, also at these values of the parameter.</summary>
    public void Explore(IEnumerable<double> values)
    {
        Averaged?.Explore(values);
        if (problem.HasClock)
            return;
        if (InitialEquilibrium.Find(problem, Search) is { } initial)
            Initial = Grow(initial);
        if (Searches)
        {
            warnings.AddRange(Schedule.Run(values));
            Initial ??= Branches.MinBy(DistanceFromInitialState);
        }
        else if (Initial is null)
        {
            warnings.Add("The initial state leads to no equilibrium, and the search is off. Give a state nearer to one, "
                + "or leave out --no-search.");
        }
    }

    /// <inheritdoc cref="SearchSchedule.SearchCrowdedValues"/>
    public void SearchCrowdedValues()
    {
        if (Searches)
            Schedule.SearchCrowdedValues();
    }

    /// <summary>The reachable equilibria that were computed next to a value.</summary>
    public IEnumerable<EquilibriumPoint> ReachableNear(double p) => Averaged?.ReachableNear(p).Select(WithClock) ?? (
        from branch in Branches
        from subarc in branch.Subarcs
        where subarc.Spans(p) && Reachability.Includes(subarc.From.Position)
        select subarc.From);

    /// <summary>An equilibrium of the <see cref="Averaged"/> problem as a point of this one, at time 0.</summary>
    public EquilibriumPoint WithClock(EquilibriumPoint rest) => new()
    {
        Position = problem.Reduction.Keep<double>([.. Averaged!.Problem.Reduction.State(rest.Position), 0, rest.Parameter]),
        Tangent = [],
        Weights = [],
        Stability = rest.Stability,
    };

    public bool Contains(double[] z) => Register.Contains(z);

    /// <summary>Traces the branch through z, and all that it is connected to.</summary>
    public TracedBranch<EquilibriumPoint>? Grow(double[] z)
    {
        var branch = Trace(z, null);
        if (MostSwitches is { } most)
        {
            var first = Register.Unswitched.OrderBy(point => Math.Abs(point.Parameter - z[^1])).Take(Switches ? most : 0).ToList();
            first.ForEach(Switch);
            return branch;
        }

        while (Switches && Register.Unswitched.Count > 0 && !Budget.IsExhausted && !monitor.IsCancelled)
            Switch(Register.Unswitched.Dequeue());
        return branch;
    }

    private double DistanceFromInitialState(TracedBranch<EquilibriumPoint> branch) =>
        branch.Samples.Min(sample => problem.Scaling.Distance(problem.Start, sample.Point.Position));

    private void Switch(EquilibriumBifurcation point)
    {
        var (solutions, complete) = BranchSwitching.Around(problem, point);
        if (!complete && !warnedOfSwitching)
        {
            warnedOfSwitching = true;
            warnings.Add($"Not every branch that leaves the branch point at {problem.Readout.Describe(point.Position)} could be "
                + "started. Try a narrow range around it.");
        }

        foreach (double[] solution in solutions)
            Trace(solution, point);
    }

    private TracedBranch<EquilibriumPoint>? Trace(double[] z, EquilibriumBifurcation? origin)
    {
        bool[] face = problem.Faces.Snap(z);
        if (Budget.IsExhausted || !problem.Contains(z) || problem.Faces.IsNearSingularity(z) || Contains(z))
            return null;
        var curve = new EquilibriumCurve(problem, face);
        if (RegularPoint(curve, z) is not { } start || Contains(start.Position))
            return null;
        if (!Budget.TryBegin(z, Branches.Count))
            return null;

        var branch = new TracedBranch<EquilibriumPoint>(start, origin);
        new EquilibriumWalker(problem, curve, branch, this, monitor).Walk(() => curve.Reverse(start));
        Branches.Add(branch);
        monitor.BranchesChanged();
        return branch;
    }

    /// <summary>
    /// The solution z as a point of its branch. If it is at a bifurcation, which a start would hide, a point beside it.
    /// </summary>
    private EquilibriumPoint? RegularPoint(EquilibriumCurve curve, double[] z)
    {
        // Any direction serves as the first border unless it is normal to the branch, which a generic one is not.
        double[] scale = problem.Scaling.At(z), direction = Vectors.Of(z.Length, i => scale[i] * Vectors.Generic(i));
        if (curve.Correct(EquilibriumCurve.Guess(problem, z, direction)) is not { } point)
            return null;
        if (point.Tangent[^1] < 0)
            point = curve.Reverse(point);
        if (point.Growth.All(rate => Math.Abs(rate.Value) > ClearOfZero * rate.Noise))
            return point;
        return curve.Neighbours(point).FirstOrDefault(neighbour => problem.Contains(neighbour.Position));
    }
}
