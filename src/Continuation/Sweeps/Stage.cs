using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Continuation.Integration;
using Continuation.Integration.Flows;
using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;

namespace Continuation.Sweeps;

/// <summary>
/// The transient or the observation, for many cells. They run in lanes by an explicit method; those that turn stiff run in lanes
/// again by Rosenbrock's; and any that are left run one by one by Radau's.
/// </summary>
/// <param name="plan">The sweep.</param>
/// <param name="system">Its equations.</param>
/// <param name="start">The time at which the stage begins.</param>
/// <param name="end">The time at which it ends.</param>
/// <param name="observed">Whether it is the observation.</param>
internal sealed class Stage(SweepPlan plan, SweepSystem system, double start, double end, bool observed) : IEnsembleWatcher
{
    // The steps that a stiff cell may take with an explicit method: about the cost of an implicit one, or without that, a few
    // seconds.
    private const double PatienceWithStiffMethod = 1e5, PatienceAlone = 2e6;

    // The first step of Radau's method, as a share of the duration. The control takes it from there.
    private const double FirstStiffStep = 1e-9;

    // A number of steps that is this share above a whole one is so through rounding.
    private const double Rounding = 1e-12;

    private readonly SweepOptions options = plan.Options;
    private readonly int threads = Workers.Count(plan.Options.Threads);
    private readonly double duration = end - start;

    // The cells that the present ensemble has left to another method.
    private readonly ConcurrentQueue<CellRun> handedOn = [];

    private CellRun[] inLanes = [];
    private Ensemble? ensemble;

    public int States => observed ? plan.Model.States.Count : 0;

    public bool Strobes => system.IsSampled;

    private Tableau Tableau => options.Method == IntegrationMethod.Dop853 ? Tableau.DormandPrince8 : Tableau.DormandPrince5;

    private bool HasStiffMethod => options.Method == IntegrationMethod.Stiff
        || (options.Method == IntegrationMethod.Auto && system.Size <= RadauIntegrator.LargestSize);

    /// <summary>The two stages of a sweep. With a fixed step, it is shortened until a whole number of steps fit.</summary>
    public static Stage[] Of(SweepPlan plan)
    {
        SweepSystem system = new(plan);
        double time = plan.Options.Time!.Value, transient = plan.Options.Transient!.Value;
        if (plan.Options.Step is { } step)
        {
            double steps = Steps(time, step);
            double transientSteps = Math.Min(Math.Round(steps * transient / time), steps - 1);
            transient = transientSteps * time / steps;
        }

        return [new(plan, system, 0, transient, observed: false), new(plan, system, transient, time, observed: true)];
    }

    public CellRun Begin(long cell) => new(plan, system, plan.Values(cell));

    public void Run(CellRun[] runs, CancellationToken cancellation)
    {
        if (duration == 0)
            return;
        Array.ForEach(runs, run => run.Stiff |= options.Method == IntegrationMethod.Stiff);
        Load(Array.FindAll(runs, run => run is { Cell: null, Stiff: false }), cancellation);
        if (system.IsMap)
        {
            ensemble.Iterate((long)duration);
        }
        else if (options.Step is { } longest)
        {
            double time = options.Time!.Value, step = time / Steps(time, longest);
            ensemble.Rk4(step, (long)Math.Round(duration / step));
        }
        else
        {
            ensemble.Adaptive(Tableau, system.Control, duration, HasStiffMethod ? PatienceWithStiffMethod : PatienceAlone);
        }

        var stiff = Array.FindAll(runs, run => run is { Cell: null, Stiff: true });
        if (stiff.Length > 0 && system.Size <= Rosenbrock.LargestSize)
        {
            Load(stiff, cancellation);
            ensemble.Adaptive(Tableau.Rodas, system.Control, duration, double.PositiveInfinity);
            stiff = [.. handedOn];
        }

        Workers.For(stiff.Length, threads, k => RunAlone(stiff[k], cancellation));
    }

