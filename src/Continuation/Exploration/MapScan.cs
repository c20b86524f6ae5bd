using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Orbits;
using Continuation.Integration.Methods;
using Continuation.Kernels;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Survey;

namespace Continuation.Exploration;

/// <summary>What a map does from its initial state at one value of the parameter, after the transient.</summary>
/// <param name="Points">Its last points.</param>
/// <param name="Period">After how many steps they repeat, or 0.</param>
internal sealed record ScannedValue(double[][] Points, int Period)
{
    public double Parameter => Points[0][^1];
}

/// <summary>
/// Iterates a map on a grid far finer than the survey's. That finds its narrow windows, and draws the bands between them.
/// </summary>
internal static class MapScan
{
    // The values of the parameter, the steps of the transient, and those that are kept.
    private const int Values = 50 * Rows.LaneMultiple, Transient = 1200, Kept = 160;

    // Points repeat if they come back this near, in natural sizes.
    private const double Repeated = 1e-6;

    /// <summary>The values at which the orbit stays in the domain, rising.</summary>
    public static List<ScannedValue> Of(Coordinates coordinates)
    {
        var (problem, n) = (coordinates.Problem, coordinates.Size);
        MapLanes lanes = new(new(problem.Map!), Rows.LaneMultiple);
        List<ScannedValue> scanned = [];
        foreach (double[] values in Enumerable.Range(0, Values).Select(k =>
            problem.Parameter.At((k + 0.5) / Values)).Chunk(lanes.Count))
        {
            foreach (var (lane, p) in values.Index())
                lanes.Start(lane, InitialCondition.At(coordinates, problem.Start, p).Point.AsSpan(0, n), [p]);
            for (int step = 0; step < Transient; step++)
                lanes.Step();
            var points = Vectors.Of(values.Length, _ => new double[Kept][]);
            for (int step = 0; step < Kept; step++)
            {
                lanes.Step();
                for (int lane = 0; lane < values.Length; lane++)
                {
                    double[] z = points[lane][step] = new double[n + 1];
                    lanes.GetState(lane, z.AsSpan(0, n));
                    (z[n - 1], z[n]) = (0, values[lane]);
                }
            }

            bool IsBounded(double[] z) =>
                problem.Contains(z) && problem.Scaling.Distance(problem.Start, z) < CycleLimits.Infinite;
            for (int lane = 0; lane < values.Length; lane++)
            {
                if (lanes.Time[lane] == Transient + Kept && IsBounded(points[lane][^1]))
                    scanned.Add(new(points[lane], Period(problem, points[lane])));
            }
        }

        return scanned;
    }

    /// <summary>A point in the middle of each run of values with one period.</summary>
    public static IEnumerable<double[]> Windows(List<ScannedValue> scanned)
    {
        for (int first = 0, k = 1; k <= scanned.Count; k++)
        {
            if (k < scanned.Count && scanned[k].Period == scanned[first].Period)
                continue;
            if (scanned[first].Period > 0)
                yield return scanned[(first + k) / 2].Points[^1];
            first = k;
        }
    }

    private static int Period(Problem problem, double[][] points) =>
        Enumerable.Range(1, Kept / 2).FirstOrDefault(k => problem.Scaling.Distance(points[^1], points[^(k + 1)]) < Repeated
            && problem.Scaling.Distance(points[k], points[0]) < Repeated);
}
