using Continuation.Equilibria;
using Continuation.Problems;

namespace Continuation.Portraits;

/// <summary>How far an orbit is followed. Lengths are in windows.</summary>
/// <param name="Length">The greatest length of the orbit.</param>
/// <param name="Duration">A time, which replaces the length and is run to its end.</param>
/// <param name="Outside">How far outside the whole window it may go.</param>
/// <param name="EndsAtSaddles">Whether it ends at any equilibrium, and not only at one that attracts it.</param>
internal sealed record OrbitLimits(
    double Length, double? Duration = null, double Outside = double.PositiveInfinity, bool EndsAtSaddles = false);

/// <summary>Points of the problem in the order of time, which is 0 at the start, and whether they reach an attractor.</summary>
internal sealed record TracedOrbit(List<(double Time, double[] Point)> Samples, bool Arrived);

/// <summary>Follows an orbit for a picture: finely enough for its windows, and until it reaches what attracts it.</summary>
internal sealed class OrbitTracer(
    PhaseSpace space, StreamlineTracer streamlines, IReadOnlyList<Equilibrium> equilibria, IReadOnlyList<Solution> cycles)
{
    /// <summary>The longest step, as a share of the window.</summary>
    public const double LongestStep = 0.02;

    // Outside a window, a step may be longer by this share of the distance to it.
    private const double OutsideStep = 0.25;

    // Outside the whole window, a length counts for less: it is divided by 1 + this times the distance.
    private const double OutsideDiscount = 2;

    // As shares of the window: the least distance between samples, and how near an orbit is that has arrived.
    private const double LeastSpacing = 1e-3, Arrival = 2e-3;

    // The budget of steps, without and with a duration.
    private const int MostSteps = 50_000, MostTimedSteps = 1_000_000;

    // The distance to a cycle is costly, so it is measured at one sample in so many.
    private const int CycleCheckInterval = 16;

    private readonly Problem problem = space.Problem;

    public PhaseSpace Space => space;

    public IReadOnlyList<Equilibrium> Equilibria => equilibria;

    public IReadOnlyList<Solution> Cycles => cycles;

    /// <summary>The last zoom that holds a state, or nearly does, or else the whole window.</summary>
    public static StateBox Finest(List<StateBox> windows, double[] state) =>
        windows.FindLast(window => window.Excess(state) < 2 * LongestStep) ?? windows[0];

    /// <param name="start">A point of the problem.</param>
    /// <param name="backwards">Whether to follow the orbit into the past.</param>
    /// <param name="windows">The whole window, then any zooms.</param>
    /// <param name="limits">How far.</param>
    public TracedOrbit Trace(double[] start, bool backwards, List<StateBox> windows, OrbitLimits limits)
    {
        bool isTimed = limits.Duration is not null;
        var steps = streamlines.Follow(start, backwards, limits.Duration ?? StreamlineTracer.Forever, z => StepLimit(z, windows));

        List<(double Time, double[] Point)> samples = [];
        (double Time, double[] Point) latest = (0, start);
        double[] first = space.State(start), kept = first;
        double lengthLeft = limits.Length;
        bool arrived = false;
        foreach (var step in steps.Take(isTimed ? MostTimedSteps : MostSteps))
        {
            latest = step;
            double[] state = space.State(step.Point);
            var window = Finest(windows, state);
            if (samples.Count > 0 && window.Distance(kept, state) < LeastSpacing)
                continue;
            double excess = windows[0].Excess(state);
            lengthLeft -= windows[0].Distance(problem.FullAngles.Nearest(kept, state), state) / (1 + OutsideDiscount * excess);
            samples.Add(step);
            kept = state;

            arrived = !isTimed && HasArrived(state, window);
            if (arrived || excess > limits.Outside || (!isTimed && lengthLeft < 0))
                break;
        }

        // Time runs away at an equilibrium, so the last step counts only where a time was asked for.
        if (isTimed && latest.Time > samples[^1].Time)
            samples.Add(latest);
        return new(backwards ? [.. samples.Select(sample => (-sample.Time, sample.Point)).Reverse()] : samples, arrived);

        bool HasArrived(double[] state, StateBox window)
        {
            // A separatrix must first have left its own saddle.
            bool endsAtAny = limits.EndsAtSaddles
                && Finest(windows, first).Distance(problem.FullAngles.Nearest(first, state), state) > 2 * Arrival;
            foreach (var equilibrium in equilibria)
            {
                if (window.Distance(problem.FullAngles.Nearest([.. equilibrium.State.Values], state), state) < Arrival
                    && (endsAtAny || Attracts(equilibrium, backwards)))
                {
                    return true;
                }
            }

            return samples.Count % CycleCheckInterval == 0
                && cycles.Any(cycle => cycle.Stable != backwards && window.IsNear(cycle.Course!.States, state, Arrival));
        }
    }

    private static bool Attracts(Equilibrium equilibrium, bool backwards) => backwards
        ? equilibrium.Classification is EquilibriumType.UnstableNode or EquilibriumType.UnstableFocus
        : equilibrium.Stable;

    /// <summary>The longest time that a step from z may take.</summary>
    private double StepLimit(double[] z, List<StateBox> windows)
    {
        double[] state = space.State(z);
        double[] rate = problem.Reduction.Direction(problem.Field.Evaluate(z)), zero = new double[rate.Length];
        return windows.Min(window => (LongestStep + OutsideStep * window.Excess(state)) / window.Distance(rate, zero));
    }
}
