using Continuation.Kernels;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Cycles.Orbits;

/// <summary>What can be measured on a cycle without regard to its mesh or its phase.</summary>
internal static class OrbitGeometry
{
    // What the coarsest mesh can tell apart, against a cycle's size, its period and its parameter's scale.
    private const double SameCycle = 1e-4;

    /// <summary>How near a cycle comes to a point of the problem, against the cycle's size.</summary>
    public static double Distance(CyclePoint point, ReadOnlySpan<double> z)
    {
        // Every segment that ends within this of the nearest approach is searched, since a doubled orbit passes more than once.
        const double Margin = 0.1;
        var orbit = point.Orbit;
        double[] target = z.ToArray(), unit = Sizes(point);
        double[] gaps = Vectors.Of(orbit.Segments, k => Gap(point.Problem, orbit.Point(k), target, unit));
        double nearest = gaps.Min();
        for (int k = 0; k < orbit.Segments && !point.Problem.IsMap; k++)
        {
            // Nor is a segment searched whose ends are further from the point than from each other.
            double nearerEnd = Math.Min(gaps[k], gaps[orbit.Next(k)]);
            if (nearerEnd > nearest + Margin || nearerEnd > Gap(point.Problem, orbit.Point(k), orbit.Point(k + 1), unit))
                continue;
            nearest = Math.Min(nearest, DistanceOfSegment(orbit, k, target, unit));
        }

        return nearest;
    }

    /// <summary>Whether two cycles are the same, to what the coarsest mesh can tell.</summary>
    public static bool Same(CyclePoint a, CyclePoint b, double tolerance = SameCycle) =>
        Math.Abs(a.Parameter - b.Parameter) < tolerance * a.ParameterScale
        && Math.Abs(a.Period - b.Period) < tolerance * a.Period
        && Distance(a, b.Variables) < tolerance
        && Distance(a, b.Orbit.Point(b.Orbit.Segments / 3)) < tolerance;

    /// <summary>
    /// How many times an orbit goes round its cycle. A trajectory that spirals onto one may close best after several.
    /// </summary>
    public static int Turns(CyclePoint point)
    {
        // A state repeats if it comes back this near, against the cycle's size. No turn has fewer segments than the second.
        const double Repeated = 2e-4;
        const int SegmentsPerTurn = 4;

        var orbit = point.Orbit;
        int mostTurns = orbit.Coordinates.Winds ? orbit.Coordinates.Winding.Max(Math.Abs) : orbit.Segments / SegmentsPerTurn;
        double[] afterOneTurn = orbit.At(Vectors.Of(mostTurns, k => point.Period / (k + 1)));
        double[] unit = Sizes(point), start = orbit.Point(0), times = orbit.Times();
        bool Near(double[] samples, int at, double[] z) => Gap(point.Problem, StatesOf(orbit, samples, at), z, unit) < Repeated;

        // Two different bursts can share their quiet stretch to any accuracy, so nodes all round must repeat.
        bool Repeats(int turns)
        {
            int[] nodes = Vectors.Of(Rows.LaneMultiple, k => k * orbit.Segments / Rows.LaneMultiple);
            double[] later = orbit.At(Array.ConvertAll(nodes, node => times[node] + point.Period / turns));
            return nodes.Index().All(each => Near(later, each.Index, orbit.Point(each.Item)));
        }

        return Enumerable.Range(1, mostTurns).LastOrDefault(turns =>
            orbit.Coordinates.Divides(turns) && Near(afterOneTurn, turns - 1, start) && Repeats(turns), 1);
    }

    /// <summary>
    /// How each coordinate differs half a period later, against its amplitude, at so many evenly spaced nodes. It is zero if
    /// the cycle goes round twice.
    /// </summary>
    public static double[] Asymmetry(CyclePoint point, int count)
    {
        var orbit = point.Orbit;
        double[] times = orbit.Times();
        int Node(int k) => k * orbit.Segments / count;
        double[] later = orbit.At(Vectors.Of(count, k => times[Node(k)] + times[^1] / 2));
        for (int k = 0; k < count; k++)
        {
            Span<double> difference = later.AsSpan(k * orbit.Size, orbit.Size), node = orbit.Node(Node(k));
            for (int i = 0; i < difference.Length; i++)
                difference[i] = (difference[i] - orbit.Coordinates.Shift[i] / 2 - node[i]) / point.Scale.Unit[i];
        }

        return later;
    }

