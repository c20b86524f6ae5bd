namespace Continuation.Integration;

/// <summary>A state's value, rate and acceleration at one end of a step. The acceleration is NaN if it is not known.</summary>
internal readonly record struct Motion(double Time, double Value, double Rate, double Acceleration = double.NaN)
{
    /// <summary>Whether the rate has another sign at the end of a step from here.</summary>
    public bool TurnsBefore(Motion end) => (Rate > 0) != (end.Rate > 0);

    /// <summary>The least and greatest values in a step, of a quantity that may jump.</summary>
    public static (double Least, double Greatest) Extent(Motion from, Motion to)
    {
        // A turn needs a rate on both sides. Beside a plateau there is a corner or a jump, which a polynomial would overshoot.
        double turn = from.Rate * to.Rate < 0 ? TurningPoint.Between(from, to).Value : to.Value;
        var (least, greatest) = (double.MinNumber(from.Value, to.Value), double.MaxNumber(from.Value, to.Value));
        return (double.MinNumber(least, turn), double.MaxNumber(greatest, turn));
    }
}

/// <summary>A local maximum or minimum of one state along a trajectory.</summary>
/// <param name="Time">When.</param>
/// <param name="Value">The state's value then.</param>
/// <param name="IsPeak">Whether it is a maximum.</param>
/// <param name="Sag">For a cubic, the acceleration times the square of the step. Its square tells the error.</param>
internal readonly record struct TurningPoint(double Time, double Value, bool IsPeak, double Sag)
{
    // Newton's method stops at this share of the step. The value at an extreme is wrong by only the square of that.
    private const double Tolerance = 1e-7;

    // Enough for bisection alone to reach the tolerance.
    private const int MostIterations = 30;

    /// <summary>The extreme of Hermite's polynomial over a step in which the rate changes sign.</summary>
    public static TurningPoint Between(Motion from, Motion to)
    {
        StepPolynomial course = new(from, to);

        // Newton's method on the slope, kept within its bracket.
        bool peak = from.Rate > 0;
        double low = 0, high = 1, u = from.Rate == to.Rate ? 0 : from.Rate / (from.Rate - to.Rate);
        double change = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations && change > Tolerance && !double.IsNaN(u); iteration++)
        {
            double slope = course.Slope(u), curvature = course.Curvature(u);
            bool isBeforeTurn = (slope > 0) == peak;
            if (isBeforeTurn)
                low = u;
            else
                high = u;

            double newton = u - slope / curvature;
            double next = newton >= low && newton <= high ? newton : (low + high) / 2;
            change = Math.Abs(next - u);
            u = next;
        }

        return new(from.Time + u * (to.Time - from.Time), course.Value(u), peak, course.Sag);
    }

    /// <summary>The state at a time within a step, which stands for a maximum where a forced system is sampled.</summary>
    public static TurningPoint At(double time, Motion from, Motion to)
    {
        StepPolynomial course = new(from, to);
        return new(time, course.Value((time - from.Time) / (to.Time - from.Time)), IsPeak: true, course.Sag);
    }
}
