using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Orbits;

/// <summary>
/// The extremes of the user's states on a cycle: Hermite's cubics between the nodes say when, and the propagator says how large.
/// </summary>
internal static class OrbitExtent
{
    public static (double[] Min, double[] Max) Of(CyclePoint cycle)
    {
        var orbit = cycle.Orbit;
        var reduction = cycle.Problem.Reduction;
        int n = orbit.Size, count = n + reduction.Totals.Count;
        var (values, slopes) = AtNodes(cycle, count);

        // The places of each state's minimum and maximum, in turn.
        var places = new double[2 * count];
        for (int i = 0; i < count; i++)
        {
            places[2 * i] = PlaceOfPeak(orbit, values.AsSpan(i), slopes.AsSpan(i), count, sign: -1);
            places[2 * i + 1] = PlaceOfPeak(orbit, values.AsSpan(i), slopes.AsSpan(i), count, sign: 1);
        }

        double[] samples = cycle.Propagator.Sample(orbit, places);
        double[] StateAt(int sample) => reduction.State(orbit.Coordinates.ToStates(samples.AsSpan(sample * n, n)));
        var extent = (Vectors.Of(count, i => StateAt(2 * i)[i]), Vectors.Of(count, i => StateAt(2 * i + 1)[i]));
        var angles = cycle.Problem.FullAngles;
        return angles.WithWholeTurns(extent, turn => orbit.Coordinates.Winding[Array.IndexOf(angles.Turns, turn)] != 0);
    }

    /// <summary>Node after node, a quantity that peaks with each of the user's states, and its rate.</summary>
    private static (double[] Values, double[] Slopes) AtNodes(CyclePoint cycle, int count)
    {
        var orbit = cycle.Orbit;
        var reduction = cycle.Problem.Reduction;
        int n = orbit.Size;
        double[] values = new double[orbit.Segments * count], slopes = new double[orbit.Segments * count];
        for (int k = 0; k < orbit.Segments; k++)
        {
            // A coordinate peaks when its state does, so only an eliminated state needs the user's variables.
            if (count == n)
            {
                orbit.Node(k).CopyTo(values.AsSpan(k * count));
                cycle.Velocities.AsSpan(k * n, n).CopyTo(slopes.AsSpan(k * count));
                continue;
            }

            double[] z = orbit.Point(k);
            double[] rates = Vectors.Of(n, i => cycle.Velocities[k * n + i] * (orbit.Coordinates.Logarithmic[i] ? z[i] : 1));
            reduction.State(z).CopyTo(values, k * count);
            reduction.Direction(rates).CopyTo(slopes, k * count);
        }

        return (values, slopes);
    }

    /// <summary>Where sign times a quantity is greatest. Its values and slopes at the nodes are a stride apart.</summary>
    private static double PlaceOfPeak(Orbit orbit, ReadOnlySpan<double> values, ReadOnlySpan<double> slopes, int stride, int sign)
    {
        double best = double.NegativeInfinity, place = 0;
        for (int k = 0; k < orbit.Segments; k++)
        {
            int from = k * stride, to = orbit.Next(k) * stride;
            double value = sign * values[from], startSlope = sign * slopes[from], endSlope = sign * slopes[to], theta = 0;
            if (startSlope > 0 && endSlope < 0)
            {
                double h = orbit.Duration(k);
                (theta, value) = PeakOfCubic(value, sign * values[to], startSlope * h, endSlope * h);
            }

            if (value > best && theta >= 0)
            {
                best = value;
                place = k + theta;
            }
        }

        return place;
    }

    /// <summary>The cubic is start + startSlope·θ + b·θ² + c·θ³, and its slope has one zero in (0, 1).</summary>
    private static (double Theta, double Value) PeakOfCubic(double start, double end, double startSlope, double endSlope)
    {
        double rise = end - start, b = 3 * rise - 2 * startSlope - endSlope, c = startSlope + endSlope - 2 * rise;
        double theta = Math.Min(startSlope / (Math.Sqrt(Math.Max(b * b - 3 * c * startSlope, 0)) - b), Orbit.LastShare);
        return (theta, start + theta * (startSlope + theta * (b + theta * c)));
    }
}
