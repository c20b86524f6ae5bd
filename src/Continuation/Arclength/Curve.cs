using Continuation.LinearAlgebra;

namespace Continuation.Arclength;

/// <summary>How finely a kind of curve is followed. Lengths are in scaled variables.</summary>
/// <param name="FirstStep">A branch starts with this. It is no round number, so as not to land on a special value.</param>
/// <param name="LongestStep">No step is longer.</param>
/// <param name="ShortestStep">The curve ends where a step of this length fails.</param>
/// <param name="Resolution">Zeros of a growth rate that are further apart than this are told apart.</param>
/// <param name="Turn">The angle, in radians, by which the tangent should turn in a step.</param>
/// <param name="Tolerance">Newton's method ends with a correction this small; the error left is about its square.</param>
/// <param name="Steps">The budget of steps in one direction.</param>
internal sealed record StepLimits(
    double FirstStep, double LongestStep, double ShortestStep, double Resolution, double Turn, double Tolerance, int Steps);

/// <summary>
/// The solutions of F(z) = 0, with one unknown more than equations. A kind of curve supplies the linear algebra and says
/// what is to be known of a point. The corrector here, Newton's method in the plane normal to the tangent (Keller 1977), and
/// the <see cref="Tracer{TPoint}"/> serve all kinds. Every method takes a point nearby, in whose weights and mesh it works.
/// </summary>
internal abstract class Curve<TPoint>
    where TPoint : CurvePoint
{
    // From a fair guess Newton's method needs far fewer, and a shorter step is cheaper than more.
    private const int MostIterations = 10;

    // The first corrections may grow by the first factor, and each later one must shrink by the second.
    private const int EarlyIterations = 2;
    private const double EarlyGrowth = 2, Contraction = 0.7;

    // A correction of more than a whole unit has left the neighbourhood of the guess.
    private const double LargestCorrection = 1;

    // The neighbours of a point are so much nearer to it than a first step is long.
    private const double NeighboursPerStep = 3;

    /// <summary>Corrections that stop shrinking below this have met the rounding of an ill-conditioned system.</summary>
    protected const double UsualFloor = 1e-7;

    private double[] row = [], step = [], direction = [];

    public abstract StepLimits Limits { get; }

    public virtual double LongestStep(TPoint from) => Limits.LongestStep;

    /// <summary>
    /// Of the copies of a position that are whole turns apart, the one beside a point. It is the same array if z itself is.
    /// </summary>
    public virtual double[] Nearest(double[] z, TPoint near) => z;

    /// <summary>The same point as the base of the next step, such as on a better mesh. Null if there is none.</summary>
    public virtual TPoint? Rebase(TPoint point) => point;

    /// <summary>Moves the guess onto the curve, within the plane normal to the tangent. Null if Newton's method fails.</summary>
    public TPoint? Correct(TPoint near, double[] guess, double tolerance) =>
        Correct(near, guess, holdParameter: false, tolerance);

    /// <summary>The same for a guess that has its own direction and weights.</summary>
    public TPoint? Correct(TPoint guess, double? tolerance = null) => Step(guess, 0, tolerance);

    /// <summary>Predicts along the tangent of a point or a guess, by a pseudo-arclength, and corrects.</summary>
    public TPoint? Step(TPoint from, double step, double? tolerance = null) =>
        Correct(from, Vectors.Sum(from.Position, step, from.Tangent), tolerance ?? Limits.Tolerance);

    /// <summary>The points on either side of one at which a branch cannot start. A first step back passes that one.</summary>
    public IEnumerable<TPoint> Neighbours(TPoint point)
    {
        double step = Limits.FirstStep / NeighboursPerStep;
        return new[] { step, -step }.Select(each => Step(point, each)).OfType<TPoint>();
    }

    /// <summary>Moves the guess onto the curve without changing its parameter.</summary>
    public TPoint? CorrectAtParameter(TPoint near, double[] guess, double tolerance) =>
        Correct(near, guess, holdParameter: true, tolerance);

    /// <summary>Newton's method on z, in place and without allocating. Returns the size of the last correction.</summary>
    public double? Converge(TPoint near, double[] z, bool holdParameter, double tolerance)
    {
        if (step.Length != z.Length || row.Length != near.Weights.Length)
        {
            row = new double[near.Weights.Length];
            step = new double[z.Length];
            direction = new double[z.Length];
        }

        if (holdParameter)
        {
            Array.Clear(row);
            row[^1] = Math.Sqrt(near.Weights[^1]);
        }
        else
        {
            near.WriteBorder(row);
        }

        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (!Linearize(near, z, row, step, direction))
                return null;
            if (holdParameter)
                step[^1] = 0;

            double size = near.Norm(step);
            double allowed = (iteration < EarlyIterations ? EarlyGrowth : Contraction) * previous;
            bool converges = size < allowed && size <= LargestCorrection;
            if (!converges)
                return size < RoundingFloor(near) ? size : null;
            Vectors.AddScaled(z, 1, step);
            if (size <= tolerance)
                return size;
            previous = size;
        }

        return null;
    }

    protected virtual double RoundingFloor(TPoint near) => UsualFloor;

    /// <summary>
    /// Solves F′·step = −F with row·step = 0, and F′·direction = 0 with row·direction = 1. False if F is undefined at z or
    /// the system is singular.
    /// </summary>
    protected abstract bool Linearize(TPoint near, double[] z, ReadOnlySpan<double> row, double[] step, double[] direction);

    /// <summary>
    /// Makes a point of a solution, right after its last linearisation, which was off by <paramref name="error"/>. It may not
    /// keep the direction.
    /// </summary>
    protected abstract TPoint? Examine(TPoint near, double[] z, double[] direction, double error);

    private TPoint? Correct(TPoint near, double[] guess, bool holdParameter, double tolerance)
    {
        if (Converge(near, guess, holdParameter, tolerance) is not { } error)
            return null;
        bool isBackwards = CurvePoint.Dot(near.Weights, near.Tangent, direction) < 0;
        return Examine(near, guess, isBackwards ? Vectors.Negated(direction) : direction, error);
    }
}
