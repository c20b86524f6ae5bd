using Continuation.Cycles;
using Continuation.Cycles.Discretization;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;

namespace Continuation.Phases;

/// <summary>Where on a cycle its phase is 0.</summary>
internal static class PhaseOrigin
{
    // A state whose range is below this share of its unit is constant but for the solver's error.
    private const double Constant = 1e-9;

    // Enough to take a segment down to rounding.
    private const int Halvings = 52;

    // Maxima that agree to this share of the range are equally high, as a symmetry makes them.
    private const double Tie = 1e-7;

    /// <summary>The first of the user's states that moves.</summary>
    public static int Reference(CyclePoint cycle)
    {
        var (min, max) = cycle.Extent;
        return Enumerable.Range(0, min.Length).FirstOrDefault(i => max[i] - min[i] > Constant * Math.Max(max[i], -min[i]));
    }

    /// <summary>
    /// The time from the first node to a state's maximum. That of an angle that goes round is at the end of its turn.
    /// </summary>
    public static double Time(CyclePoint cycle, int state)
    {
        var (orbit, reduction) = (cycle.Orbit, cycle.Problem.Reduction);
        if (reduction.Direction(orbit.Coordinates.Shift)[state] != 0)
            return CycleOrigin.Time(orbit);

        double[] times = orbit.Times();
        bool[] rises = Array.ConvertAll(times[..^1], time => Rises(orbit, state, time));
        var peaks = Enumerable.Range(0, orbit.Segments).Where(k => rises[k] && !rises[orbit.Next(k)])
            .Select(k => Peak(orbit, state, times[k], times[k + 1]))
            .Select(time => (Time: time, State: reduction.State(orbit.Coordinates.ToStates(orbit.At([time]))))).ToList();

        // Among equals the other states choose, so that every mesh has the same origin.
        double highest = peaks.Max(peak => peak.State[state]), range = cycle.Extent.Max[state] - cycle.Extent.Min[state];
        return peaks.Where(peak => highest - peak.State[state] <= Tie * range)
            .MaxBy(peak => Vectors.Dot(peak.State, Vectors.Of(peak.State.Length, Vectors.Generic))).Time;
    }

    // Bisection on the sign of the rate finds a maximum at a corner as well as a smooth one.
    private static double Peak(Orbit orbit, int state, double before, double after)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (before + after) / 2;
            (before, after) = Rises(orbit, state, middle) ? (middle, after) : (before, middle);
        }

        return after;
    }

    private static bool Rises(Orbit orbit, int state, double time)
    {
        var coordinates = orbit.Coordinates;
        double[] u = orbit.At([time]), velocity = coordinates.Field.Evaluate(orbit.WithParameters(u));

        // A stiff equation magnifies the error of the state, so the polynomial gives its rate.
        if (orbit.Propagator.IsCollocation)
        {
            double place = Orbit.Place(orbit.Times(), time);
            GaussPropagator.Velocity(orbit, (int)place, place % 1, velocity);
        }

        double[] rates = Vectors.Of(u.Length, i => velocity[i] * coordinates.Stretch(i, u[i]));
        return coordinates.Problem.Reduction.Direction(rates)[state] > 0;
    }
}