    public void Turned(int problem, int state, TurningPoint turn) => Watch(problem).Turned(state, turn);

    public void Moved(int problem, int output, Motion from, Motion to) => Watch(problem).Moved(output, from, to);

    public double Strobe(int problem, Motion[] from, Motion[] to)
    {
        Watch(problem).Strobe(from, to);
        return Watch(problem).NextSample;
    }

    public void Visited(int problem, double time, ReadOnlySpan<double> state) => Watch(problem).Visit(time, state);

    public void Ended(int problem, Ending ending, double time)
    {
        // Rosenbrock's method does not pivot, so Radau's has the last word on a cell that it cannot finish.
        var run = inLanes[problem];
        bool triesAnother = run.Stiff ? ending != Ending.Done : ending == Ending.Stiff && HasStiffMethod;
        run.Stiff |= ending == Ending.Stiff;
        if (triesAnother)
        {
            run.Forget();
            handedOn.Enqueue(run);
        }
        else
        {
            End(run, ensemble!.State(problem), ending, time);
        }
    }

    private static double Steps(double time, double step) => Math.Max(1, Math.Ceiling(time / step * (1 - Rounding)));

    private CellWatch Watch(int problem) => inLanes[problem].Watch(start);

    [MemberNotNull(nameof(ensemble))]
    private void Load(CellRun[] runs, CancellationToken cancellation)
    {
        inLanes = runs;
        handedOn.Clear();
        ensemble = new(system.Lanes, [.. runs.SelectMany(run => run.Row)], threads)
        {
            Watcher = this,
            Cancellation = cancellation,
            LeavesMildlyStiff = HasStiffMethod,
        };
    }

    private void End(CellRun run, ReadOnlySpan<double> state, Ending ending, double time)
    {
        if (ending != Ending.Done)
            run.Stop(state, start + time, ending == Ending.Stiff ? Outcome.Unfinished : Outcome.Diverged, observed);
        else if (observed)
            run.Finish(state, start, duration);
        else
            state.CopyTo(run.Row);
    }

    private void RunAlone(CellRun run, CancellationToken cancellation)
    {
        var field = system.Field(run.Row);
        var control = system.Control;
        double[] z = [.. run.Row[..system.Size], 0], rates = field.Evaluate(z);
        RadauIntegrator flow = new(field, z, control.Tolerance, control.Floor, FirstStiffStep * duration);
        Motion[] Motions(Func<int, double> rate) =>
        [
            .. Vectors.Of(States, i => new Motion(flow.Time, flow.Position[i], rate(i))),
            .. system.OutputMotions(flow.Time, flow.Position.AsSpan(..^1), run.Row),
        ];

        var last = observed ? Motions(i => rates[i]) : [];
        Pace pace = default;
        for (long steps = 1; flow.Time < duration && !pace.IsHopeless; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!flow.Step(Math.Min(duration, flow.Time + control.LongestStep)))
                break;
            if (steps % Pace.Interval == 0)
                pace.Update(flow.Time, duration, flow.Position, control.Scale);
            if (pace.HasRunAway)
                break;
            if (observed)
                last = Observe(run.Watch(start), last, Motions(flow.Rate));
        }

        var earlyEnding = pace.IsHopeless ? Ending.Stiff : Ending.Failed;
        End(run, flow.Position.AsSpan(..^1), flow.Time == duration ? Ending.Done : earlyEnding, flow.Time);
    }

    /// <summary>Takes in one step, given the states and then the outputs at its ends, and returns those at the later.</summary>
    private Motion[] Observe(CellWatch watch, Motion[] from, Motion[] to)
    {
        for (int i = 0; i < to.Length; i++)
        {
            if (i >= States)
                watch.Moved(i - States, from[i], to[i]);
            else if (from[i].TurnsBefore(to[i]))
                watch.Turned(i, TurningPoint.Between(from[i], to[i]));
        }

        watch.Strobe(from, to);
        return to;
    }
}
