using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Cycles.Orbits;

/// <summary>Where on a cycle its reported state is, and its course begins.</summary>
internal static class CycleOrigin
{
    /// <summary>
    /// The time from the first node. With a clock that is at t = 0, and of several such states at the one whose first entry is
    /// greatest. Any other rotation begins where its angle enters the principal interval.
    /// </summary>
    public static double Time(Orbit orbit)
    {
        var (coordinates, problem) = (orbit.Coordinates, orbit.Coordinates.Problem);
        if (!coordinates.Winds)
            return 0;
        if (!problem.HasClock)
            return Entry(orbit, problem.Angles.Turns[Array.FindIndex(coordinates.Winding, count => count != 0)]);

        int periods = coordinates.Winding[^1];
        double clock = orbit.Node(0)[^1], first = problem.IsMap ? 0 : Math.Ceiling(clock) - clock;
        double[] times = Vectors.Of(periods, k => (first + k) * orbit.Period / periods), u = orbit.At(times);
        double FirstState(int k) =>
            problem.Reduction.State(problem.Angles.Principal(coordinates.ToStates(u.AsSpan(k * orbit.Size))))[0];
        return times[Enumerable.Range(0, periods).MaxBy(FirstState)];
    }

    /// <summary>When an angle that goes round is first at an end of its principal interval.</summary>
    private static double Entry(Orbit orbit, Turn turn)
    {
        const int Halvings = 45;
        double way = Math.Sign(orbit.Coordinates.Shift[turn.Pivot]);
        double Laps(ReadOnlySpan<double> u) => way * Math.Floor((u[turn.Pivot] - turn.Low) / turn.Length);
        double start = Laps(orbit.Node(0));
        int k = Enumerable.Range(0, orbit.Segments).First(each => Laps(orbit.End(each)) > start);
        double[] times = orbit.Times();
        double before = times[k], after = times[k + 1];
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (before + after) / 2;
            (before, after) = Laps(orbit.At([middle])) > start ? (before, middle) : (middle, after);
        }

        return after;
    }
}
