using System.Numerics;
using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Multipliers;
using Continuation.Cycles.Orbits;
using Continuation.Equilibria;
using Continuation.Equilibria.Bifurcations;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation.Diagrams.Building;

/// <summary>Writes the engine's points as solutions in the user's variables.</summary>
internal sealed class Solutions(Problem problem, bool slopes = false)
{
    /// <summary>
    /// A doubled family that ends at a point has twice its period, and keeps its own last cycle. Periods within this share are
    /// one.
    /// </summary>
    public const double SamePeriod = 0.25;

    // The samples of a cycle's course.
    private const int FewestDrawn = 80, MostDrawn = 240;

    public Solution Equilibrium(double[] z, Complex[] eigenvalues, NamedValues? slopes = null) => new()
    {
        State = problem.Readout.State(problem.Angles.Principal(z)),
        Outputs = problem.Readout.Outputs(problem.Angles.Principal(z)),
        Eigenvalues = eigenvalues,
        Slopes = slopes ?? NamedValues.Empty,
    };

    /// <param name="cycle">The cycle.</param>
    /// <param name="repeats">How often it is gone round.</param>
    public Solution Cycle(CyclePoint cycle, int repeats = 1)
    {
        // Outputs are sampled, often enough for their extremes to have about four digits.
        const int PerSegment = 16;
        var orbit = cycle.Orbit;
        double origin = CycleOrigin.Time(orbit);
        double[] z = orbit.Coordinates.Winds ? PointsAt(orbit, [origin])[0] : orbit.Point(0);
        bool isSampled = problem.Readout.HasOutputs || problem.IsMap;
        var points = isSampled ? PointsAt(orbit, Spread(orbit, origin, (problem.IsMap ? 1 : PerSegment) * orbit.Segments)) : [];
        var course = Array.ConvertAll(points, point => problem.Readout.Outputs(point));
        var outputs = problem.Readout.Outputs(z);
        var (min, max) = problem.IsMap ? Extent(points) : cycle.Extent;
        return new()
        {
            Kind = problem.IsMap && repeats * orbit.Segments == 1 ? SolutionKind.Equilibrium : SolutionKind.Cycle,
            State = problem.Readout.State(z),
            Min = problem.Readout.Named(problem.Domain.Clamp(min)),
            Max = problem.Readout.Named(problem.Domain.Clamp(max)),
            Outputs = outputs,
            MinOutputs = outputs.With(Vectors.Of(outputs.Count, i => course.Min(values => values[i]))),
            MaxOutputs = outputs.With(Vectors.Of(outputs.Count, i => course.Max(values => values[i]))),
            LazyCourse = new(() => Course(cycle, origin, repeats)),
            Period = repeats * cycle.Period,
            Spikes = problem.IsMap ? null : cycle.Spikes,
            Winding = Winding(orbit.Coordinates, repeats),
            ForcingPeriods = problem is { HasClock: true, IsMap: false } ? repeats * orbit.Coordinates.Winding[^1] : null,
            IsOfMap = problem.IsMap,
            Multipliers = Array.ConvertAll(cycle.Multipliers, each => each.Power(repeats).Value),
        };
    }

    public Solution Of(Bifurcation point) => point is CycleBifurcation { Cycle: var cycle }
        ? Cycle(cycle)
        : Equilibrium(point.Position, LinearStability.Of(problem, point.Position).Computed);

    public Solution Of(BranchSample<EquilibriumPoint> sample) =>
        Equilibrium(sample.Point.Position, (sample.Point.Stability as LinearStability)?.Computed ?? [],
            slopes && sample.Event is not { Type: not PointType.H } ? Slopes(sample.Point) : null);

    public Solution Of(BranchSample<CyclePoint> sample) => sample.Event switch
    {
        EquilibriumBifurcation hopf => Birth(hopf, hopf.Omega),
        CycleBifurcation { Cycle: var cycle } when Math.Abs(cycle.Period / sample.Point.Period - 1) < SamePeriod => Cycle(cycle),
        CycleBifurcation { Cycle: var cycle } when problem.IsMap => Cycle(cycle, repeats: 2),
        _ => Cycle(sample.Point),
    };

    /// <summary>
    /// So many times from an origin, in one period. The mesh is fine where the orbit bends, so they are even over its segments.
    /// </summary>
    private static double[] Spread(Orbit orbit, double origin, int count)
    {
        double[] nodes = orbit.Times();
        double first = Orbit.Place(nodes, origin);
        return Vectors.Of(count, k =>
        {
            double place = first + (double)k * orbit.Segments / count;
            var (laps, segment) = Math.DivRem((int)place, orbit.Segments);
            return laps * nodes[^1] + double.Lerp(nodes[segment], nodes[segment + 1], place % 1);
        });
    }

