using Continuation.Cycles;
using Continuation.Cycles.Orbits;
using Continuation.Equilibria;
using Continuation.Equilibria.Searching;
using Continuation.Expressions;
using Continuation.Integration;
using Continuation.Integration.Methods;
using Continuation.Kernels;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Survey.Classification;
using Continuation.Survey.Stepping;

namespace Continuation.Survey;

/// <summary>
/// Simulates from many starts at once, one in each lane, until each has settled. No lane affects another, so a result does not
/// depend on which starts ran together.
/// </summary>
internal sealed class Surveyor
{
    /// <summary>The steps between two chances to look at a lane, or to give it to another start.</summary>
    public const int Burst = 64;

    private const int Lanes = Rows.LaneMultiple;

    // What a step in half of the lanes costs, against one in all.
    private const double HalfCost = 0.65;



    // As shares of the budget: the work on one start, on one that is short of its horizon, and on any once the budget is spent.
    private const double Patience = 0.1, Longest = 0.7, Haste = 0.05;

    // Likewise for a random start.
    private const double Brief = 0.01;

    // So many random starts run first, and none if the survey has already cost this many times what they may.
    private const int FirstBatch = 4 * Lanes, Affordable = 4;

    private readonly Problem problem;
    private readonly int n;
    private readonly CycleCurve curve;
    private readonly LimitSetClassifier classifier;
    private readonly Reachability reachability;
    private readonly IKnownAttractors known;
    private readonly double[] floors;
    private readonly double budget;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<(bool Stiff, bool Tangent), SurveyLanes> methods = [];
    private readonly List<SurveyRun> irregular = [];
    private double work;

    /// <param name="chooser">Gives the coordinates.</param>
    /// <param name="equilibria">Its equilibria.</param>
    /// <param name="known">What has been followed so far.</param>
    /// <param name="budget">In the units of <see cref="Work"/>.</param>
    /// <param name="cancellation">Stops all simulations, which then have no result.</param>
    public Surveyor(
        CoordinateChooser chooser, EquilibriumBranches equilibria, IKnownAttractors known, double budget,
        CancellationToken cancellation)
    {
        (problem, n, reachability) = (equilibria.Problem, equilibria.Problem.Size, equilibria.Reachability);
        (curve, this.known, this.budget, this.cancellation) = (new(problem, chooser), known, budget, cancellation);
        floors = StepControl.Floors(problem.Field, problem.Scaling.Natural);
        classifier = new(problem, new(problem, equilibria), new(curve, known));

        // A state that is a factor of its own rate is simulated by its logarithm, so that it can come back from 1e-100.
        bool StaysPositive(int i) => !problem.IsMap && problem.Start[i] >= 0 && problem.Domain.High[problem.Reduction.Kept[i]] > 0
            && Graph.Quotient(problem.Field.Rates[i], problem.Field.Variables[i]) is not null;
        Coordinates = chooser.Of(Vectors.Of(n, StaysPositive), new bool[n]);
    }

    public Coordinates Coordinates { get; }

    public bool HasBudget => Spent < budget && !cancellation.IsCancellationRequested;

    /// <summary>Stand-ins for the simulations that wait for <see cref="RunIrregular"/>.</summary>
    public IEnumerable<LimitSet> Waiting => irregular.Select(run => run.Interim!);

    private double Spent => work + curve.Work;

    /// <summary>
    /// What each start settles on, and the stable cycles that some pass. What no user could reach is left out, and what does not
    /// repeat is put aside.
    /// </summary>
    public List<LimitSet> Run(IEnumerable<InitialCondition> starts)
    {
        double usual = (HasBudget ? Patience : Haste) * budget;
        double PatienceWith(InitialCondition start) => start switch
        {
            { Speculative: true } => Brief * budget,
            { Natural: true } => usual,
            _ => usual / 2,
        };
        var runs = starts.Select(start => new SurveyRun(start, Coordinates) { Patience = PatienceWith(start) }).ToList();
        var limitSets = Run(runs, tangent: false);
        irregular.AddRange(runs.Where(run => run is { Result: null, Interim: not null, Start.Speculative: false }));
        return limitSets;
    }

    /// <summary>Whether random starts get this share of the budget. In a dear model it would buy too few to tell.</summary>
    public bool Affords(double share) => Spent < Affordable * share * budget && HasBudget;

    /// <summary>The equilibria and cycles that random starts settle on, for a share of the budget if it is affordable.</summary>
    public List<LimitSet> Speculate(IEnumerable<InitialCondition> starts, double share)
    {
        List<LimitSet> found = [];
        if (!Affords(share))
            return found;

        // A batch ends with most lanes idle, so after a first one that tells the price, each is as large as can be paid for.
        Queue<InitialCondition> waiting = new(starts);
        double limit = Spent + share * budget;
        for (int count = FirstBatch; waiting.Count > 0 && Spent < limit && HasBudget;)
        {
            double before = Spent;
            var batch = Vectors.Of(Math.Min(count, waiting.Count), _ => waiting.Dequeue());
            found.AddRange(Run(batch).Where(seen => seen.IsEquilibrium || seen.Kind == ObservationKind.Cycle));
            count = (int)Math.Clamp(
                batch.Length * (limit - Spent) / (Spent - before), FirstBatch, Math.Max(waiting.Count, FirstBatch));
        }

        return found;
    }

