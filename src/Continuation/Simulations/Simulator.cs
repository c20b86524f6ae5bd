using Continuation.Integration;
using Continuation.Integration.Flows;
using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;
using Continuation.Problems;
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
    }

    private bool HasFixedStep => options.Method == IntegrationMethod.Rk4;

    private string Advice =>
        model.IsMap ? "Try a shorter time" : options.Method is IntegrationMethod.Dopri5 or IntegrationMethod.Dop853
        ? "Try --method auto, which has a stiff method"
        : "Try a shorter time or a looser tolerance, and look for a jump in the equations";

    public Trajectory Run(IReadOnlyDictionary<string, double> start)
    {
        int n = model.States.Count;
        double[] z = clocked.Start(start), scale = clocked.Scale(z[..^1], []);
        var flow = Begin(z, clocked.Floor(scale));
        double spacing = HasFixedStep ? 0 : options.Step ?? 0;
        Sampler sampler = new(z[..n], spacing, end, model.Outputs.Count);
        string? failure = Integrate(flow, sampler, scale[..n]);

        finished++;
        if (flow.Time < end || failure is not null)
            warnings.Add(Invariant($"The trajectory stops at t = {flow.Time:G9}: {failure}."));
        if (sampler.Stride > 1)
        {
            warnings.Add(
                $"Only one sample in {sampler.Stride} is kept. Give a larger --step, or a shorter time, to see them all.");
        }

        bool stiff = flow is RadauIntegrator or SwitchingFlow { TurnedStiff: true };
        return clocked.Describe(sampler.Samples, isComplete: sampler.Samples[^1].Time == end, stiff);
    }

    private Flow Begin(double[] z, double[] floor)
    {
        if (model.IsMap)
            return new MapFlow(field, z);

        ExplicitFlow Explicit(Tableau tableau) => new ExplicitFlow(field, tableau, options.Tolerance, floor).Start(z, 0, end);
        return options.Method switch
        {
            IntegrationMethod.Rk4 => new ExplicitFlow(field, Tableau.Rk4, options.Step ?? clocked.UsualStep).Start(z, 0, end),
            IntegrationMethod.Dopri5 => Explicit(Tableau.DormandPrince5),
            IntegrationMethod.Dop853 => Explicit(Tableau.DormandPrince8),
            IntegrationMethod.Stiff => new RadauIntegrator(field, z, options.Tolerance, floor, FirstStiffStep * longestStep),
            _ => new SwitchingFlow(field, Explicit(Tableau.DormandPrince5), options.Tolerance, floor, end),
        };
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
