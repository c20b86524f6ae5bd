using Continuation.Problems;

namespace Continuation.Arclength;

/// <summary>One step along a curve. Positions s on it are pseudo-arclengths from its start.</summary>
internal sealed class Arc<TPoint>(Curve<TPoint> curve, TPoint start, TPoint end)
    where TPoint : CurvePoint
{
    /// <summary>Events are read off points whose last correction was this small.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>The share of an arc to which a zero can be located at all.</summary>
    public const double FullPrecision = 1e-13;

    /// <summary>Rounding may put a point of the arc this far beyond its ends.</summary>
    public const double Slack = 1e-9;

    // With the turn that a step is allowed, the cubic stays nearer to the curve than this share of the step.
    private const double CubicError = 0.02;

    // No point of the arc is further from its start than this many times its length.
    private const double Reach = 2;

    // Turns the end's tangent into the derivative in s, which is measured along the start's.
    private readonly double stretch = 1 / CurvePoint.Dot(start.Weights, start.Tangent, end.Tangent);

    public TPoint Start => start;

    public TPoint End => end;

    public double Length { get; } = start.Advance(end.Position);

    /// <summary>Whether a growth rate came too near to zero here to tell, and did not cross it.</summary>
    public bool Grazes { get; set; }

    /// <summary>Whether a search for a zero was cut short.</summary>
    public bool CorrectorFailed { get; private set; }

    /// <summary>Which of the growth rates change sign on it.</summary>
    public List<int> Crossings()
    {
        List<int> crossings = [];
        for (int k = 0; k < Math.Min(start.Growth.Length, end.Growth.Length); k++)
        {
            if (start.Growth[k].Opposes(end.Growth[k]))
                crossings.Add(k);
        }

        return crossings;
    }

    /// <summary>Hermite's cubic through both ends with their tangents.</summary>
    public double[] Interpolate(double s)
    {
        var z = new double[start.Position.Length];
        for (int i = 0; i < z.Length; i++)
            z[i] = Interpolate(s, i);
        return z;
    }

    /// <summary>The point of the curve at s. Null if the corrector fails.</summary>
    public TPoint? At(double s)
    {
        if (s == 0)
            return start;
        return s == Length ? end : curve.Correct(start, Interpolate(s), Tolerance);
    }

    /// <summary>The s of a point on the arc.</summary>
    public double PlaceOf(TPoint point) => start.Advance(point.Position);

    /// <summary>The copy of z beside it, if there are angles.</summary>
    public double[] Nearest(double[] z) => curve.Nearest(z, start);

    /// <summary>Whether z is on the arc, as far as the interpolating cubic can tell.</summary>
    public bool Passes(ReadOnlySpan<double> z, double slack = Slack)
    {
        double s = start.Advance(z);
        bool alongside = s >= -slack && s <= Length + slack && start.Distance(start.Position, z) <= Reach * Length + slack;
        return alongside && start.Distance(Interpolate(s), z) <= CubicError * Length + slack;
    }

    /// <summary>Whether z, a solution, is on this arc and not merely on a curve close by.</summary>
    public bool Contains(double[] z)
    {
        z = Nearest(z);
        if (!Passes(z))
            return false;

        // The corrector fails only where curves cross, and z is then on both.
        double[] guess = Interpolate(start.Advance(z));
        double? error = curve.Converge(start, guess, holdParameter: false, Tolerance);
        return error is null || start.Distance(guess, z) < Scaling.SameSolution;
    }

    public TPoint? Locate(Func<TPoint, double> test, double precision) => Locate(test, start, end, precision);

    /// <summary>
    /// Finds a zero of a test that has opposite signs at two points of the arc, to a share of its length. Where the corrector
    /// fails, as it may at a branch point, the best point so far is returned, or null if there is none.
    /// </summary>
    public TPoint? Locate(Func<TPoint, double> test, TPoint from, TPoint to, double precision)
    {
        // Bisection alone would reach full precision in about half as many.
        const int MostIterations = 80;
        var bracket = new Bracket(PlaceOf(from), test(from), PlaceOf(to), test(to), precision * Length);
        TPoint? latest = null, opposite = null;
        for (int iteration = 0; iteration < MostIterations && !bracket.IsClosed; iteration++)
        {
            double s = bracket.Trial;
            var point = latest is null ? At(s) : AtNear(latest, s);
            if (point is null)
            {
                s = bracket.TrialBeside;
                point = At(s);
            }

            if (point is null)
            {
                CorrectorFailed = true;
                break;
            }

            bool crossed = bracket.Narrow(s, test(point));
            if (crossed)
                opposite = latest;
            latest = point;
        }

        return opposite is not null && bracket.OppositeIsNearer ? opposite : latest;
    }

    /// <summary>The point between two others at which the parameter has exactly this value.</summary>
    public TPoint? AtParameter(double value, TPoint from, TPoint to)
    {
        // A guess need only be as good as the cubic is, and Newton's method finishes what the search leaves.
        const int Halvings = 24;
        const double Precision = 1e-12;

        if (from.Parameter == value)
            return from;
        if (to.Parameter == value)
            return to;
        if (PlaceOf(from) > PlaceOf(to))
            (from, to) = (to, from);

        // The cubic usually suffices as a guess; beside a fold only a search on the curve itself does.
        double first = PlaceOf(from), last = PlaceOf(to);
        double onCubic = Bisect(^1, value, first, last, startsBelow: from.Parameter < value, Halvings);
        if (Land(Interpolate(onCubic)) is { } direct)
            return direct;
        if (Locate(point => point.Parameter - value, from, to, Precision) is not { } close)
            return null;
        return Land([.. close.Position]) ?? close;

        TPoint? Land(double[] guess)
        {
            guess[^1] = value;
            var point = curve.CorrectAtParameter(start, guess, curve.Limits.Tolerance);
            double s = start.Advance(guess);
            return point is not null && s >= first - Slack && s <= last + Slack && Passes(guess) ? point : null;
        }
    }

    /// <summary>The place between two others at which one unknown of the cubic passes a value.</summary>
    public double Bisect(Index unknown, double value, double low, double high, bool startsBelow, int halvings)
    {
        for (int halving = 0; halving < halvings; halving++)
        {
            double middle = (low + high) / 2;
            bool isBelow = Interpolate(middle, unknown) < value;
            if (isBelow == startsBelow)
                low = middle;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>The point at s, given one nearby. That shows the cubic's error, which varies as s²(length − s)².</summary>
    private TPoint? AtNear(TPoint known, double s)
    {
        // Beyond this, scaling the error up would magnify what is not known of its shape.
        const double LargestRatio = 4;
        double place = PlaceOf(known), ratio = Math.Pow(s * (Length - s) / (place * (Length - place)), 2);
        if (!(ratio is > 0 and < LargestRatio))
            return At(s);
        var guess = new double[start.Position.Length];
        for (int i = 0; i < guess.Length; i++)
            guess[i] = Interpolate(s, i) + ratio * (known.Position[i] - Interpolate(place, i));
        return curve.Correct(start, guess, Tolerance);
    }

    private double Interpolate(double s, Index i)
    {
        double t = s / Length, from = start.Position[i];
        return from + t * t * (3 - 2 * t) * (end.Position[i] - from)
            + s * (1 - t) * ((1 - t) * start.Tangent[i] - t * stretch * end.Tangent[i]);
    }
}
