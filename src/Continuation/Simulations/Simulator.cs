using Continuation.Integration;
using Continuation.Integration.Flows;
using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Simulations.Events;
using static System.FormattableString;

namespace Continuation.Simulations;

/// <summary>Integrates a model from one start after another, and keeps samples.</summary>
internal sealed class Simulator
{
    // A lively start may be followed by a long rest, so even a hopeless pace gets this many steps.
    private const int Patience = 3_000_000;

    // The last step may be this much longer than the longest, so that no sliver is left.
    private const double LastStepStretch = 1.01;

    // The stiff method's first step, as a share of the longest. The control takes it from there.
    private const double FirstStiffStep = 1e-6;

    // Beyond this size, a rate that is not finite is put down to overflow and not to the equations.
    private const double Overflowing = 1e30;

    // A trajectory that fails at this many times its initial size has blown up.
    private const double BlowUp = 1e6;

    private readonly Model model;
    private readonly SimulationOptions options;
    private readonly List<string> warnings;
    private readonly CancellationToken cancellation;
    private readonly ClockedModel clocked;
    private readonly VectorField field;
    private readonly EventFormulas? events;
    private readonly double end, longestStep;
    private int finished;

    public Simulator(Model model, SimulationOptions options, List<string> warnings, CancellationToken cancellation)
    {
        this.model = model;
        this.options = options;
        this.warnings = warnings;
        this.cancellation = cancellation;
        clocked = new(model, options, []);
        field = clocked.Field();
        end = options.Time!.Value;
        longestStep = Math.Min(end / Sampler.FewestSamples, clocked.LongestStep);
        events = model.Events.Length == 0 ? null : new(model, options);
        if (events is not null && options.Method is IntegrationMethod.Rk4 or IntegrationMethod.Dop853)
            throw new ModelException("Events are located within a step, which needs --method auto, dopri5 or stiff.");
    }

    /// <summary>Is told of each event that is carried out.</summary>
    public Action<Firing>? Watcher { get; init; }

    /// <summary>When the next event was due, as the last trajectory ended.</summary>
    public double Pending { get; private set; }

    private bool HasFixedStep => options.Method == IntegrationMethod.Rk4;

    private string Advice =>
        model.IsMap ? "Try a shorter time" : options.Method is IntegrationMethod.Dopri5 or IntegrationMethod.Dop853
        ? "Try --method auto, which has a stiff method"
        : "Try a shorter time or a looser tolerance, and look for a jump in the equations";

    public Trajectory Run(IReadOnlyDictionary<string, double> start)
    {
        int n = model.States.Count;
        double[] z = clocked.Start(start), scale = clocked.Scale(z[..^1], []);
        var queue = events is null ? null : new EventQueue(events) { Watcher = Watcher };
        var begin = Starter(clocked.Floor(scale));
        var flow = queue is null ? begin(z, 0) : new EventFlow(begin, queue, z, n);
        double spacing = HasFixedStep ? 0 : options.Step ?? 0;
        Sampler sampler = new(flow.Position[..n], spacing, end, model.Outputs.Count) { Rounds = queue is not null };
        string? failure = Integrate(flow, sampler, scale[..n]);
        (failure, Pending) = (queue?.Failure ?? failure, queue?.NextTime ?? double.PositiveInfinity);

        finished++;
        if (flow.Time < end || failure is not null)
            warnings.Add(Invariant($"The trajectory stops at t = {flow.Time:G9}: {failure}."));
        if (sampler.Stride > 1)
        {
            warnings.Add(
                $"Only one sample in {sampler.Stride} is kept. Give a larger --step, or a shorter time, to see them all.");
        }

        return clocked.Describe(sampler.Samples, isComplete: sampler.Samples[^1].Time == end, flow.IsStiff);
    }

    /// <summary>What starts the flow from a point at a time. Its kernels are built once, however many events there are.</summary>
    private Func<double[], double, Flow> Starter(double[] floor)
    {
        if (model.IsMap)
            return (z, _) => new MapFlow(field, z);
        if (options.Method == IntegrationMethod.Stiff)
            return (z, time) => new RadauIntegrator(field, z, options.Tolerance, floor, FirstStiffStep * longestStep, time);

        ExplicitFlow flow = HasFixedStep
            ? new(field, Tableau.Rk4, options.Step ?? clocked.UsualStep)
            : new(field, options.Method == IntegrationMethod.Dop853 ? Tableau.DormandPrince8 : Tableau.DormandPrince5, options.Tolerance, floor);

        // An event at the very end still gets a first step of some size.
        ExplicitFlow Started(double[] z, double time) => flow.Start(z, time, Math.Max(end, time + longestStep));
        return options.Method == IntegrationMethod.Auto
            ? (z, time) => new SwitchingFlow(field, Started(z, time), options.Tolerance, floor, end)
            : Started;
    }

    /// <summary>Steps to the final time, and returns null, or else why it stopped.</summary>
    private string? Integrate(Flow flow, Sampler sampler, double[] scale)
    {
        Pace pace = default;
        for (long steps = 1; flow.Time < end; steps++)
        {
            bool mayReachEnd = HasFixedStep || end - flow.Time < LastStepStretch * longestStep;
            double limit = mayReachEnd ? end : flow.Time + longestStep;
            if (!flow.Step(Math.Min(limit, sampler.Limit(flow))))
                return Diagnose(sampler.Samples[^1].State, flow);
            sampler.Record(flow);
            if (cancellation.IsCancellationRequested)
                return "it was interrupted";
            if (steps % Pace.Interval != 0)
                continue;

            options.Progress?.Report((finished + flow.Time / end) / Math.Max(1, options.Starts.Count));
            pace.Update(flow.Time, end, flow.Position, scale);
            if (pace.HasRunAway)
                return "it grows without bound, and turns ever faster";
            if (steps > (pace.IsHopeless ? Patience : StepControl.MostSteps))
                return $"it needs too many steps. {Advice}";
        }

        return null;
    }

    /// <summary>Why a step failed.</summary>
    private string Diagnose(double[] lastSample, Flow flow)
    {
        double[] rates = field.Evaluate(flow.Position);
        int undefined = Array.FindIndex(rates, rate => !double.IsFinite(rate));
        bool isFinite = Vectors.IsFinite(flow.Position);
        if (undefined >= 0 && isFinite && Vectors.MaxNorm(flow.Position) < Overflowing)
        {
            return $"the {(model.IsMap ? "next value" : "rate")} of '{model.States.Keys[undefined]}' is undefined there. "
                + "Look for a division by zero, or a root or logarithm of a negative number";
        }

        if (!isFinite || model.IsMap
            || Vectors.MaxNorm(lastSample) > BlowUp * Math.Max(1, Vectors.MaxNorm(clocked.Bound.Initial)))
        {
            return HasFixedStep ? "it blows up. Try a smaller --step, or --method auto" : "it blows up";
        }

        return "no step is accurate enough. The equations may be singular there, or undefined just beyond";
    }
}
