using Continuation.Cycles;
using Continuation.Cycles.Discretization;
using Continuation.Cycles.Orbits;
using Continuation.Diagrams.Building;
using Continuation.Equilibria.Searching;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Survey;
using Continuation.Survey.Classification;

namespace Continuation.Portraits;

/// <summary>
/// The cycles at fixed parameters. Orbits find their basins, and the cycle solver the cycles themselves. In the plane an
/// unstable cycle attracts when time runs backwards, and each cycle leads to the next one within it and around it.
/// </summary>
internal sealed class LimitCycles(PhaseSpace space, StreamlineTracer streamlines)
{
    // The budget: the cycles, the equilibria beside which orbits start, and the orbits that start anywhere.
    private const int MostCycles = 24, MostEquilibria = 12, RandomStarts = 6;

    // Each focus costs a diagram, so only so many are unfolded, in a model of up to so many states.
    private const int MostFoci = 4, LargestUnfolded = 30;

    // The kind of random point, as EquilibriumSearch.Start numbers them, that lies close to the natural size.
    private const int ModeratePoint = 3;

    // An orbit is checked whenever its steps have doubled.
    private const int FirstCheck = 256, MostSteps = 32_768;

    // Two orbits start at these shares of the way from an equilibrium to a random point.
    private const double NearEquilibrium = 0.02, FarFromEquilibrium = 0.5;

    // The least share of the natural size that counts as motion.
    private const double Stillness = 1e-5;

    // As a share of a cycle's size: how far beside it an orbit starts, and how near an orbit is that has reached it.
    private const double BesideCycle = 0.01, OnCycle = BesideCycle / 2;

    // Around a centre every orbit is closed, and has a multiplier within its noise of 1. The noise is kept between these.
    private const double LeastNoise = 1e-6, GreatestNoise = 0.01;

    private readonly Problem problem = space.Problem;
    private readonly int n = space.Problem.Size;
    private readonly CycleCurve curve = new(space.Problem, new CoordinateChooser(space.Problem));
    private readonly List<CyclePoint> found = [];

    public List<Solution> Find(IReadOnlyList<Equilibrium> equilibria, List<double[]> given, CancellationToken cancellation)
    {
        List<double[]> points = [.. equilibria.Select(each => space.Point(each.State))];
        bool[] directions = n switch { 1 => [], 2 => [false, true], _ => [false] };
        Queue<(double[] Start, bool Backwards)> pending =
            new(Starts(points).Concat(given).SelectMany(start => directions.Select(backwards => (start, backwards))));
        while (found.Count < MostCycles && pending.TryDequeue(out var next))
        {
            if (Settle(next.Start, next.Backwards) is not { } candidate)
                continue;
            if (Solve(candidate, next.Backwards) is not { } cycle)
                continue;
            found.Add(cycle);
            if (n != 2)
                continue;

            // The neighbours of a stable cycle are unstable, and the other way round.
            foreach (double[] start in PointsBeside(cycle))
                pending.Enqueue((start, Backwards: cycle.Stability.IsStable));
        }

        // Out of the plane, a cycle may repel in both directions of time.
        var foci = equilibria.Zip(points).Where(each => each.First.Eigenvalues.Any(value => value.Imaginary != 0));
        foreach (var (focus, z) in foci.Take(n is > 2 and <= LargestUnfolded ? MostFoci : 0))
        {
            foreach (var course in FocusUnfolding.Courses(problem, z, focus.Eigenvalues, cancellation))
            {
                if (found.Count < MostCycles && Solve(Repeated(course), backwards: false) is { } cycle)
                    found.Add(cycle);
            }
        }

        var solutions = new Solutions(problem);
        Solution Describe(CyclePoint cycle) => solutions.Cycle(cycle).On("", null, NamedValues.Empty, cycle.Stability.IsStable);
        return [.. found.OrderBy(cycle => cycle.Period).Select(Describe)];
    }

    /// <summary>The middle one of three turns round a cycle, so that it can be interpolated to its ends.</summary>
    private CycleCandidate Repeated(Trajectory course)
    {
        var series = new TimeSeries(curve.Chooser.Of(new bool[n], new bool[n]), 0);
        var (steps, period) = (course.Times.Count - 1, course.Times[^1]);
        for (int k = 0; k < 3 * steps; k++)
            series.Add((k / steps * period) + course.Times[k % steps], [.. course.States[k % steps].Values]);
        return new(series, (series.Count / 3)..(2 * series.Count / 3), period, 2 * period);
    }

    private IEnumerable<double[]> Starts(List<double[]> equilibria)
    {
        var search = new EquilibriumSearch(problem);
        double[] Random(int k) => search.RandomStart(new bool[n], 0, k);
        yield return problem.Start;
        foreach (double[] equilibrium in equilibria.OrderBy(z => z.Count(entry => entry == 0)).Take(MostEquilibria))
        {
            double[] away = Vectors.Sum(Random(ModeratePoint), -1, equilibrium);
            yield return Vectors.Sum(equilibrium, NearEquilibrium, away);
            yield return Vectors.Sum(equilibrium, FarFromEquilibrium, away);
        }

        for (int k = 1; k <= RandomStarts; k++)
            yield return Random(k);
    }

    /// <summary>
    /// A point on each side of a planar cycle, where its first state is greatest and the flow runs along the second. If that
    /// state goes round, they differ in the other.
    /// </summary>
    private static double[][] PointsBeside(CyclePoint cycle)
    {
        double[] tip = Enumerable.Range(0, cycle.Orbit.Segments).Select(cycle.Orbit.Point).MaxBy(z => z[0])!;
        int axis = cycle.Orbit.Coordinates.Shift[0] == 0 ? 0 : 1;
        double[] across = Vectors.Sum(new double[3], BesideCycle * OrbitGeometry.Sizes(cycle)[axis], Vectors.Unit(3, axis));
        return [Vectors.Sum(tip, 1, across), Vectors.Sum(tip, -1, across)];
    }

    /// <summary>The cycle that an orbit seems to approach, unless it comes to rest, escapes or reaches a known cycle.</summary>
    private CycleCandidate? Settle(double[] start, bool backwards)
    {
        var series = new TimeSeries(curve.Chooser.Of(new bool[n], new bool[n]), 0);
        foreach (var (time, z) in streamlines.Follow(start, backwards).Take(MostSteps))
        {
            series.Add(time, z);
            if (series.Count < FirstCheck || !int.IsPow2(series.Count))
                continue;
            var (min, max) = series.Extent((series.Count / 2)..);
            if (problem.Scaling.Distance([.. min, 0], [.. max, 0]) < Stillness)
                return null;
            if (found.Exists(cycle => cycle.Stability.IsStable != backwards && OrbitGeometry.Distance(cycle, z) < OnCycle))
                return null;
            if (Recurrence.Find(series, min, max) is { Converges: true } candidate)
                return candidate;
        }

        return null;
    }

    private CyclePoint? Solve(CycleCandidate candidate, bool backwards)
    {
        if (candidate.Solve(curve, backwards) is not { } cycle || found.Exists(other => OrbitGeometry.Same(other, cycle)))
            return null;
        cycle = Mesh.Refine(curve, cycle, holdParameter: true) ?? cycle;
        double neutral = Math.Clamp(cycle.Noise, LeastNoise, GreatestNoise);
        bool isolated = !Array.Exists(cycle.Multipliers, mu => mu.Angle == 0 && Math.Abs(mu.Log) < neutral);
        return isolated && problem.Domain.Contains(cycle.Extent) ? cycle : null;
    }
}
