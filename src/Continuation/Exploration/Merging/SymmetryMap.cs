using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Exploration.Merging;

/// <summary>Maps cycles and their families by a symmetry, so that mirror images cost nothing and always agree.</summary>
/// <param name="curve">The cycles' equations.</param>
/// <param name="symmetry">The map.</param>
internal sealed class SymmetryMap(CycleCurve curve, Symmetry symmetry)
{
    private readonly Dictionary<CyclePoint, CyclePoint> cycles = [];
    private readonly Dictionary<Arc<CyclePoint>, Arc<CyclePoint>> arcs = [];

    /// <summary>A state that is held by its logarithm has no negative image, and is the image of no negative state.</summary>
    public static bool Fits(Symmetry symmetry, CyclePoint cycle) => Enumerable.Range(0, symmetry.To.Length)
        .All(i => symmetry.Sign[i] > 0
            || !(cycle.Orbit.Coordinates.Logarithmic[i] || cycle.Orbit.Coordinates.Logarithmic[symmetry.To[i]]));

    public static bool Fits(Symmetry symmetry, TracedBranch<CyclePoint> branch) =>
        branch.Samples.TrueForAll(sample => Fits(symmetry, sample.Point));

    public CyclePoint Of(CyclePoint cycle) => Once(cycles, cycle, Map);

    /// <param name="branch">A family, which may be unfinished.</param>
    /// <param name="identify">The image of a special point.</param>
    public TracedBranch<CyclePoint> Of(TracedBranch<CyclePoint> branch, Func<Bifurcation, Bifurcation> identify)
    {
        Dictionary<Bifurcation, Bifurcation> points = [];
        Bifurcation? Point(Bifurcation? point) => point is null ? null : Once(points, point, identify);
        BranchSample<CyclePoint> Sample(BranchSample<CyclePoint> sample) => new(Of(sample.Point), Point(sample.Event));

        TracedBranch<CyclePoint> image = new(Of(branch.Start), Point(branch.Origin));
        foreach (var (from, to) in branch.Sides.Zip(image.Sides))
        {
            to.Subarcs.AddRange(
                from.Subarcs.Select(subarc => new Subarc<CyclePoint>(Of(subarc.Arc), Of(subarc.From), Sample(subarc.To))));
            (to.End, to.Limit) = (from.End, from.Limit is null ? null : Sample(from.Limit));
            to.Front = from.Front is { } front
                ? new(Of(front.Point), front.Step) { Steps = front.Steps, Idle = front.Idle }
                : null;
        }

        image.Unconfirmed.AddRange(branch.Unconfirmed);
        return image;
    }

    /// <summary>Subarcs share their ends and points, and so must their images.</summary>
    private static T Once<T>(Dictionary<T, T> images, T original, Func<T, T> map)
        where T : notnull
    {
        if (!images.TryGetValue(original, out var image))
        {
            image = map(original);
            images[original] = image;
        }

        return image;
    }

    private Arc<CyclePoint> Of(Arc<CyclePoint> arc) => Once(arcs, arc, each => new(curve, Of(each.Start), Of(each.End)));

    private CyclePoint Map(CyclePoint cycle)
    {
        var (from, n, scale) = (cycle.Orbit.Coordinates, curve.Problem.Size, curve.Problem.Scaling.Natural);
        var coordinates = curve.Chooser.Of(symmetry.Permute(
            from.Logarithmic), symmetry.Permute(from.Face), curve.Problem.Angles.Winding(symmetry.Apply(from.Shift)));
        var propagator = coordinates.PropagatorLike(cycle.Propagator);

        // A logarithm is of a state over its natural size, and two states that are exchanged may have different ones.
        double[] shift =
            symmetry.Permute(Vectors.Of(n, i => from.Logarithmic[i] ? Math.Log(scale[i] / scale[symmetry.To[i]]) : 0));
        shift = Vectors.Sum(shift, 1, symmetry.Move(new double[n]));
        void MapStates(Span<double> states, double shifted)
        {
            for (int at = 0; at < states.Length; at += n)
                Vectors.Sum(symmetry.Apply(states.Slice(at, n)), shifted, shift).CopyTo(states[at..]);
        }

        Orbit MapOrbit(double[] unknowns, double shifted)
        {
            Orbit orbit = new(propagator, [.. unknowns]);
            for (int k = 0; k < orbit.Segments; k++)
            {
                MapStates(orbit.Node(k), shifted);
                MapStates(orbit.Interior(k), shifted);
            }

            return orbit;
        }

        double InvasionOfPreimage(int state) => cycle.Invasion[Array.IndexOf(from.Invaders, Array.IndexOf(symmetry.To, state))];

        double[] velocities = [.. cycle.Velocities];
        MapStates(velocities, 0);
        var predicted = curve.Guess(MapOrbit(cycle.Position, 1), MapOrbit(cycle.Tangent, 0).Unknowns, cycle.Covered);
        return new()
        {
            Propagator = propagator,
            Position = predicted.Position,
            Tangent = predicted.Tangent,
            Weights = predicted.Weights,
            Scale = predicted.Scale,
            Covered = cycle.Covered,
            Period = cycle.Period,
            Correction = cycle.Correction,
            IsRough = cycle.IsRough,
            Stability = cycle.Stability,
            Invasion = cycle.Invasion.Length == 0 ? [] : Array.ConvertAll(coordinates.Invaders, InvasionOfPreimage),
            Orientation = cycle.Orientation,
            Refinement = cycle.Refinement,
            Velocities = velocities,
        };
    }
}
