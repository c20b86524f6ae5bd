using Continuation.Cycles;
using Continuation.Cycles.Discretization;
using Continuation.LinearAlgebra;
using Continuation.Models;
using Continuation.Phases;
using Continuation.Problems;
using Continuation.Problems.Structure;
using Continuation.Simulations.Events;
using Continuation.Survey;
using static System.FormattableString;

namespace Continuation;

public sealed partial class PhaseResponse
{
    private const int MostSamples = 5000;

    // The mesh is halved until the response moves by less than the first share, at most so many times. More than the second is
    // worth a warning.
    private const double Converged = 1e-9, Doubtful = 1e-4;
    private const int MostHalvings = 4;

    /// <summary>Computes the phase response of the stable cycle that the initial state leads to.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The number of phases, and overrides of the model's values and domain.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="ModelException">The options do not fit the model, or its initial state leads to no cycle.</exception>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static PhaseResponse Compute(
        Model model, PhaseResponseOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        model = model.Freeing(options?.Set.Keys ?? []);
        model = TimedEvents.After(model, options ?? new(), [], "A phase response");
        options = Resolve(model, options ?? new());
        string[] aside = Accumulators.Of(model, options, [], []);
        var reduced = Accumulators.Without(model, aside, options, []);
        Problem problem = new(reduced, options with { Box = [.. options.Box.Where(side => !aside.Contains(side.Name))] });

        Settling settling = new(problem, new(options.Progress, cancellation));
        var seen = settling.From([problem.Start]).Find(each => each.Start.Natural);
        cancellation.ThrowIfCancellationRequested();
        var cycle = IsolatedCycle(problem, seen);

        int reference = PhaseOrigin.Reference(cycle);
        var (best, error) = Converge(settling.Curve, cycle, reference, options.Samples);
        return new(model, options)
        {
            Period = best.Period,
            Phases = Vectors.Of(options.Samples, k => (double)k / options.Samples),
            States = Array.ConvertAll(best.Points, z => problem.Readout.State(problem.Angles.Principal(z))),
            Response = Array.ConvertAll(best.Gradients, gradient => InUsersStates(problem, gradient)),
            Error = error,
            SetAside = aside,
            Warnings =
            [
                .. model.Warnings, .. problem.Warnings, .. Accumulators.Notice(model, reduced, aside),
                .. Remarks(problem, reduced.States.Keys, reference, error),
            ],
        };
    }

    private static PhaseResponseOptions Resolve(Model model, PhaseResponseOptions options)
    {
        if (options.Samples is < 1 or > MostSamples)
            throw new ModelException($"--samples {options.Samples}: it must be from 1 to {MostSamples}.");
        if (model.IsMap)
            throw new ModelException("prc needs a cycle of a flow, whose phase can shift, and this is a map.");

        options = Names.Resolve(model, options);
        return !new BoundModel(model, options, []).DependsOnTime
            ? options
            : throw new ModelException("prc needs a cycle that keeps its own time, and the equations depend on t. "
                + "Set the forcing to zero with --set, or hold it with --freeze-time T.");
    }

    private static CyclePoint IsolatedCycle(Problem problem, LimitSet? seen)
    {
        if (seen?.Cycle is { Stability.IsStable: true } cycle)
            return cycle;

        string fate = seen switch
        {
            { IsEquilibrium: true } => $"comes to rest at {problem.Readout.Describe(seen.End)}",
            { Kind: ObservationKind.Cycle } => "leads to a closed orbit that could not be shown to attract, as around a centre",
            { Kind: ObservationKind.Chaos } => "leads to chaos",
            { Kind: ObservationKind.Torus } => "leads to a torus",
            { Kind: ObservationKind.Unbounded } => "grows without bound or leaves the domain",
            _ => "does not settle",
        };
        throw new ModelException($"prc needs a stable cycle, and the initial state {fate}. "
            + "'continuation diagram' shows where there is one, and --set gives its parameters and a state on it.");
    }

    private static (SampledResponse Best, double Error) Converge(CycleCurve curve, CyclePoint cycle, int reference, int samples)
    {
        var best = SampledResponse.Of(curve, cycle, reference, samples)
            ?? throw new ModelException("The cycle was found, but not its response. It may be too near to a bifurcation.");
        double error = double.PositiveInfinity;
        for (int k = 0; k < MostHalvings && error > Converged && cycle.Orbit.Segments <= Mesh.MostSegments; k++)
        {
            if (Mesh.Refine(curve, cycle, holdParameter: true) is not { } halved
                || SampledResponse.Of(curve, halved, reference, samples) is not { } finer)
            {
                break;
            }

            (cycle, best, error) = (halved, finer, finer.DifferenceFrom(best));
        }

        return (best, error);
    }

    /// <summary>
    /// A state that a total has eliminated makes up for the kicks to the others, and has no response of its own.
    /// </summary>
    private static NamedValues InUsersStates(Problem problem, double[] gradient)
    {
        var all = new double[problem.FullField.Size];
        foreach (var (state, entry) in problem.Reduction.Kept.Zip(gradient))
            all[state] = entry;
        return problem.Readout.Named(all);
    }

    private static IEnumerable<string> Remarks(Problem problem, IReadOnlyList<string> names, int reference, double error)
    {
        if (reference > 0)
            yield return $"{names[0]} is constant on the cycle, so phase 0 is at the maximum of {names[reference]}.";
        if (problem.Reduction.Totals.Count > 0)
        {
            string givers = string.Join(", ", problem.Reduction.Totals.Select(total => names[total.Pivot]));
            yield return $"A kick that changed a conserved total would change the period. So each is taken from {givers}, "
                + "whose own response is given as 0.";
        }

        if (!(error < Doubtful))
        {
            string doubt =
                double.IsFinite(error) ? Invariant($"is known only to {error:0e0} of its size") : "could not be checked";
            yield return $"The response {doubt}. The cycle may be very near to a bifurcation, "
                + "or a phase may fall where the equations switch.";
        }
    }
}
