using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Equilibria;
using Continuation.Exploration;
using Continuation.Problems;

namespace Continuation.Diagrams.Building;

/// <summary>Computes a diagram in one parameter, and writes it as a result.</summary>
internal sealed class DiagramBuilder : IDiagramBuilder
{
    // A branch of equilibria is half done after about so many steps.
    private const int StepsOfBranch = 25;

    private readonly Model model;
    private readonly DiagramOptions options;
    private readonly RunMonitor monitor;
    private readonly Problem problem;
    private readonly EquilibriumBranches equilibria;
    private readonly Solutions solutions;
    private readonly DiagramWarnings findings;
    private readonly List<string> warnings;
    private Explorer? cycles;

    public DiagramBuilder(Model model, DiagramOptions options, RunMonitor monitor)
    {
        (this.model, this.options, this.monitor) = (model, options, monitor);
        problem = Problem.Suspended(model, options, options.Vary[0]);
        Limitations.Refuse(problem, options);
        warnings = [.. model.Warnings, .. problem.Warnings];
        if (options.MostSwitches is { } switches)
            monitor.HalfwaySteps = StepsOfBranch * (options.Switching ? 1 + switches : 1);
        equilibria = new(problem, warnings, monitor)
        {
            Searches = options.Search,
            Switches = options.Switching,
            MostSwitches = options.MostSwitches,
            Thorough = options.Thorough,
            Averaged = problem.HasClock
                ? new(Problem.Averaged(model, options, options.Vary[0]), [], monitor)
                {
                    Searches = options.Search,
                    Thorough =
                    false
                }
                : null,
        };
        solutions = new(problem, options.Slopes);
        findings = new(problem);
    }

    public int Samples => equilibria.Branches.Sum(branch => branch.Samples.Count) + Families.Sum(branch => branch.Samples.Count);

    /// <summary>A factor on the budgets for cycles.</summary>
    public double BudgetScale { get; init; } = 1;

    public EquilibriumBranches Equilibria => equilibria;

    public List<TracedBranch<CyclePoint>> Families => cycles?.Branches ?? [];

    public Diagram Compute()
    {
        equilibria.Explore(options.At);

        // A map's fixed points are followed as cycles, also where no others are wanted.
        Budget budget = new(problem, options.Thorough, options.Cycles ? options.GivenDoublings : 0, BudgetScale);
        cycles = options.Cycles || problem.IsMap ? new(equilibria, budget, monitor) { Surveys = options.Cycles } : null;
        cycles?.Explore(options.At);
        if (monitor.IsCancelled)
            warnings.Insert(0, "The computation was interrupted, so branches and points may be missing.");
        if (equilibria.Branches.Count == 0 && !Families.Exists(family => family.Start.Orbit.Coordinates.Winds))
        {
            string lacking = problem.IsMap ? "fixed point" : problem.HasClock ? "periodic response" : "equilibrium";
            warnings.Add($"No {lacking} was found in the range and the domain. If there is one, give an initial state near it.");
        }

        var listing = new BranchListing(equilibria, Families, solutions, cycles?.InitialEnd);
        var at = new SolutionsAt(problem, listing, solutions, cycles?.Curve, findings).Find(options.At);
        var observed = cycles?.Observed ?? [];
        var observations = observed.ConvertAll(Describe);
        var regimes = Regimes(listing, observed.Zip(observations));
        Inspect(listing, cycles, regimes);

        var said = findings.Warnings(warnings);
        if (options.Certify)
            Certification.Certify(model, options, problem, listing.Bifurcations.Zip(listing.Points), said, monitor.Cancellation);
        return new(model, options)
        {
            Branches = listing.Branches,
            Points = listing.Points,
            At = at,
            Extrema = options.Slopes ? Extrema(listing) : [],
            Regimes = regimes,
            Observations = observations,
            Iterates = cycles is null ? [] : Bands.Of(problem, cycles.Scanned, regimes),
            Angles = problem.NamedAngles,
            Warnings = said,
        };
    }

    public Diagram Snapshot()
    {
        var listing = new BranchListing(equilibria, Families, solutions);
        return new(model, options) { Branches = listing.Branches, Points = listing.Points };
    }

    private List<Regime> Regimes(BranchListing listing, IEnumerable<(ObservedInterval, Observation)> observed)
    {
        var finder = new RegimeFinder(problem);
        var stableRuns = listing.Equilibria.Select(each => each.Branch.StableRuns())
            .Concat(listing.Cycles.Select(each => each.Branch.StableRuns()));
        foreach (var (branch, runs) in listing.Branches.Zip(stableRuns))
            runs.ForEach(run => finder.Add(run.ConvertAll(k => branch.Samples[k])));
        foreach (var (interval, observation) in observed)
            finder.Add(interval, observation);
        return finder.Find();
    }

    /// <summary>Gathers all that is doubtful, or was left.</summary>
    private void Inspect(BranchListing listing, Explorer? explorer, List<Regime> regimes)
    {
        string Id(Bifurcation point) => listing.Labels.Id(point)!;
        listing.Bifurcations.ForEach(point => findings.Inspect(Id(point), point));
        listing.Equilibria.ForEach(each => findings.Inspect(each.Id, each.Branch, listing.IsReachable));
        listing.Cycles.ForEach(each => findings.Inspect(each.Id, each.Branch, listing.IsReachable));
        foreach (var point in explorer?.Starts.Failed.Intersect(listing.Bifurcations) ?? [])
            findings.NotStarted(Id(point), point);
        foreach (var point in explorer?.Starts.Left.Intersect(listing.Bifurcations) ?? [])
            findings.NotFollowed($"the family from {Id(point)}", point.Parameter);
        if (equilibria.Skipped is { } skipped)
            findings.NotFollowed("a branch of equilibria", skipped[^1]);
        if (explorer is { Forgone.Count: > 0 } && !monitor.IsCancelled)
            findings.NotSimulated(explorer.Forgone.Min(), explorer.Forgone.Max());
        regimes.ForEach(findings.Inspect);
    }

    private List<Extremum> Extrema(BranchListing listing) =>
    [
        .. from each in listing.Equilibria
           from found in Extremum.Along(problem, each.Branch)
           let sample = new BranchSample<EquilibriumPoint>(found.Point)
           let solution = listing.Place(solutions.Of(sample), each.Id, sample, sample.Parameter, found.Point.Stability.IsStable)
           orderby sample.Parameter
           select new Extremum(model.States.Keys[found.State], found.Largest, solution),
    ];

    private Observation Describe(ObservedInterval interval) => new()
    {
        Kind = interval.Seen.Kind!.Value,
        Parameters = problem.Readout.Parameters(interval.Seen.Parameter),
        Low = interval.Low,
        High = interval.High,
        Min = problem.Readout.Named(interval.Seen.Extent.Min),
        Max = problem.Readout.Named(interval.Seen.Extent.Max),
        Period = interval.Seen.Period,
        Spikes = problem.IsMap ? null : interval.Seen.Spikes,
        Exponent = interval.Seen.Exponent,
    };
}
