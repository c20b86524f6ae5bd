using Continuation.Cycles.Multipliers;
using Continuation.Cycles.Orbits;
using Continuation.Integration.Methods;
using Continuation.Problems;

namespace Continuation.Cycles.Discretization;

/// <summary>
/// The linearised flow around an orbit of the <see cref="GaussPropagator"/>. Gauss's method leaves stiff modes undamped, so on
/// stiff segments the variational equations are solved again, in pieces, by Radau IIA (Hairer and Wanner 1996).
/// </summary>
internal sealed class StiffTransport(VectorField field)
{
    // The budget of steps for one orbit's multipliers. Beyond it they are rough, and say so.
    private const int MostPieces = 20_000;

    private const int RadauStages = 5;

    private static readonly Collocation Radau = Collocation.Radau(RadauStages);

    private readonly int n = field.Size;
    private readonly CollocationStep step = new(field, Radau);
    private readonly double[] stages = new double[RadauStages * field.Size], velocity = new double[field.Size];
    private readonly double[] map = new double[MapLayout.Of(field).Length];
    private double[] jacobians = [];

    /// <summary>See <see cref="Propagator.Transport"/>.</summary>
    public void Run(Orbit orbit, OrbitScale scale, IFlowPieces flow, double[] invasionExponents)
    {
        double[] parameters = orbit.Parameters, counts = StiffPieces.Of(orbit, Jacobians(orbit, scale));
        flow.Begin(VelocityAtNode(orbit, 0, counts), scale.Unit);
        flow.Approximate(resolved: counts.Sum() <= MostPieces + orbit.Segments);
        flow.SetApart(orbit.Coordinates.Invaders, invasionExponents);

        // Segments that are not cut into pieces keep their own maps.
        void AddWholeSegments(int from, int until)
        {
            var propagator = orbit.Propagator;
            for (int k = from; k < until; k++)
                flow.Add(k, propagator.Map(k), propagator.Layout.Columns, VelocityAtNode(orbit, orbit.Next(k), counts));
        }

        var pieces = from k in Enumerable.Range(0, orbit.Segments)
                     where flow.Resolved || counts[k] <= 1
                     from index in Enumerable.Range(0, (int)counts[k])
                     select new Piece(k, index, (int)counts[k]);
        int nextSegment = 0;
        bool lostPiece = false;
        foreach (var batch in pieces.Chunk(step.Count))
        {
            for (int lane = 0; lane < batch.Length; lane++)
                Load(orbit, batch[lane], lane);
            step.Solve(batch.Length, parameters, scale.Unit);
            for (int lane = 0; lane < batch.Length; lane++)
            {
                AddWholeSegments(nextSegment, batch[lane].Segment);
                Add(orbit, batch[lane], lane, flow);
                lostPiece |= !step.IsSolved(lane) && batch[lane].Count > 1;
                nextSegment = batch[lane].Segment + 1;
            }
        }

        AddWholeSegments(nextSegment, orbit.Segments);

        // The segment's own map stands in for a piece that is singular, which is right only if that is the whole of it.
        if (lostPiece)
            flow.Approximate(resolved: false);
    }

    /// <summary>
    /// At the first stage of each segment, which is on the slow manifold where the node need not be. In scaled states.
    /// </summary>
    private Span<double> Jacobians(Orbit orbit, OrbitScale scale)
    {
        var states = new double[orbit.Segments * n];
        for (int k = 0; k < orbit.Segments; k++)
            orbit.Interior(k)[..n].CopyTo(states.AsSpan(k * n));
        if (jacobians.Length < states.Length * n)
            jacobians = new double[2 * states.Length * n];
        var all = jacobians.AsSpan(0, states.Length * n);
        step.Jacobians(states, orbit.Parameters, all);
        for (int row = 0; row < states.Length; row++)
        {
            double perUnit = scale.PerUnit[row % n];
            for (int j = 0; j < n; j++)
                all[row * n + j] *= scale.Unit[j] * perUnit;
        }

        return all;
    }

    private double[] VelocityAtNode(Orbit orbit, int k, double[] counts)
    {
        // Between two segments that are not stiff, the field gives the velocity far better than the polynomials do.
        if (orbit.Coordinates.IsWeak && counts[k] + counts[orbit.Previous(k)] == 0)
            field.Evaluate(orbit.WithParameters(orbit.Node(k)), velocity);
        else
            GaussPropagator.Velocity(orbit, k, 0, velocity);
        return velocity;
    }

    private void Load(Orbit orbit, Piece piece, int lane)
    {
        var (k, index, count) = piece;
        for (int s = 0; s < RadauStages; s++)
            GaussPropagator.Value(orbit, k, (index + Radau.Nodes[s]) / count, stages.AsSpan(s * n, n));
        step.Load(lane, stages.AsSpan(0, n), stages, orbit.Propagator.Durations[k] / count);
    }

    private void Add(Orbit orbit, Piece piece, int lane, IFlowPieces flow)
    {
        var (k, index, count) = piece;
        step.EndResponse(lane, map);
        if (index + 1 < count)
            GaussPropagator.Velocity(orbit, k, (index + 1.0) / count, velocity);
        else
            GaussPropagator.Velocity(orbit, orbit.Next(k), 0, velocity);
        flow.Add(k, step.IsSolved(lane) ? map : orbit.Propagator.Map(k), orbit.Propagator.Layout.Columns, velocity);
    }

    /// <summary>One of so many equal parts of a segment.</summary>
    private readonly record struct Piece(int Segment, int Index, int Count);
}