    /// <summary>
    /// Finishes the simulations that were put aside. They take long, and few come from each round, so they share the lanes.
    /// </summary>
    public List<LimitSet> RunIrregular()
    {
        var limitSets = Run(irregular, tangent: true);
        irregular.Clear();
        return limitSets;
    }

    private List<LimitSet> Run(List<SurveyRun> runs, bool tangent)
    {
        double longest = HasBudget ? Longest * budget : 0;
        bool IsDue(SurveyRun run) => run.Result is null && run.Method.Tangent == tangent;
        while (runs.Find(IsDue) is { } first && !cancellation.IsCancellationRequested)
            Run(first.Method, new(runs.Where(run => IsDue(run) && run.Method == first.Method)), longest);

        var finished = runs.FindAll(run => run.Result is not null);
        var passed = finished.Where(run => run.Passed is not null)
            .Select(run => LimitSet.Of(run.Start with { Natural = false }, run.Passed!));
        return
        [
            .. finished.Select(run => run.Result!).Concat(passed)
                .Where(seen => seen.Start.Natural || seen.Kind == ObservationKind.Unbounded || reachability.Includes(seen.End)),
        ];
    }

    private void Run((bool Stiff, bool Tangent) method, Queue<SurveyRun> waiting, double longest)
    {
        if (!methods.TryGetValue(method, out var lanes))
        {
            methods[method] = lanes = problem.IsMap
                ? new MapSurveyLanes(problem, method.Tangent)
                : new FlowSurveyLanes(Coordinates, floors, method.Stiff, method.Tangent);
        }

        double cost = Burst * Work.Step(n, lanes.Operations);
        var runs = new SurveyRun?[Lanes];
        while ((waiting.Count > 0 || Array.Exists(runs, run => run is not null)) && !cancellation.IsCancellationRequested)
        {
            for (int lane = 0; lane < Lanes && waiting.Count > 0; lane++)
                runs[lane] ??= Begin(lanes, lane, waiting.Dequeue());

            Compact(lanes, runs);
            Advance(lanes, runs);
            work += lanes.Method.Rows.Needed < Lanes ? HalfCost * cost : cost;
            for (int lane = 0; lane < Lanes; lane++)
            {
                if (runs[lane] is not { } run)
                    continue;
                run.Growth?.Add(lanes.Time[lane], lanes.Method.Rows[2 * n, lane]);
                Review(run, cost, longest);
                if (run.Result is not null || run.Moved)
                    runs[lane] = null;
            }
        }
    }

    /// <summary>Charges a run for a burst of steps, and has it looked at if that is due.</summary>
    private void Review(SurveyRun run, double cost, double longest)
    {
        run.Steps += Burst;
        run.Cost += cost;
        if (run.Cost >= run.Patience && run.Patience < longest && Horizon.IsAhead(run))
            run.Patience = longest;
        if (run.Steps >= run.NextLook || run.Cost >= run.Patience)
            classifier.Look(run, last: run.Cost >= run.Patience, Reprieve(run, longest));
    }

    /// <summary>
    /// Weak chaos takes long to show, which is worth waiting for where the diagram would otherwise say nothing.
    /// </summary>
    private double Reprieve(SurveyRun run, double longest) =>
        run is { Start.Natural: true, Growth: not null } && !known.Covers(run.Series.Parameter) ? longest : 0;

    private SurveyRun Begin(SurveyLanes lanes, int lane, SurveyRun run)
    {
        double[] state = problem.Angles.Principal(run.Resume);
        lanes.Start(lane, run.Growth is null ? state : [.. state, .. Lyapunov.Start(n)], run.Series.Parameter);
        run.Series.Laps = null;
        run.Series.Add(0, state);
        run.Moved = false;
        return run;
    }

    /// <summary>
    /// A batch ends with a few long runs. Once they fit in one vector they move there, and the other is spared.
    /// </summary>
    private static void Compact(SurveyLanes lanes, SurveyRun?[] runs)
    {
        var rows = lanes.Method.Rows;
        rows.Needed = runs.Count(run => run is not null);
        for (int lane = rows.Needed; lane < Lanes; lane++)
        {
            if (runs[lane] is null)
                continue;
            int free = Array.IndexOf(runs, null);
            rows.CopyLane(lane, free);
            (runs[free], runs[lane]) = (runs[lane], null);
        }
    }

    private void Advance(SurveyLanes lanes, SurveyRun?[] runs)
    {
        for (int step = 0; step < Burst; step++)
        {
            lanes.Step(runs);
            ReadOnlySpan<double> states = lanes.Method.Rows.Range(0, n), times = lanes.Time;
            for (int lane = 0; lane < lanes.Method.Rows.Needed; lane++)
                runs[lane]?.Series.Add(times[lane], states[lane..], Lanes);
        }

        for (int lane = 0; lane < Lanes && problem.Angles.Any; lane++)
        {
            if (runs[lane] is { } run)
                TakeOutLaps(lanes.Method, lane, run.Series);
        }
    }

    /// <summary>
    /// An angle that grew would lose its digits. So a lane keeps it principal, and its series counts the turns.
    /// </summary>
    private void TakeOutLaps(Integration.Methods.Lanes method, int lane, TimeSeries series)
    {
        var state = new double[n];
        method.GetState(lane, state);
        double[] principal = problem.Angles.Principal(state);
        method.SetState(lane, principal);
        series.Laps = Vectors.Sum(series.Laps ?? new double[n], 1, Vectors.Sum(state, -1, principal));
    }
}
