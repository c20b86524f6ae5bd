using Continuation.Arclength;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Discretization;

/// <summary>
/// Chooses a cycle's propagator, and its segments so that each has the same estimated error (equidistribution, de Boor 1973).
/// </summary>
internal static class Mesh
{
    /// <summary>The budget of segments for one cycle.</summary>
    public const int MostSegments = 6000;

    public const int FewestSegments = 16;

    /// <summary>
    /// A segment that is wanted in more pieces than this has so large an error that its cycle is not to be used.
    /// </summary>
    public const double Untrusted = 2;

    // A new mesh aims below the tolerance, and serves until it is somewhat above, so that it lasts for several steps.
    private const double Aim = 0.8, Tolerated = 1.25;

    // A mesh that is accurate enough is still replaced if this share of its segments would do.
    private const double Wasteful = 0.65;

    private const int MostPasses = 8;

    // The cyclic solver works on eight stretches of equal length, so a multiple of this wastes none of its work.
    private const int SegmentMultiple = 8;

    // An estimate can vanish by accident, so a segment is given at least this share of what a neighbour wants.
    private const double NeighbourShare = 0.8;

    // In one pass a segment at most doubles, and is cut into at most so many pieces.
    private const double LeastDensity = Aim / 2, MostDensity = 16;

    // With more time constants than this in a period, explicit steps cost more than implicit ones.
    private const double Stiff = 400;

    // Explicit steps that are this many time constants long on average are held back by stiffness, and not by accuracy.
    private const double StiffStep = 0.4;

    /// <summary>The same cycle on a mesh that fits it, which may be its own. Null if none is found.</summary>
    public static CyclePoint? Adapt(CycleCurve curve, CyclePoint point)
    {
        if (point.Problem.IsMap)
            return point;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double[] density = Density(point);
            int segments = RoundUp(density.Sum() / Aim);
            bool isAccurate = point.Refinement.Max() <= Tolerated;
            bool isWasteful = pass == 0 && segments <= Wasteful * density.Length;
            if (isAccurate && !isWasteful)
                return point;
            if (segments > MostSegments)
                break;
            var guess = Resample(curve, point, Choose(point.Orbit, segments), Places(density, segments));
            if (curve.Correct(guess) is not { } moved)
                break;

            point = moved;
        }

