using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Continuation.Cycles.Multipliers;
using Continuation.Cycles.Orbits;
using Continuation.Integration.Methods;
using Continuation.Kernels;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Cycles.Discretization;

/// <summary>
/// Each segment is one step of collocation at Gauss points (de Boor and Swartz 1973). Its length is limited by how smooth the
/// orbit is, and not by how fast neighbours are attracted or repelled, which suits stiff cycles, canards and long waits at a
/// saddle.
/// </summary>
internal sealed class GaussPropagator(Coordinates coordinates) : Propagator(coordinates, Gauss.Nodes)
{
    // The size allowed for the polynomial's last Legendre term. What it leaves out is smaller, and far smaller at the nodes.
    private const double Tolerance = 1e-7;

    private const int GaussStages = 6, Group = CollocationStep.Width;

    private static readonly Collocation Gauss = Collocation.Gauss(GaussStages);

    // The last Legendre polynomial vanishes at the stages, so its coefficient is by how much the node misses the
    // polynomial through them: these are that polynomial's weights at the start.
    private static readonly double[] LastTerm = Array.ConvertAll(Gauss.Nodes, node =>
        Gauss.Nodes.Where(other => other != node).Aggregate(1.0, (product, other) => product * other / (other - node)));

    private static readonly double[] SlopesAtNode = SlopeWeights(0);

    private readonly int n = coordinates.Size;
    private readonly CollocationStep step = new(coordinates.Field, Gauss);
    private readonly StiffTransport transport = new(coordinates.Field);

    // For each state inside each segment, how it changes, in the columns of a map. Segments lie side by side in groups.
    private Rows responses = new(0, Group);

    /// <summary>The rows of <see cref="responses"/> for one group.</summary>
    private int GroupRows => Stages * Layout.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe void Complete(Orbit change, bool withResidual)
    {
        int columns = Layout.Columns;
        Span<double> shared = stackalloc double[columns], causes = stackalloc double[columns * Group];
        Span<double> effects = stackalloc double[Group];
        change.CopyParametersTo(shared[Layout.FirstParameter..Layout.Residual]);
        shared[Layout.Residual] = withResidual ? 1 : 0;
        for (int j = Layout.FirstParameter; j < columns; j++)
            causes.Slice(j * Group, Group).Fill(shared[j]);

        int size = Stages * n;
        for (int first = 0; first < change.Segments; first += Group)
        {
            int count = Math.Min(Group, change.Segments - first);
            for (int lane = 0; lane < count; lane++)
            {
                var block = change.Block(first + lane);
                for (int j = 0; j < block.Length; j++)
                    causes[j * Group + lane] = block[j];
            }

            double* response = responses.Address(first / Group * GroupRows);
            var interiors = change.Interiors(first, count);
            for (int at = 0; at < size; at++)
            {
                Vector512<double> sum = default;
                for (int j = 0; j < columns; j++, response += Group)
                    sum += Vector512.Create<double>(causes[(j * Group)..]) * Vector512.Load(response);
                sum.CopyTo(effects);
                for (int lane = 0; lane < count; lane++)
                    interiors[lane * size + at] = effects[lane];
            }
        }
    }

    public override double[] Sample(Orbit orbit, double[] places)
    {
        var states = new double[places.Length * n];
        for (int at = 0; at < places.Length; at++)
            Value(orbit, (int)places[at], places[at] - (int)places[at], states.AsSpan(at * n, n));
        return states;
    }

    // Off the slow manifold by even a rounding, f is far from the velocity, so the polynomials give it.
    public override double[] Velocities(Orbit orbit)
    {
        var velocities = new double[orbit.Segments * n];
        for (int k = 0; k < orbit.Segments; k++)
            Velocity(orbit, k, 0, velocities.AsSpan(k * n, n));
        return velocities;
    }

    public override void Transport(Orbit orbit, OrbitScale scale, IFlowPieces flow) =>
        transport.Run(orbit, scale, flow, InvasionExponents(orbit));

    /// <summary>The polynomial of segment k, at the share θ of it.</summary>
    public static void Value(Orbit orbit, int k, double theta, Span<double> state)
    {
        Span<double> weights = stackalloc double[GaussStages + 1];
        Gauss.ValueWeights(theta, weights);
        Rise(orbit, k, weights, state);
        Vectors.AddScaled(state, 1, orbit.Node(k));
    }

