using Continuation.Cycles.Multipliers;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Cycles.Discretization;

/// <summary>
/// Carries each node of an orbit to the end of its segment, with derivatives. Only <see cref="Sample"/> is for two threads at
/// once.
/// </summary>
internal abstract class Propagator(Coordinates coordinates, double[] nodes)
{
    private double[] maps = [], refinement = [];

    public Coordinates Coordinates => coordinates;

    public MapLayout Layout { get; } = MapLayout.Of(coordinates.Field);

    /// <summary>Where in a segment the orbit holds further states, as shares of its duration.</summary>
    public double[] Nodes => nodes;

    public int Stages => Nodes.Length;

    public bool IsCollocation => Stages > 0;

    /// <summary>What it costs to linearise one segment.</summary>
    public double SegmentWork =>
        IsCollocation ? Work.Collocation(coordinates.Problem.Field) : Work.Shooting(coordinates.Problem.Field);

    /// <summary>
    /// ∫ trace f_x dt around the orbit that was last linearised: the logarithm of the product of its multipliers.
    /// </summary>
    public double Divergence { get; protected set; }

    /// <summary>Of each segment of the orbit that was last linearised. The array may be longer.</summary>
    public double[] Durations { get; private set; } = [];

    /// <summary>
    /// Whether a step of the orbit that was last linearised went over a corner. Its multipliers then have few digits.
    /// </summary>
    public bool IsRough { get; protected set; }

    /// <summary>The sign of the determinant of the equations that were eliminated inside the segments.</summary>
    public int Orientation { get; protected set; } = 1;

    /// <summary>The active parameters of the orbit that was last linearised.</summary>
    protected double[] Parameters { get; } = new double[coordinates.Problem.Parameters.Length];

    /// <summary>Segment k's linearisation, by rows, in the columns of the <see cref="Layout"/>.</summary>
    public Span<double> Map(int k) => maps.AsSpan(k * Layout.Length, Layout.Length);

    /// <summary>How many segments the error estimate wants in place of segment k.</summary>
    public ref double Refinement(int k) => ref refinement[k];

    /// <summary>Fills in every map and refinement. Where the field is undefined, it returns false or leaves NaN.</summary>
    public bool Linearize(Orbit orbit, OrbitScale scale)
    {
        if (refinement.Length < orbit.Segments)
        {
            int capacity = 2 * orbit.Segments;
            maps = new double[capacity * Layout.Length];
            refinement = new double[capacity];
            Durations = new double[capacity];
        }

        for (int k = 0; k < orbit.Segments; k++)
            Durations[k] = orbit.Duration(k);
        orbit.CopyParametersTo(Parameters);
        return Propagate(orbit, scale);
    }

    /// <summary>
    /// Takes a step of Newton's method on the states inside the segments alone, of the orbit that was last linearised. The maps
    /// depend on those states, so this comes before anything is read off the maps to more than first order.
    /// </summary>
    public void Settle(Orbit orbit)
    {
        var change = Orbit.Empty(this, orbit.Segments);
        Complete(change, withResidual: true);
        Vectors.AddScaled(orbit.Unknowns, 1, change.Unknowns);
    }

    /// <summary>Given a change of the nodes, durations and parameters, fills in that of the states inside the segments.</summary>
    public virtual void Complete(Orbit change, bool withResidual)
    {
    }

    /// <summary>The coordinates at each of the places, one after another.</summary>
    public abstract double[] Sample(Orbit orbit, double[] places);

    /// <summary>
    /// Gives the linearised flow around the orbit that was last linearised, piece by piece, in units of the scale.
    /// </summary>
    public virtual void Transport(Orbit orbit, OrbitScale scale, IFlowPieces flow)
    {
        int n = orbit.Size;
        double[] velocities = Velocities(orbit);
        flow.Begin(velocities.AsSpan(0, n), scale.Unit);
        if (InvasionExponents(orbit) is { Length: > 0 } exponents)
            flow.SetApart(coordinates.Invaders, exponents);
        for (int k = 0; k < orbit.Segments; k++)
            flow.Add(k, Map(k), Layout.Columns, velocities.AsSpan(orbit.Next(k) * n, n));
    }

    /// <summary>The velocity at each node of the orbit that was last linearised, one after another.</summary>
    public abstract double[] Velocities(Orbit orbit);

    protected abstract bool Propagate(Orbit orbit, OrbitScale scale);

    /// <summary>∫ ∂fᵢ/∂xᵢ dt for each invader, around the orbit that was last linearised. Empty if it is not known.</summary>
    protected virtual double[] InvasionExponents(Orbit orbit) => [];
}