    /// <summary>
    /// Points of the problem at some times. The first point of a rotation is principal, and the others go on from it. Those of a
    /// map all are.
    /// </summary>
    private double[][] PointsAt(Orbit orbit, double[] times)
    {
        double[] u = orbit.At(times);
        var points = Vectors.Of(times.Length, k => orbit.Coordinates.ToPoint(u.AsSpan(k * orbit.Size), orbit.Parameters));
        if (problem.IsMap)
            return Array.ConvertAll(points, problem.Angles.Principal);
        if (!orbit.Coordinates.Winds)
            return points;

        // A course that starts at an end of the principal interval runs across it.
        const double Inset = 1e-6;
        double[] inside = Vectors.Sum(points[0], Inset, [.. orbit.Coordinates.Shift, .. new double[problem.Parameters.Length]]);
        double[] laps = Vectors.Sum(problem.Angles.Principal(inside), -1, inside);
        return Array.ConvertAll(points, z => Vectors.Sum(z, 1, laps));
    }

    private (double[] Min, double[] Max) Extent(double[][] points)
    {
        var states = Array.ConvertAll(points, z => problem.Reduction.State(z));
        return (Vectors.Of(states[0].Length, i => states.Min(state => state[i])), Vectors.Of(states[0].Length, i =>
            states.Max(state => state[i])));
    }

    /// <summary>The turns of each of the user's states that goes round.</summary>
    private NamedValues Winding(Coordinates coordinates, int repeats)
    {
        if (!coordinates.Winds)
            return NamedValues.Empty;
        var counts = new double[problem.FullField.Size];
        foreach (var (count, turn) in coordinates.Winding.Zip(problem.FullAngles.Turns))
            Vectors.AddScaled(counts, repeats * count / turn.Length, turn.Shift);
        return problem.Readout.NonZero(Array.ConvertAll(counts, ConservedTotals.Tidy));
    }

    private Trajectory Course(CyclePoint cycle, double origin, int repeats)
    {
        var orbit = cycle.Orbit;
        int count = problem.IsMap ? repeats * orbit.Segments : Math.Clamp(orbit.Segments, FewestDrawn, MostDrawn);
        double[] times =
            problem.IsMap ? Vectors.Of(count + 1, k => origin + k) : [.. Spread(orbit, origin, count), origin + cycle.Period];
        var points = PointsAt(orbit, times);
        points[^1] = orbit.Coordinates.Winds ? points[^1] : points[0];
        return new()
        {
            Times = Vectors.Of(count + 1, k => problem.IsMap ? k : k == count ? cycle.Period : times[k] - origin),
            States = Array.ConvertAll(points, z => problem.Readout.State(z)),
            Outputs = Array.ConvertAll(points, z => problem.Readout.Outputs(z)),
            Final = problem.Readout.State(points[^1]),
            Stiff = cycle.Propagator.IsCollocation,
        };
    }

    // A sample at a Hopf point has only a rough tangent, so the slope is solved for: f_x·slope = −f_p.
    private NamedValues? Slopes(EquilibriumPoint point)
    {
        int n = problem.Size;
        double[] scale = problem.Scaling.At(point.Position);
        double[] push = problem.Field.Form(point.Position, Vectors.Unit(n + 1, n));
        double[] slope = Vectors.Of(n, i => -push[i] / scale[i]);
        var solver = new LinearSolver(n);
        solver.Load(problem.SparseJacobian(point.Position));
        if (!solver.Factor())
            return null;
        solver.Solve(slope);
        return problem.Readout.Named(
            problem.Reduction.Direction(Vectors.Of(n, i => point.Tangent[i] == 0 ? 0 : slope[i] * scale[i])));
    }

    /// <summary>A Hopf point as a cycle of amplitude zero, whose multipliers are exp(λT).</summary>
    public Solution Birth(Bifurcation hopf, double omega)
    {
        var rest = Of(hopf);
        double period = 2 * Math.PI / omega;
        var others = rest.Eigenvalues.OrderBy(value =>
            (new Complex(value.Real, Math.Abs(value.Imaginary)) - new Complex(0, omega)).Magnitude).Skip(2);
        var multipliers = others.Select(value => new Multiplier(value.Real * period, value.Imaginary * period)).Append(default);
        return new()
        {
            Kind = SolutionKind.Cycle,
            State = rest.State,
            Outputs = rest.Outputs,
            Period = period,
            Multipliers = [.. multipliers.OrderByDescending(multiplier => multiplier.Log).Select(multiplier => multiplier.Value)],
        };
    }
}
