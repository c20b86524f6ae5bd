using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Cycles.Discretization;

/// <summary>Each segment is one step of a map, which takes a unit of time. The velocity is that of the clock alone.</summary>
internal sealed class MapPropagator(Coordinates coordinates) : Propagator(coordinates, [])
{
    // A place this near to the end of its segment is at the next node, but for rounding.
    private const double Rounding = 1e-6;

    private readonly VectorField map = coordinates.Problem.Map!;
    private readonly double[] linearization = new double[coordinates.Field.LinearizationLength];
    private readonly int n = coordinates.Size;

    public override double[] Sample(Orbit orbit, double[] places)
    {
        var states = new double[places.Length * n];
        foreach (var (at, place) in places.Index())
            (place % 1 > 1 - Rounding ? orbit.End((int)place) : orbit.Node((int)place)).CopyTo(states.AsSpan(at * n));
        return states;
    }

    public override double[] Velocities(Orbit orbit) => Vectors.Of(orbit.Segments * n, at => at % n == n - 1 ? 1.0 : 0);

    protected override bool Propagate(Orbit orbit, OrbitScale scale)
    {
        for (int k = 0; k < orbit.Segments; k++)
        {
            if (!map.Linearize(orbit.WithParameters(orbit.Node(k)), linearization))
                return false;
            var next = orbit.End(k);
            for (int i = 0; i < n; i++)
            {
                Span<double> row = Map(k)[Layout.At(i, 0)..], derivatives = linearization.AsSpan(n + i * map.Width, map.Width);
                bool isClock = i == n - 1;
                derivatives[..n].CopyTo(row);
                derivatives[n..].CopyTo(row[Layout.FirstParameter..]);
                row[Layout.Duration] = isClock ? 1 : 0;
                row[Layout.Residual] = linearization[i] - next[i] + (isClock ? Durations[k] - 1 : 0);
            }

            Refinement(k) = 0;
        }

        return true;
    }
}
