namespace Continuation;

/// <summary>
/// Finds the cycles of a diagram, and whatever else attracts. A user judges a diagram by simulating and looking for that behaviour
/// in it, so this does the same, follows what it sees, and goes on until it sees nothing new.
/// </summary>
internal sealed class Explorer
{
    // The audit has so many rounds, each of so many simulations.
    private const int Rounds = 10, RoundSize = 2 * Rows.LaneMultiple;

    // One simulation may take the first share of the survey's budget; once that budget is spent, the second.
    private const double Patience = 0.1, Longest = 0.7, Haste = 0.05;

    private readonly Problem problem;
    private readonly EquilibriumBranches equilibria;
    private readonly Budget budget;
    private readonly CancellationToken cancellation;
    private readonly Families families;
    private readonly List<Sighting> sightings = [];
    private StableSet stable;

    public Explorer(EquilibriumBranches equilibria, Budget budget, CancellationToken cancellation)
    {
        (problem, this.equilibria, this.budget, this.cancellation) = (equilibria.Problem, equilibria, budget, cancellation);
        Curve = new(problem, new Atlas(problem));
        families = new(Curve, equilibria);
        Queue = new(Curve, families, equilibria, budget, cancellation);
        stable = new(equilibria, families);
    }

    public CycleCurve Curve { get; }

    public FamilyQueue Queue { get; }

    public List<Trail<CyclePoint>> Trails { get; private set; } = [];

    /// <summary>What was seen, and no branch accounts for.</summary>
    public List<Patch> Patches { get; private set; } = [];

    /// <param name="values">Values of the parameter at which every cycle is wanted.</param>
    public void Explore(IReadOnlyList<double> values)
    {
        foreach (var trail in equilibria.Trails.ToList())
            problem.Symmetries.ForEach(symmetry => equilibria.Grow(symmetry.Apply(trail.Start.Position)));

        // The stable cycles at Hopf points are known without a simulation, and those that reach them can stop early.
        Follow(Worth.Stable);
        if (equilibria.Searches)
            Survey(values);
        else
            Follow(Worth.Unreachable);
        Queue.Close();
        Trails = families.Finish();
    }

    private void Survey(IReadOnlyList<double> values)
    {
        // The survey's own use of the solver is counted as part of it.
        var curve = new CycleCurve(problem, Curve.Atlas);
        var settling = new Settling(curve, equilibria.Search, seen => stable.Resembles(seen));
        var (surveyor, audit) = (new Surveyor(problem, settling, cancellation), new Audit(problem, equilibria, settling));
        bool HasBudget() => surveyor.Work + curve.Work < budget.Survey && !cancellation.IsCancellationRequested;
        List<Sighting> Simulate(List<Start> starts)
        {
            var seen = surveyor.Run(starts, budget.Survey * (HasBudget() ? Patience : Haste), budget.Survey * (HasBudget() ? Longest : Haste));
            seen.RemoveAll(each => each is { Start.Natural: false, Kind: not ObservationKind.Unbounded } && !equilibria.Reachability.Includes(each.End));
            sightings.AddRange(seen);
            return seen;
        }

        var starts = audit.Survey(values);
        foreach (var least in new[] { Worth.Stable, Worth.Unreachable })
        {
            for (int round = 0; round < Rounds; round++)
            {
                Simulate(starts).ForEach(seen => Pursue(seen, values.Contains(seen.Parameter)));
                Diagnose("simulated");
                Follow(least);
                Diagnose($"round {round} starts {starts.Count} survey {surveyor.Work:F3}+{curve.Work:F3} cycles {Curve.Work:F3} families {families.All.Count}");
                starts = HasBudget() && round + 1 < Rounds ? audit.Next(stable, Cover(), RoundSize) : [];
                if (starts.Count == 0)
                    break;
            }
        }

        Simulate(audit.Last(Cover()));
        Patches = Cover().Patches;
    }

    public static readonly string? TR = Environment.GetEnvironmentVariable("TR");
    public static void Diagnose(string text)
    {
        if (TR is not null)
            Console.Error.WriteLine($"[{Environment.CpuUsage.TotalTime.TotalSeconds:F2}] {text}");
    }

    private void Follow(Worth least)
    {
        Queue.Run(least);
        sightings.RemoveAll(Queue.Refuted.Contains);
        stable = new(equilibria, families);
    }

    private void Pursue(Sighting seen, bool required)
    {
        if (seen.Kind is null)
            equilibria.Grow([.. seen.End]);
        else if (seen.Kind == ObservationKind.Cycle && !stable.Resembles(seen) && !IsUnwantedDoubling(seen))
            Queue.Add(seen, required);
    }

    /// <summary>Whether a cycle has come from a family by more doublings than the user has asked for.</summary>
    private bool IsUnwantedDoubling(Sighting seen)
    {
        const double Spread = 0.5;
        bool IsParent(Leg<CyclePoint> leg, int generation)
        {
            double doublings = Math.Round(Math.Log2(seen.Period!.Value / leg.From.Period));
            return generation + doublings > budget.Doublings && doublings > 0
                && new[] { leg.From, leg.To.Point }.Any(cycle => cycle.Multipliers[0] is { Angle: Math.PI, Log: > 0 })
                && problem.Symmetries.Prepend(null).Any(symmetry => Likeness.Resembles(
                    leg.From, leg.To.Point, seen.Period.Value / Math.Pow(2, doublings), seen.Extent, symmetry, Spread));
        }

        return budget.Doublings is not null && families.All.Exists(family =>
            family.Trail.Legs.Any(leg => leg.Spans(seen.Parameter) && IsParent(leg, family.Generation)));
    }

    private Coverage Cover() => new(stable, sightings, IsAccountedFor, problem);

    private bool IsAccountedFor(Sighting seen) => seen.Kind == ObservationKind.Cycle && (stable.Resembles(seen)
        || (Queue.Solved.TryGetValue(seen, out var cycle) && stable.HasPeriod(cycle.Parameter, cycle.Period)));
}
