namespace Continuation.Integration;

/// <summary>Hermite's polynomial over one step, in the share u of it: value + d0 u + s0 u²/2 + c3 u³ + c4 u⁴ + c5 u⁵.</summary>
internal readonly struct StepPolynomial
{
    private readonly double value, d0, s0, c3, c4, c5;

    public StepPolynomial(Motion from, Motion to)
    {
        double h = to.Time - from.Time, rise = to.Value - from.Value, d1 = h * to.Rate;
        (value, d0) = (from.Value, h * from.Rate);

        // Where the accelerations are unknown, those of the cubic make it the cubic.
        bool cubic = !double.IsFinite(from.Acceleration + to.Acceleration);
        s0 = cubic ? 6 * rise - 4 * d0 - 2 * d1 : h * h * from.Acceleration;
        double s1 = cubic ? -6 * rise + 2 * d0 + 4 * d1 : h * h * to.Acceleration;
        c3 = 10 * rise - 6 * d0 - 4 * d1 - 1.5 * s0 + 0.5 * s1;
        c4 = -15 * rise + 8 * d0 + 7 * d1 + 1.5 * s0 - s1;
        c5 = 6 * rise - 3 * d0 - 3 * d1 - 0.5 * s0 + 0.5 * s1;
        Sag = cubic ? Math.Abs(d1 - d0) : 0;
    }

    /// <summary>See <see cref="TurningPoint.Sag"/>.</summary>
    public double Sag { get; }

    public double Value(double u) => value + u * (d0 + u * (s0 / 2 + u * (c3 + u * (c4 + u * c5))));

    public double Slope(double u) => d0 + u * (s0 + u * (3 * c3 + u * (4 * c4 + u * 5 * c5)));

    public double Curvature(double u) => s0 + u * (6 * c3 + u * (12 * c4 + u * 20 * c5));
}
