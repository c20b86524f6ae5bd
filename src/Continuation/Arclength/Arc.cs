namespace Continuation;

/// <summary>One step along a curve. Positions s on it are pseudo-arclengths from its start.</summary>
internal sealed class Arc<TPoint>(Curve<TPoint> curve, TPoint start, TPoint end)
    where TPoint : CurvePoint
{
    /// <summary>Events are read off points whose last correction was this small.</summary>
    public const double Tolerance = 1e-10;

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

    /// <summary>The cubic through both ends with their tangents.</summary>
    public double[] Interpolate(double s)
    {
        var z = new double[start.Position.Length];
        for (int i = 0; i < z.Length; i++)
            z[i] = Interpolate(s, i);
        return z;
    }

    public TPoint? At(double s) => s == 0 ? start : s == Length ? end : curve.Correct(start, Interpolate(s), Tolerance);

    /// <summary>Whether z is on the arc, as far as the interpolating cubic can tell.</summary>
    public bool Passes(ReadOnlySpan<double> z, double slack = 1e-9)
    {
        double s = start.Advance(z);
        return s >= -slack && s <= Length + slack && start.Distance(start.Position, z) <= 2 * Length + slack
            && start.Distance(Interpolate(s), z) <= 0.02 * Length + slack;
    }

    /// <summary>Whether z, a solution, is on this arc and not merely on a curve close by.</summary>
    public bool Contains(ReadOnlySpan<double> z)
    {
        if (!Passes(z))
            return false;
        double[] guess = Interpolate(start.Advance(z));
        return curve.Converge(start, guess, holdParameter: false, Tolerance) is null || start.Distance(guess, z) < 1e-7;
    }

    public TPoint? Locate(Func<TPoint, double> test, double precision) => Locate(test, start, end, precision);

    /// <summary>
    /// Finds a zero of a test that has opposite signs at two points of the arc, to a share of its length. Where the
    /// corrector fails, as it may at a branch point, the best point so far is returned, or null if there is none.
    /// </summary>
    public TPoint? Locate(Func<TPoint, double> test, TPoint from, TPoint to, double precision)
    {
        // Chandrupatla's method: inverse quadratic interpolation where that is safe, else bisection.
        double a = start.Advance(from.Position), b = start.Advance(to.Position), fa = test(from), fb = test(to);
        double t = Math.Clamp(fa / (fa - fb), 0.01, 0.99), width = precision * Length;
        TPoint? atA = null, atB = null;
        for (int iteration = 0; iteration < 80; iteration++)
        {
            double s = a + t * (b - a);
            if ((At(s) ?? At(s += 1e-3 * ((a + b) / 2 - s) + 1e-4 * (b - a))) is not { } point)
            {
                CorrectorFailed = true;
                break;
            }

            double f = test(point), c, fc;
            if (f < 0 == fa < 0)
                (c, fc) = (a, fa);
            else
                (c, fc, b, fb, atB) = (b, fb, a, fa, atA);
            (a, fa, atA) = (s, f, point);

            double least = width / Math.Abs(b - a), xi = (a - b) / (c - b), phi = (fa - fb) / (fc - fb);
            bool smooth = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi;
            t = smooth ? fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb) : 0.5;
            if (f == 0 || least > 0.5 || (smooth && t < least))
                break;
            t = Math.Clamp(t, least, 1 - least);
        }

        return atB is not null && Math.Abs(fb) < Math.Abs(fa) ? atB : atA;
    }

    /// <summary>The point between two others at which the parameter has exactly this value.</summary>
    public TPoint? AtParameter(double value, TPoint from, TPoint to)
    {
        if (from.Parameter == value || to.Parameter == value)
            return from.Parameter == value ? from : to;

        if (start.Advance(from.Position) > start.Advance(to.Position))
            (from, to) = (to, from);

        // The cubic usually suffices as a guess; beside a fold only a search on the curve itself does.
        double a = start.Advance(from.Position), b = start.Advance(to.Position), low = a, high = b;
        for (int halving = 0; halving < 24; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = Interpolate(middle, ^1) < value == from.Parameter < value ? (middle, high) : (low, middle);
        }

        if (Land(Interpolate(low)) is { } direct)
            return direct;
        return Locate(point => point.Parameter - value, from, to, 1e-12) is { } close ? Land([.. close.Position]) ?? close : null;

        TPoint? Land(double[] guess)
        {
            guess[^1] = value;
            return curve.CorrectAtParameter(start, guess, curve.Limits.Tolerance) is { } point && start.Advance(guess) is var s
                && s >= a - 1e-9 && s <= b + 1e-9 && Passes(guess) ? point : null;
        }
    }

    private double Interpolate(double s, Index i)
    {
        double t = s / Length, from = start.Position[i];
        return from + t * t * (3 - 2 * t) * (end.Position[i] - from)
            + s * (1 - t) * ((1 - t) * start.Tangent[i] - t * stretch * end.Tangent[i]);
    }
}
