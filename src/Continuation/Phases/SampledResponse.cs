using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;

namespace Continuation.Phases;

/// <summary>A cycle's points at evenly spaced phases and the gradient of its phase there, from one mesh.</summary>
/// <param name="Period">The cycle's.</param>
/// <param name="Points">Points of the problem.</param>
/// <param name="Gradients">In the problem's states.</param>
internal sealed record SampledResponse(double Period, double[][] Points, double[][] Gradients)
{
    // A node of the old mesh is dropped if it is within this share of its segment from a new one.
    private const double Crowded = 0.01;

    // After a phase, the segments of a stiff cycle grow by this factor.
    private const double Grading = 4;

    // A response that would move the phase by less than this share of the period, for a kick of natural size, is zero.
    private const double Negligible = 1e-6;

    /// <summary>The least size against which each state's response is judged.</summary>
    private double[] Floor { get; init; } = [];

    /// <summary>Solves for the cycle again with a node at each phase. Null if that fails.</summary>
    /// <param name="curve">The cycle's equations.</param>
    /// <param name="cycle">The cycle, whose own nodes are kept.</param>
    /// <param name="reference">The state at whose maximum the phase is 0.</param>
    /// <param name="samples">The number of phases.</param>
    public static SampledResponse? Of(CycleCurve curve, CyclePoint cycle, int reference, int samples)
    {
        var old = cycle.Orbit;
        double origin = PhaseOrigin.Time(cycle, reference);
        double[] wanted = Vectors.Of(samples, k => origin + old.Period * k / samples), times = Times(old, wanted);
        var moved = Orbit.Through(old.Propagator, times, old.Parameters, old.At);
        var guess = curve.Guess(moved, Vectors.Unit(moved.Unknowns.Length, moved.Unknowns.Length - 1));
        if (curve.CorrectAtParameter(guess, [.. guess.Position], Arc<CyclePoint>.Tolerance) is not { } solved
            || Adjoint.AtNodes(solved) is not { } adjoint)
        {
            return null;
        }

        var orbit = solved.Orbit;
        double[] InStates(int k) => Vectors.Of(orbit.Size, i => adjoint[k][i] / orbit.Coordinates.Stretch(i, orbit.Node(k)[i]));
        int[] nodes = Array.ConvertAll(wanted, time => Array.BinarySearch(times, time));
        return new(solved.Period, Array.ConvertAll(nodes, orbit.Point), Array.ConvertAll(nodes, InStates))
        {
            Floor = Vectors.Of(orbit.Size, i => Negligible * solved.Period / cycle.Problem.Scaling.Natural[i]),
        };
    }

    /// <summary>The largest difference in any state's response, as a share of its greatest size.</summary>
    public double DifferenceFrom(SampledResponse other) => Enumerable.Range(0, Floor.Length).Max(i =>
        Gradients.Zip(other.Gradients).Max(pair => Math.Abs(pair.First[i] - pair.Second[i]))
            / Math.Max(Floor[i], Gradients.Max(gradient => Math.Abs(gradient[i]))));

    /// <summary>The times of the new nodes, for one period from the first that is wanted, and then the end.</summary>
    private static double[] Times(Orbit old, double[] wanted)
    {
        double[] own = old.Times();
        double period = own[^1], spacing = period / wanted.Length;
        List<double> added = [.. wanted.SelectMany(time => Graded(old, own, time, spacing)), wanted[0] + period];
        bool IsCrowded(double time, int segment)
        {
            int next = added.BinarySearch(time);
            return next >= 0 || Math.Min(added[~next] - time, time - added[~next - 1]) < Crowded * old.Duration(segment);
        }

        var kept =
            from k in Enumerable.Range(0, old.Segments)
            let time = own[k] < wanted[0] ? own[k] + period : own[k]
            where time < added[^1] && !IsCrowded(time, k)
            select time;
        return [.. added.Concat(kept).Order()];
    }

    /// <summary>
    /// A time, and on a stiff cycle a few ever further after it. An implicit step gets the fast part of the adjoint right at its
    /// start only if it is as short as the fastest time constant.
    /// </summary>
    private static IEnumerable<double> Graded(Orbit old, double[] own, double time, double spacing)
    {
        yield return time;
        if (!old.Propagator.IsCollocation)
            yield break;

        double longest = Math.Min(spacing, old.Duration((int)Orbit.Place(own, time % own[^1]))) / 2;
        double shortest = 1 / old.Coordinates.Field.FastestRate(old.WithParameters(old.At([time])));
        for (double lag = Math.Max(shortest, Math.Sqrt(Vectors.Epsilon) * longest); lag < longest; lag *= Grading)
            yield return time + lag;
    }
}