    /// <summary>How much of one cycle's swing about its middle is in that of another on the same mesh: 1 for itself.</summary>
    public static double Overlap(CyclePoint before, CyclePoint after)
    {
        int n = before.Orbit.Size, stride = before.Orbit.BlockSize, end = before.Orbit.Segments * stride;
        double overlap = 0, square = 0;
        for (int i = 0; i < n; i++)
        {
            for (int at = i; at < end; at += stride)
            {
                double swing = (before.Position[at] - before.Scale.Middle[i]) * before.Scale.PerUnit[i];
                overlap += swing * (after.Position[at] - after.Scale.Middle[i]) * before.Scale.PerUnit[i];
                square += swing * swing;
            }
        }

        return overlap / square;
    }

    /// <summary>The range of each of the problem's states on the cycle, or a share of the widest where it has none.</summary>
    public static double[] Sizes(CyclePoint point)
    {
        // In natural sizes, no range counts as more than this many times narrower than the widest.
        const double MostRatio = 100;
        var problem = point.Problem;
        var (min, max) = point.Extent;
        double[] range = Array.ConvertAll(problem.Reduction.Kept, i => max[i] - min[i]);
        double share = Math.Min(Enumerable.Range(0, range.Length).Max(i => range[i] / problem.Scaling.Natural[i]), 1) / MostRatio;

        // With a clock, a cycle may be far from the origin and have no range at all.
        double Unit(int i) =>
            problem.HasClock ? problem.Scaling.OfState(i, max[problem.Reduction.Kept[i]]) : problem.Scaling.Natural[i];
        return Vectors.Of(range.Length, i => Math.Max(range[i], share * Unit(i)));
    }

    /// <summary>The length of its path in the states' natural sizes, extrapolated from two inscribed polygons.</summary>
    public static double Length(CyclePoint point)
    {
        const int PerSegment = 6;

        var orbit = point.Orbit;
        int count = PerSegment * orbit.Segments;
        double[] samples = orbit.Propagator.Sample(orbit, Vectors.Of(count, k => (double)k / PerSegment));
        double[][] corners = Vectors.Of(count, k => StatesOf(orbit, samples, k));
        double[] unit = point.Problem.Scaling.Natural[..orbit.Size];
        double Polygon(int stride) =>
            Enumerable.Range(0, count / stride).Sum(k =>
                Gap(point.Problem, corners[k * stride], corners[(k + 1) * stride % count], unit));
        return (4 * Polygon(1) - Polygon(2)) / 3;
    }

    /// <summary>The Euclidean distance between the states of two points, in the given units. Whole turns do not count.</summary>
    public static double Gap(Problem problem, double[] a, double[] b, double[] unit)
    {
        a = problem.Angles.Nearest(a, b);
        double sum = 0;
        for (int i = 0; i < unit.Length; i++)
            sum += (a[i] - b[i]) * (a[i] - b[i]) / (unit[i] * unit[i]);
        return Math.Sqrt(sum);
    }

    /// <summary>The problem's states at one of several samples of an orbit's coordinates.</summary>
    private static double[] StatesOf(Orbit orbit, double[] samples, int at) =>
        orbit.Coordinates.ToStates(samples.AsSpan(at * orbit.Size));

    /// <summary>Searches a segment on ever finer grids, each around the best place of the one before.</summary>
    private static double DistanceOfSegment(Orbit orbit, int k, double[] target, double[] unit)
    {
        // A grid fills the lanes. Each reaches about one spacing of the last to either side, down to this share of the segment.
        const int Samples = Rows.LaneMultiple;
        const double Middle = (Samples - 1) / 2.0, Narrowing = Samples / 2.0, LeastReach = 1e-4;

        double nearest = double.PositiveInfinity, centre = k + 0.5;
        for (double reach = 0.5; reach > LeastReach; reach /= Narrowing)
        {
            double[] places =
                Vectors.Of(Samples, j => Math.Clamp(centre + reach * (j - Middle) / Middle, k, k + Orbit.LastShare));
            double[] samples = orbit.Propagator.Sample(orbit, places);
            var (gap, best) = Enumerable.Range(0, Samples).Min(j =>
                (Gap(orbit.Coordinates.Problem, StatesOf(orbit, samples, j), target, unit), j));
            nearest = Math.Min(nearest, gap);
            centre = places[best];
        }

        return nearest;
    }
}
