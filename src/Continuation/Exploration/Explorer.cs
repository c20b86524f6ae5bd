using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Orbits;
using Continuation.Equilibria;
using Continuation.Exploration.Merging;
using Continuation.Kernels;
using Continuation.Problems;
using Continuation.Survey;
using Continuation.Survey.Classification;

namespace Continuation.Exploration;

/// <summary>
/// Finds the cycles of a diagram, and whatever else attracts. A user judges a diagram by simulating and looking for that
/// behaviour in it, so this does the same, follows what it sees, and goes on until it sees nothing new.
/// </summary>
internal sealed class Explorer : IKnownAttractors
{
    // The audit has so many rounds, each of so many simulations.
    private const int Rounds = 10, RoundSize = 2 * Rows.LaneMultiple;

    // The shares of the survey's budget for random starts: all over the range, and where attractors coexist.
    private const double ForRandomStarts = 0.04, ForCoexistence = 0.1;

    // The audit is taken up again so many times, once the simulations that do not repeat have been told apart.
    private const int IrregularRounds = 2;

    // The shares of the budgets that are open before the survey, and before its second part.
    private const double HeadStart = 0.25, FirstShare = 0.4;

    // A window narrower than this share of the parameter's scale cannot be seen in a figure.
    private const double Invisible = 5e-3;

    private readonly Problem problem;
    private readonly EquilibriumBranches equilibria;
    private readonly Budget budget;
    private readonly RunMonitor monitor;
    private readonly Families families;
    private readonly FamilyQueue queue;
    private readonly List<LimitSet> limitSets = [];
    private StableSet stable;
    private List<TracedBranch<CyclePoint>>? finished;

    public Explorer(EquilibriumBranches equilibria, Budget budget, RunMonitor monitor)
    {
        (problem, this.equilibria, this.budget, this.monitor) = (equilibria.Problem, equilibria, budget, monitor);
        Curve = new(problem, new CoordinateChooser(problem, HopfCycles.Strength(equilibria)));
        families = new(Curve, equilibria, budget.Doublings);
        Starts = new(Curve, families, equilibria, budget);
        queue = new(Curve, families, Starts, equilibria, budget, monitor);
        stable = new(equilibria, families);
    }

    /// <summary>Whether simulations are made, where the equilibria were searched for.</summary>
    public bool Surveys { get; init; } = true;

    public CycleCurve Curve { get; }

    public FamilyStarts Starts { get; }

    /// <summary>The families as they stand, and once all is done with their mirror images.</summary>
    public List<TracedBranch<CyclePoint>> Branches => finished ?? [.. families.Wanted.Select(family => family.Branch)];

    /// <summary>What was seen, and no branch accounts for.</summary>
    public List<ObservedInterval> Observed { get; private set; } = [];

    /// <summary>For a map, the orbit from the initial state on a fine grid.</summary>
    public List<ScannedValue> Scanned { get; private set; } = [];

    /// <summary>Where the initial state has led at the model's own value of the parameter, if that was simulated.</summary>
    public double[]? InitialEnd { get; private set; }

    /// <summary>The values of the parameter at which simulations were wanted when there was no budget for them.</summary>
    public List<double> Forgone { get; } = [];

    /// <param name="values">Values of the parameter at which every cycle is wanted.</param>
    public void Explore(IReadOnlyList<double> values)
    {
        // The cycles at Hopf points are known without a simulation, and simulations that reach them can stop early.
        Starts.AddAveraged();
        budget.Share = HeadStart;
        Follow(Priority.Unstable);
        budget.Share = 1;
        if (equilibria.Searches && Surveys)
            Survey(values);
        else
            Follow(Priority.Unreachable);
        queue.Close();
        finished = families.Finish();
    }

    bool IKnownAttractors.Covers(double p) => stable.Covers(p);

    bool IKnownAttractors.Resembles(LimitSet seen) => stable.Resembles(seen);