        return point.Refinement.Max() < Untrusted ? point : null;
    }

    /// <summary>
    /// The same cycle with every segment halved, which leaves a small share of the mesh's error. A map's is only corrected again.
    /// </summary>
    public static CyclePoint? Refine(CycleCurve curve, CyclePoint point, bool holdParameter = false)
    {
        double[] places = Vectors.Of(2 * point.Refinement.Length + 1, k => k / 2.0);
        var guess = point.Problem.IsMap ? point : Resample(curve, point, point.Propagator, places);
        return holdParameter
            ? curve.CorrectAtParameter(guess, [.. guess.Position], Arc<CyclePoint>.Tolerance)
            : curve.Correct(guess, Arc<CyclePoint>.Tolerance);
    }

    /// <summary>Collocation if the orbit is stiff and that is why it would need so many explicit steps.</summary>
    public static Propagator Choose(Orbit orbit, int explicitSegments)
    {
        if (orbit.Propagator.IsCollocation || explicitSegments < Stiff / 2)
            return orbit.Propagator;
        return TimeConstants(orbit) > Math.Max(StiffFor(orbit.Coordinates), StiffStep * explicitSegments)
            ? orbit.Coordinates.Collocation
            : orbit.Propagator;
    }

    /// <summary>A guess given by its times and states, on a mesh on which Newton's method can start.</summary>
    public static Orbit Discretize(Coordinates coordinates, double[] times, double[] parameters, Func<double[], double[]> states)
    {
        var orbit = Orbit.Through(coordinates.Shooting, times, parameters, states);
        if (coordinates.Problem.IsMap)
            return orbit;
        if (TimeConstants(orbit) > StiffFor(coordinates))
            return Orbit.Through(coordinates.Collocation, times, parameters, states);

        // An explicit step is stable if it is shorter than the fastest time constant.
        var steps = Enumerable.Range(0, orbit.Segments).SelectMany(k =>
        {
            int pieces = 1 + (int)Math.Min(TimeConstants(orbit, k), Stiff);
            return Enumerable.Range(0, pieces).Select(piece => times[k] + (times[k + 1] - times[k]) * piece / pieces);
        });
        return Orbit.Through(coordinates.Shooting, [.. steps, times[^1]], parameters, states);
    }

    /// <summary>The same where only one parameter is active.</summary>
    public static Orbit Discretize(Coordinates coordinates, double[] times, double parameter, Func<double[], double[]> states) =>
        Discretize(coordinates, times, [parameter], states);

    /// <summary>A cycle and its tangent on new nodes, at places that may go round more than once. The last is the end.</summary>
    public static CyclePoint Resample(CycleCurve curve, CyclePoint point, Propagator propagator, double[] places)
    {
        var old = point.Orbit;
        double[] nodes = old.Times();
        double Time(double place)
        {
            var (turns, k) = Math.DivRem((int)place, old.Segments);
            return turns * nodes[^1] + nodes[k] + (place - (int)place) * (nodes[k + 1] - nodes[k]);
        }

        var orbit = Orbit.Through(propagator, Array.ConvertAll(places, Time), old.Parameters, old.At);

        // The tangent only has to say which way is forward, so it is interpolated linearly.
        Orbit tangent = point.TangentOrbit, direction = Orbit.Empty(propagator, orbit.Segments);
        for (int k = 0; k < orbit.Segments; k++)
        {
            int from = (int)places[k] % old.Segments;
            for (int i = 0; i < orbit.Size; i++)
                direction.Node(k)[i] = double.Lerp(tangent.Node(from)[i], tangent.Node(from + 1)[i], places[k] % 1);
            direction.LogDuration(k) = tangent.LogDuration(from);
        }

        direction.SetParameters(tangent.Parameters);
        return curve.Guess(orbit, direction.Unknowns, point.Covered, point.Singularity);
    }

    private static int RoundUp(double segments) =>
        Math.Max(FewestSegments, SegmentMultiple * (int)Math.Min(Math.Ceiling(segments / SegmentMultiple), MostSegments));

    /// <summary>How many new segments each old one is to hold.</summary>
    private static double[] Density(CyclePoint point)
    {
        var orbit = point.Orbit;
        double[] wanted = point.Refinement;
        return Vectors.Of(wanted.Length, k =>
        {
            double beside = Math.Max(wanted[orbit.Next(k)], wanted[orbit.Previous(k)]);
            return Math.Clamp(Math.Max(wanted[k], NeighbourShare * beside), LeastDensity, MostDensity);
        });
    }

    /// <summary>The places that divide the density into equal parts.</summary>
    private static double[] Places(double[] density, int segments)
    {
        var sums = new double[density.Length + 1];
        for (int k = 0; k < density.Length; k++)
            sums[k + 1] = sums[k] + density[k];
        return Vectors.Of(segments + 1, k => k == segments ? density.Length : Orbit.Place(sums, sums[^1] * k / segments));
    }

    /// <summary>Only explicit steps are cut at corners, so a piecewise model keeps to them for as long as it can.</summary>
    private static double StiffFor(Coordinates coordinates) => coordinates.Field.Switches is null ? Stiff : MostSegments / 2;

    private static double TimeConstants(Orbit orbit) => Enumerable.Range(0, orbit.Segments).Sum(k => TimeConstants(orbit, k));

    private static double TimeConstants(Orbit orbit, int k) =>
        orbit.Duration(k) * orbit.Coordinates.Field.FastestRate(orbit.WithParameters(orbit.Node(k)));
}