    /// <summary>Its derivative in time.</summary>
    public static void Velocity(Orbit orbit, int k, double theta, Span<double> velocity)
    {
        Span<double> weights = stackalloc double[GaussStages + 1];
        if (theta == 0)
            SlopesAtNode.CopyTo(weights);
        else
            Gauss.SlopeWeights(theta, weights);
        Rise(orbit, k, weights, velocity);
        Vectors.Scale(velocity, 1 / orbit.Duration(k));
    }

    protected override bool Propagate(Orbit orbit, OrbitScale scale)
    {
        int rows = (orbit.Segments / Group + 1) * GroupRows;
        if (responses.Length < rows * Group)
            responses = new(2 * rows, Group, cleared: false);
        Divergence = 0;
        Orientation = 1;
        IsRough = Coordinates.Field.Switches is { } switches && Crosses(orbit, switches);
        for (int first = 0; first < orbit.Segments; first += step.Count)
        {
            int count = Math.Min(step.Count, orbit.Segments - first);
            for (int lane = 0; lane < count; lane++)
                step.Load(lane, orbit.Node(first + lane), orbit.Interior(first + lane), Durations[first + lane]);
            step.Solve(count, Parameters, scale.Unit);
            for (int lane = 0; lane < count; lane += Group)
                step.Responses(lane, responses.Range((first + lane) / Group * GroupRows, GroupRows));
            for (int lane = 0; lane < count; lane++)
            {
                if (!step.IsSolved(lane))
                    return false;
                Divergence += step.Divergence[lane];
                Orientation *= (int)step.Orientation[lane];
                Collect(orbit, first + lane, lane, scale);
            }
        }

        return true;
    }

    // A fast invader may gain and lose a factor of exp(10000) in every turn.
    protected override double[] InvasionExponents(Orbit orbit)
    {
        var field = Coordinates.Field;
        int[] invaders = Coordinates.Invaders;
        if (invaders.Length == 0)
            return [];

        double[] exponents = new double[invaders.Length], linearization = new double[field.LinearizationLength];
        var jacobian = linearization.AsSpan(n);
        for (int k = 0; k < orbit.Segments; k++)
        {
            for (int s = 0; s < Stages; s++)
            {
                field.Linearize(orbit.WithParameters(orbit.Interior(k).Slice(s * n, n)), linearization);
                for (int j = 0; j < invaders.Length; j++)
                    exponents[j] += Durations[k] * Gauss.Quadrature[s] * jacobian[invaders[j] * field.Width + invaders[j]];
            }
        }

        return exponents;
    }

    private static double[] SlopeWeights(double theta)
    {
        var weights = new double[GaussStages + 1];
        Gauss.SlopeWeights(theta, weights);
        return weights;
    }

    private static bool Crosses(Orbit orbit, Switches switches)
    {
        double[] start = orbit.WithParameters(orbit.Node(0));
        return Enumerable.Range(1, orbit.Segments - 1).Any(k => !switches.SameMode(start, orbit.WithParameters(orbit.Node(k))));
    }

    /// <summary>Σ weightₛ·(Yₛ − x) over the stages Y of segment k, whose node is x. The first weight is the node's own.</summary>
    private static void Rise(Orbit orbit, int k, ReadOnlySpan<double> weights, Span<double> result)
    {
        Span<double> x = orbit.Node(k), stages = orbit.Interior(k);
        for (int i = 0; i < x.Length; i++)
        {
            double sum = 0;
            for (int s = 1, at = i; s < weights.Length; s++, at += x.Length)
                sum += weights[s] * (stages[at] - x[i]);
            result[i] = sum;
        }
    }

    /// <summary>Fills in a segment's map and refinement from its lane.</summary>
    private void Collect(Orbit orbit, int k, int lane, OrbitScale scale)
    {
        Span<double> x = orbit.Node(k), stages = orbit.Interior(k), map = Map(k);
        var next = orbit.End(k);
        step.EndResponse(lane, map);
        double error = 0;
        for (int i = 0; i < n; i++)
        {
            double rise = 0, last = 0;
            for (int s = 0; s < Stages; s++)
            {
                rise += Gauss.AtEnd[s + 1] * (stages[s * n + i] - x[i]);
                last += LastTerm[s] * (stages[s * n + i] - x[i]);
            }

            map[Layout.At(i, Layout.Residual)] += x[i] - next[i] + rise;
            error = Math.Max(error, Math.Abs(last) / (Tolerance * scale.ErrorUnit[i]));
        }

        Refinement(k) = Math.Pow(error, 1.0 / Stages);
    }
}
