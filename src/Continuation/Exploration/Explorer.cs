namespace Continuation;

/// <summary>
/// Finds the cycles of a diagram, and whatever else attracts. A user judges a diagram by simulating and looking for that
/// behaviour in it, so this does the same, follows what it sees, and goes on until it sees nothing new.
/// </summary>
internal sealed class Explorer
{
    // The audit has so many rounds, each of so many simulations.
    private const int Rounds = 10, RoundSize = 2 * Rows.LaneMultiple;

    // The share of the budgets that the families from Hopf points get before the survey.
    private const double HeadStart = 0.25;

    // A window narrower than this share of the parameter's scale cannot be seen in a figure.
    private const double Invisible = 5e-3;

    private readonly Problem problem;
    private readonly EquilibriumBranches equilibria;
    private readonly Budget budget;
    private readonly CancellationToken cancellation;
    private readonly Families families;
    private readonly FamilyQueue queue;
    private readonly List<Sighting> sightings = [];
    private StableSet stable;

    public Explorer(EquilibriumBranches equilibria, Budget budget, CancellationToken cancellation)
    {
        (problem, this.equilibria, this.budget, this.cancellation) = (equilibria.Problem, equilibria, budget, cancellation);
        Curve = new(problem, new Atlas(problem, HopfCycles.Strength(equilibria)));
        families = new(Curve, equilibria, budget.Doublings);
        Beginnings = new(Curve, families, equilibria, budget);
        queue = new(Curve, families, Beginnings, equilibria, budget, cancellation);
        stable = new(equilibria, families);
    }

    public CycleCurve Curve { get; }

    public Beginnings Beginnings { get; }

    public List<Trail<CyclePoint>> Trails { get; private set; } = [];

    /// <summary>What was seen, and no branch accounts for.</summary>
    public List<Patch> Patches { get; private set; } = [];

    /// <param name="values">Values of the parameter at which every cycle is wanted.</param>
    public void Explore(IReadOnlyList<double> values)
    {
        // The cycles at Hopf points are known without a simulation, and simulations that reach them can stop early.
        budget.Share = HeadStart;
        Follow(Worth.Unstable);
        budget.Share = 1;
        if (equilibria.Searches)
            Survey(values);
        else
            Follow(Worth.Unreachable);
        queue.Close();
        Trails = families.Finish();
    }

    private void Survey(IReadOnlyList<double> values)
    {
        var surveyor = new Surveyor(Curve.Atlas, equilibria, seen => stable.Resembles(seen), budget.Survey, cancellation);
        var audit = new Audit(equilibria, surveyor.Chart);
        var starts = audit.Survey(values);
        foreach (var least in new[] { Worth.Stable, Worth.Unreachable })
        {
            int round = 0;
            do
            {
                foreach (var seen in surveyor.Run(starts))
                    Pursue(seen, required: values.Contains(seen.Parameter));
                Follow(least);
                starts = ++round < Rounds && surveyor.HasBudget ? audit.Next(stable, Cover(), RoundSize) : [];
            }
            while (starts.Count > 0);
        }

        sightings.AddRange(surveyor.Run(audit.Last(Cover())));
        Patches = Cover().Patches;
    }

    private void Follow(Worth least)
    {
        queue.Run(least);
        sightings.RemoveAll(seen => Beginnings.Solved.TryGetValue(seen, out var cycle) && Test.IsStable(cycle.Growth) == false);
        stable = new(equilibria, families);
    }

    private void Pursue(Sighting seen, bool required)
    {
        sightings.Add(seen);
        double p = seen.Parameter;
        if (seen.Kind is null)
            equilibria.Grow([.. seen.End]);
        if (seen.Kind != ObservationKind.Cycle || stable.Resembles(seen))
            return;
        bool narrow = stable.Intervals.Exists(each =>
            each.Blank && each.Low <= p && p <= each.High && each.High - each.Low < Invisible * problem.ParameterScale(p));
        Beginnings.Add(seen, required ? Worth.Required : narrow ? Worth.Join : Worth.Stable);
    }

    private Coverage Cover() => new(stable, sightings, IsAccountedFor, problem);

    /// <summary>
    /// A cycle is, if it looks like a stable one or was solved onto one. So is a very slow spiral, which passes for a cycle until
    /// the solver fails on it, where something is stable for it to reach.
    /// </summary>
    private bool IsAccountedFor(Sighting seen) => seen.Kind == ObservationKind.Cycle && (stable.Resembles(seen)
        || (Beginnings.Solved.TryGetValue(seen, out var cycle)
            ? stable.HasPeriod(cycle.Parameter, cycle.Period)
            : seen.Loop is { Creeps: true, Length: <= CycleTest.LongLoop } && stable.Covers(seen.Parameter)));
}
