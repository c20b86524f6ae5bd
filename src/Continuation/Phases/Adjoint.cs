using Continuation.Cycles;
using Continuation.Cycles.Multipliers;
using Continuation.LinearAlgebra;

namespace Continuation.Phases;

/// <summary>
/// The periodic solution of the adjoint equation Z′ = −f_xᵀ Z, from the pieces A of the linearised flow round a cycle. Backwards
/// over a piece, Z becomes AᵀZ, and in that direction all else in it dies out.
/// </summary>
internal sealed class Adjoint : IFlowPieces
{
    // The direct solution is polished by so many rounds. They remove the rounding of a product that swells on the way.
    private const int Rounds = 3;

    private readonly int n;
    private readonly List<(int Segment, double[] Matrix)> pieces = [];
    private double[] unit = [], firstVelocity = [];

    private Adjoint(int n) => this.n = n;

    public bool Resolved { get; private set; } = true;

    /// <summary>Z at each node, in the cycle's coordinates and with Z·f = 1. Null if the pieces do not tell.</summary>
    public static double[][]? AtNodes(CyclePoint cycle)
    {
        var orbit = cycle.Orbit;
        Adjoint adjoint = new(orbit.Size);
        if (!orbit.Propagator.Linearize(orbit, cycle.Scale))
            return null;

        orbit.Propagator.Transport(orbit, cycle.Scale, adjoint);
        if (!adjoint.Resolved || adjoint.AtStart() is not { } z)
            return null;

        var nodes = new double[orbit.Segments][];
        for (int round = 0; round < Rounds; round++)
            z = adjoint.GoRound(z, nodes);

        // Z·f is constant. Its mean over time has less of the velocities' error than its value at one node.
        double[] velocities = orbit.Propagator.Velocities(orbit);
        double Product(int k) => Vectors.Dot(nodes[k], velocities.AsSpan(k * orbit.Size, orbit.Size));
        double mean = Enumerable.Range(0, orbit.Segments).Sum(k => orbit.Duration(k) * Product(k)) / orbit.Period;
        Array.ForEach(nodes, node => Vectors.Scale(node, 1 / mean));
        return Array.TrueForAll(nodes, node => Vectors.IsFinite(node)) ? nodes : null;
    }

    public void Begin(ReadOnlySpan<double> velocity, double[] scale) => (firstVelocity, unit) = (velocity.ToArray(), scale);

    public void Approximate(bool resolved) => Resolved = resolved;

    public void SetApart(int[] states, double[] exponents)
    {
        // On a stable cycle these decay, and the pieces damp them.
    }

    public void Add(int segment, ReadOnlySpan<double> flow, int stride, ReadOnlySpan<double> velocity)
    {
        var matrix = new double[n * n];
        for (int i = 0; i < n; i++)
            flow.Slice(i * stride, n).CopyTo(matrix.AsSpan(i * n));
        pieces.Add((segment, matrix));
    }

    /// <summary>With the monodromy M and the unit velocity v, (I − Mᵀ + vvᵀ) Z = v says that MᵀZ = Z and v·Z = 1.</summary>
    private double[]? AtStart()
    {
        double[] v = Vectors.Of(n, i => firstVelocity[i] / unit[i]);
        Vectors.Scale(v, 1 / Vectors.Norm(v));

        LinearSolver solver = new(n);
        for (int j = 0; j < n; j++)
        {
            double[] column = GoRound(Vectors.Unit(n, j), nodes: null);
            for (int i = 0; i < n; i++)
                solver.Matrix[i * n + j] = (i == j ? 1 : 0) - column[i] * unit[i] / unit[j] + v[i] * v[j];
        }

        if (!solver.Factor())
            return null;
        solver.Solve(v);
        return Vectors.Of(n, i => v[i] / unit[i]);
    }

    /// <summary>Carries Z once round backwards, and notes it at each node.</summary>
    private double[] GoRound(double[] z, double[][]? nodes)
    {
        foreach (var (segment, matrix) in Enumerable.Reverse(pieces))
        {
            var earlier = new double[n];
            for (int i = 0; i < n; i++)
                Vectors.AddScaled(earlier, z[i], matrix.AsSpan(i * n, n));

            z = earlier;
            nodes?[segment] = z;
        }

        return z;
    }
}
