using Continuation.Cycles.Discretization;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Bifurcations;

/// <summary>
/// Steps from a period doubling or a branch point onto the family that starts there, along the second null vector (Keller 1977),
/// and from a family's end onto the family that it meets.
/// </summary>
internal static class CycleSwitching
{
    // A step onto another family is shortened by this factor until it serves, or is below the second.
    private const double Shortening = 4, ShortestStep = 1e-5;

    /// <summary>A cycle on each side of the point. At a period doubling the two are one, half a period apart.</summary>
    public static List<CyclePoint> Starts(CycleCurve curve, CycleBifurcation point)
    {
        var parent = point.Cycle;
        var coordinates = parent.Propagator.Coordinates;

        // Taken twice round, a period doubling is a branch point. The new family may leave the old one's face.
        int turns = point.Type == PointType.PD ? 2 : 1;
        var open = curve.Chooser.Of(coordinates.Logarithmic, new bool[coordinates.Size], coordinates.WindingOver(turns));
        int segments = parent.Orbit.Segments * turns;
        double[] nodes = Vectors.Of(segments + 1, k => (double)k);
        var origin = Mesh.Resample(curve, parent, open.PropagatorLike(parent.Propagator), nodes);
        if (curve.SecondDirection(origin) is not { } direction)
            return [];
        double[][] directions = point.Type == PointType.PD ? [direction] : [direction, Vectors.Negated(direction)];
        return [.. directions.Select(each => FirstCycle(curve, curve.Guess(origin.Orbit, each))).OfType<CyclePoint>()];
    }

    /// <summary>
    /// A cycle of the family on which another ends. It lies a short way off, so as not to hide the bifurcation.
    /// </summary>
    public static CyclePoint? Parent(CycleCurve curve, CyclePoint tip, Junction junction)
    {
        // The first step that is tried, and the logarithm within which the critical multiplier must stay.
        const double LongestStep = 0.015, HardlyMoved = 0.5;
        if (Shorten(curve, tip, junction.Share, junction.Absent) is not { } parent)
            return null;
        for (double step = LongestStep; step > ShortestStep; step /= Shortening)
        {
            if (curve.Step(parent, step) is not { } beside)
                continue;
            bool hardlyMoved = Array.Exists(beside.Multipliers, each => each.IsReal && Math.Abs(each.Log) < HardlyMoved);
            if (hardlyMoved && OrbitGeometry.Turns(beside) == 1)
                return Mesh.Adapt(curve, beside);
        }

        return null;
    }

    /// <summary>The same cycle in the coordinates and on the mesh that suit it.</summary>
    public static CyclePoint? Rediscretize(CycleCurve curve, CyclePoint cycle)
    {
        var reduction = curve.Problem.Reduction;
        double[] min = reduction.Keep(cycle.Extent.Min), max = reduction.Keep(cycle.Extent.Max);
        var suited = curve.Chooser.Around(min, max, cycle.Orbit.Coordinates.Winding, cycle.Orbit.Parameters);
        var converted = suited == cycle.Orbit.Coordinates ? cycle : ChangeCoordinates(curve, cycle, suited);
        return converted is null ? null : Mesh.Adapt(curve, converted);
    }

    /// <summary>The cycle near the first share of this one, without the states that are absent.</summary>
    public static CyclePoint? Shorten(CycleCurve curve, CyclePoint cycle, double share, int[] absent)
    {
        double[] z = cycle.Variables;
        Array.ForEach(absent, state => z[state] = 0);
        var guess =
            InCoordinates(cycle.Orbit, curve.Chooser.At(z, cycle.Orbit.Coordinates.WindingOver(share)), FirstShare(cycle, share));
        if (curve.SolveAtParameter(guess) is not { } rough || Mesh.Adapt(curve, rough) is not { } shorter)
            return null;
        return OnceRound(curve, shorter);
    }

    /// <summary>The times of a cycle's nodes within the first share of its period, and then the end of that.</summary>
    public static double[] FirstShare(CyclePoint cycle, double share)
    {
        // A node within this share of the period before the new end would leave a last segment of next to no length.
        const double Clearance = 1e-6;
        return [.. cycle.Orbit.Times().Where(time => time < (share - Clearance) * cycle.Period), share * cycle.Period];
    }

    /// <summary>A cycle taken several times round solves the equations too, and Newton's method may have found that.</summary>
    public static CyclePoint? OnceRound(CycleCurve curve, CyclePoint cycle)
    {
        int turns = OrbitGeometry.Turns(cycle);
        return turns > 1 ? Shorten(curve, cycle, 1.0 / turns, []) : cycle;
    }

    /// <summary>A cycle in other coordinates, heading the same way.</summary>
    public static CyclePoint? ChangeCoordinates(CycleCurve curve, CyclePoint cycle, Coordinates coordinates)
    {
        // The tangent is converted by a forward difference over this arclength.
        const double Delta = 1e-6;
        Orbit ahead = new(cycle.Propagator, Vectors.Sum(cycle.Position, Delta, cycle.Tangent));
        var orbit = InCoordinates(cycle.Orbit, coordinates, cycle.Orbit.Times());
        double[] direction = Vectors.Sum(InCoordinates(ahead, coordinates, ahead.Times()).Unknowns, -1, orbit.Unknowns);
        return curve.Correct(curve.Guess(orbit, direction, cycle.Covered, cycle.Singularity));
    }

    /// <summary>A cycle of the new family, so near the point that nothing happens in between.</summary>
    private static CyclePoint? FirstCycle(CycleCurve curve, CyclePoint origin)
    {
        // The first step that is tried, and the logarithm within which the critical multiplier should stay.
        const double LongestStep = 0.02, HardlyMoved = 0.2;
        CyclePoint? fallback = null;
        for (double step = LongestStep; step > ShortestStep; step /= Shortening)
        {
            if (curve.Step(origin, step) is not { } rough || Rediscretize(curve, rough) is not { } cycle)
                continue;

            // If the critical multiplier has hardly moved, it has not had time to do anything else either.
            bool hardlyMoved = Array.Exists(cycle.Multipliers, each => each.IsPositive && Math.Abs(each.Log) < HardlyMoved);
            if (hardlyMoved && curve.Problem.Parameter.Contains(cycle.Parameter))
                return cycle;
            fallback = cycle;
        }

        return fallback;
    }

    /// <summary>An orbit in other coordinates, with segments that end at the given times.</summary>
    private static Orbit InCoordinates(Orbit orbit, Coordinates coordinates, double[] times) =>
        orbit.Transferred(coordinates.PropagatorLike(orbit.Propagator), times, orbit.Parameters);
}
