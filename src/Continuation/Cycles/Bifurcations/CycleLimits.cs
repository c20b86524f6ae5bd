using Continuation.Arclength;
using Continuation.Cycles.Orbits;
using Continuation.Kernels;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Bifurcations;

/// <summary>
/// The ways in which cycles degenerate, which end a family and a curve of its bifurcations alike: they shrink to a point, become
/// a shorter cycle taken twice, lose a state, or grow without bound.
/// </summary>
internal static class CycleLimits
{
    /// <summary>
    /// A cycle this many times its natural size is on its way to infinity, and so is a period this many times the first.
    /// </summary>
    public const double Infinite = 1e7;

    // The two halves of a cycle are alike where they differ by less than this, against its amplitude.
    private const double AlikeHalves = 5 * Junction.Gap;

    // A step must leave this share of the amplitude, and of the difference between the halves.
    private const double LeastLeft = 0.2;

    /// <summary>
    /// A step through a vanishing amplitude, or a vanishing difference between the two halves, would come out on the same cycles,
    /// half a period out of phase, and go back along them. So such an end is only approached.
    /// </summary>
    public static bool Overshoots(Arc<CyclePoint> arc)
    {
        double Along(CyclePoint cycle) => Vectors.Dot(arc.Start.Asymmetry, cycle.Asymmetry);
        return Inverts(arc) || (MayHalve(arc.Start) && Along(arc.End) < LeastLeft * Along(arc.Start));
    }

    /// <summary>The first of those two.</summary>
    public static bool Inverts(Arc<CyclePoint> arc) => OrbitGeometry.Overlap(arc.Start, arc.End) < LeastLeft;

    public static bool Halves(CyclePoint before, CyclePoint cycle, double slack = 1) =>
        MayHalve(cycle) && Vectors.MaxNorm(cycle.Asymmetry) < Math.Min(slack * AlikeHalves, Vectors.MaxNorm(before.Asymmetry));

    /// <summary>
    /// In a spike the least shift of time is a large difference, so the two halves can look unlike until the very end. Where the
    /// family turns, most nodes decide.
    /// </summary>
    public static bool GoesTwiceRound(CyclePoint cycle)
    {
        int n = cycle.Orbit.Size;
        int alike = Enumerable.Range(0, cycle.Orbit.Segments)
            .Count(k => Vectors.MaxNorm(cycle.Asymmetry.AsSpan(k * n, n)) < AlikeHalves);
        return cycle.Orbit.Coordinates.Divides(2) && 2 * alike > cycle.Orbit.Segments;
    }

    /// <summary>
    /// The states that are dying out all around the cycle while nothing else changes any more, if there are any.
    /// </summary>
    public static int[]? FallsOntoFace(CyclePoint cycle)
    {
        // The parameters' part of the unit tangent is below the first. At every node, each state's is above the second, and
        // theirs together is above the third.
        const double Stationary = Junction.Gap / 10, Falling = 0.1, Dominant = 0.5;
        if (!(cycle.ParameterSpeed < Stationary))
            return null;
        var change = cycle.TangentOrbit;
        double Fall(int i) =>
            Enumerable.Range(0, change.Segments).Min(k => -change.Node(k)[i] * Math.Sqrt(cycle.Scale.Weight[i]));
        int[] dying = Array.FindAll(Vectors.Indices(0, change.Size), i => change.Coordinates.Logarithmic[i] && Fall(i) > Falling);
        return Vectors.Norm(Array.ConvertAll(dying, Fall)) > Dominant ? dying : null;
    }

    public static bool IsUnbounded(CyclePoint cycle)
    {
        // Around a centre nothing changes but the size, and rounding soon moves the multipliers.
        double largest = cycle.IsAroundCentre ? Math.Sqrt(Infinite) : Infinite;
        return OrbitGeometry.Sizes(cycle).Index().Any(size => size.Item > largest * cycle.Problem.Scaling.FarScale[size.Index]);
    }

    // In the plane a cycle cannot cross itself, as it must to go round twice. Elsewhere a few nodes rule out most.
    private static bool MayHalve(CyclePoint cycle) =>
        !cycle.Problem.IsPlanar && cycle.Orbit.Coordinates.Divides(2)
            && Vectors.MaxNorm(OrbitGeometry.Asymmetry(cycle, Rows.LaneMultiple)) < 1;
}
