namespace Continuation.Cycles.Orbits;

/// <summary>
/// The units of an orbit's coordinates: its own amplitudes. A cycle therefore grows out of a Hopf point by ratios, and a
/// tiny one is as accurate as a large one.
/// </summary>
internal sealed class OrbitScale(int n)
{
    // A state that hardly oscillates may still drift far along the family. So its unit is at least the orbit's relative
    // amplitude, in its own natural size, over the first of these; and its unit of error is at least that over the second.
    private const double UnitsPerAmplitude = 2, ErrorUnitsPerAmplitude = 100;

    // An amplitude may be mere rounding, so no unit of error is below this share of the coordinate's size.
    private const double LeastErrorUnit = 1e-5;

    // The error of a logarithm is its state's relative error. So its unit is at most 1, plus its amplitude over this.
    private const double LogAmplitudePerUnit = 100;

    private readonly double[] amplitude = new double[n];

    /// <summary>For lengths along the family.</summary>
    public double[] Unit { get; } = new double[n];

    public double[] PerUnit { get; } = new double[n];

    /// <summary>
    /// Of each coordinate in a squared length, such that growing by a given ratio is as long in a model of any size.
    /// </summary>
    public double[] Weight { get; } = new double[n];

    /// <summary>For the error of the mesh.</summary>
    public double[] ErrorUnit { get; } = new double[n];

    public double[] Middle { get; } = new double[n];

    /// <summary>The largest amplitude of a state, relative to its natural size.</summary>
    public double Amplitude { get; private set; }

    public void Measure(Orbit orbit)
    {
        var coordinates = orbit.Coordinates;
        MeasureAmplitudes(orbit);

        // About how many states take part in the oscillation.
        double oscillating = 0;
        for (int i = 0; i < n; i++)
        {
            bool logarithmic = coordinates.Logarithmic[i];
            double typical = Math.Min(Amplitude, 1) * Natural(coordinates, i);
            double rounding = LeastErrorUnit * (Math.Abs(Middle[i]) + (logarithmic ? 1 : 0));
            double accuracy = logarithmic ? Math.Min(amplitude[i], 1 + amplitude[i] / LogAmplitudePerUnit) : amplitude[i];
            Unit[i] = Math.Max(amplitude[i], typical / UnitsPerAmplitude);
            ErrorUnit[i] = Math.Max(accuracy, Math.Max(typical / ErrorUnitsPerAmplitude, rounding));
            oscillating += amplitude[i] * amplitude[i] / (Unit[i] * Unit[i]);
        }

        for (int i = 0; i < n; i++)
        {
            PerUnit[i] = 1 / Unit[i];
            Weight[i] = 1 / (oscillating * Unit[i] * Unit[i]);
        }
    }

    private void MeasureAmplitudes(Orbit orbit)
    {
        int stride = orbit.BlockSize, end = orbit.Segments * stride;
        Amplitude = 0;
        for (int i = 0; i < n; i++)
        {
            double low = double.PositiveInfinity, high = double.NegativeInfinity;
            for (int at = i; at < end; at += stride)
            {
                low = double.MinNative(low, orbit.Unknowns[at]);
                high = double.MaxNative(high, orbit.Unknowns[at]);
            }

            amplitude[i] = Math.Max(high - low, Math.Abs(orbit.Coordinates.Shift[i])) / 2;
            Middle[i] = (high + low) / 2;
            Amplitude = Math.Max(Amplitude, amplitude[i] / Natural(orbit.Coordinates, i));
        }
    }

    private double Natural(Coordinates coordinates, int i) =>
        coordinates.Logarithmic[i] ? 1 : coordinates.Problem.Scaling.OfState(i, Middle[i]);
}