    private void Survey(IReadOnlyList<double> values)
    {
        var surveyor = new Surveyor(Curve.Chooser, equilibria, this, budget.Survey, monitor.Cancellation);
        var audit = new Audit(equilibria, surveyor.Coordinates);
        Coverage Cover() => new(stable, [.. limitSets.Select(AsSolved), .. surveyor.Waiting], IsAccountedFor, problem);

        // Follows what was seen, and simulates again wherever that leaves a question.
        void FollowAndAudit(List<LimitSet> news, Priority least)
        {
            for (int round = 1; ; round++)
            {
                Pursue(news, values);
                equilibria.SearchCrowdedValues();
                Follow(least);
                var starts = round < Rounds ? audit.Next(stable, Cover(), RoundSize) : [];
                if (!surveyor.HasBudget)
                    Forgo(starts);
                if (starts.Count == 0 || !surveyor.HasBudget)
                    return;
                news = surveyor.Run(starts);
            }
        }

        // 1. A coarse grid, whose cycles let most of the fine one stop early.
        var (coarse, fine) = audit.Survey(values);
        var first = surveyor.Run(coarse);
        InitialEnd = first.Find(seen => seen.Parameter == problem.Start[^1] && seen.Kind == ObservationKind.Cycle)?.End;
        Pursue(first, values);
        budget.Share = FirstShare;
        Follow(Priority.Stable);
        budget.Share = 1;
        if (problem.IsMap)
        {
            Scanned = MapScan.Of(surveyor.Coordinates);
            fine.AddRange(MapScan.Windows(Scanned).Select(z => new InitialCondition(z)));
        }

        FollowAndAudit(surveyor.Run(fine), Priority.Stable);

        // 2. Attractors with small basins.
        var random = new RandomStarts(equilibria, surveyor.Coordinates);
        FollowAndAudit(surveyor.Speculate(random.AllOver(), ForRandomStarts), Priority.Unreachable);
        var amidOthers = random.AmidOthers(stable);
        if (!surveyor.Affords(ForCoexistence))
            Forgo(amidOthers.Take(RoundSize));
        FollowAndAudit(surveyor.Speculate(amidOthers, ForCoexistence), Priority.Unreachable);

        // 3. Chaos and tori.
        for (int round = 0; round < IrregularRounds && surveyor.Waiting.Any(); round++)
            FollowAndAudit(surveyor.RunIrregular(), Priority.Unreachable);

        // 4. No interval stays empty, whatever is left of the budget.
        limitSets.AddRange(surveyor.Run(audit.Last(Cover())));
        limitSets.AddRange(surveyor.RunIrregular());
        Observed = Cover().Observed;
    }

    private void Forgo(IEnumerable<InitialCondition> starts) => Forgone.AddRange(starts.Select(start => start.Point[^1]));

    private void Follow(Priority least)
    {
        queue.Run(least);
        limitSets.RemoveAll(seen => Starts.Solved.TryGetValue(seen, out var cycle) && cycle.Stability.IsUnstable);
        stable = new(equilibria, families);
    }

    /// <summary>Follows each new equilibrium, and queues each new cycle. At the given values every cycle is required.</summary>
    private void Pursue(List<LimitSet> news, IReadOnlyList<double> values)
    {
        foreach (var seen in news)
        {
            limitSets.Add(seen);
            if (seen.IsEquilibrium)
                equilibria.Grow([.. seen.End]);
            else if (seen.Kind == ObservationKind.Cycle && !stable.Resembles(seen))
                Starts.Add(seen, values.Contains(seen.Parameter) ? Priority.Required : PriorityAt(seen.Parameter));
        }
    }

    private Priority PriorityAt(double p)
    {
        bool inNarrowWindow = stable.Intervals.Exists(each => each.NothingStable && each.Low <= p && p <= each.High
            && each.High - each.Low < Invisible * problem.Parameter.Scale(p));
        return inNarrowWindow ? Priority.Join : Priority.Stable;
    }

    /// <summary>The solver knows a cycle better: one that is approached from alternate sides seems to have doubled.</summary>
    private LimitSet AsSolved(LimitSet seen) =>
        Starts.Solved.TryGetValue(seen, out var cycle) ? LimitSet.Of(seen.Start, cycle) : seen;

    /// <summary>
    /// A cycle is, if it looks like a stable one or was solved onto one. So is what passes for a cycle until the solver fails on
    /// it, where something is stable for it to reach: a very slow spiral, or the ghost of a stable cycle just beyond its fold.
    /// </summary>
    private bool IsAccountedFor(LimitSet seen)
    {
        if (seen.Kind != ObservationKind.Cycle)
            return false;
        if (stable.Resembles(seen))
            return true;
        if (seen.Cycle is { } cycle)
            return stable.HasPeriod(cycle.Parameter, cycle.Period);
        double beside = Audit.EndZone * problem.Parameter.Scale(seen.Parameter);
        return seen.Candidate is { Length: <= CycleTest.LongCandidate } candidate && stable.Covers(seen.Parameter)
            && (candidate.Creeps || stable.Resembles(seen, beside));
    }
}
