using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Discretization;
using Continuation.Expressions;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Cycles.Orbits;

/// <summary>
/// The coordinates in which cycles are computed. A state that the equations keep positive is replaced by its logarithm,
/// so that a population that dips to 1e-100 keeps its digits and can never turn negative.
/// </summary>
internal sealed class Coordinates
{
    public Coordinates(Problem problem, bool[] logarithmic, bool[] face, double strength = 1, int[]? winding = null)
    {
        Problem = problem;
        Logarithmic = logarithmic;
        Face = face;
        Strength = strength;
        Winding = winding ?? new int[problem.Angles.Turns.Length];
        Shift = problem.Angles.Shift(Winding, problem.Size);
        Winds = Array.Exists(Winding, count => count != 0);

        // With x = natural·exp(u), u′ = f/x.
        var plain = problem.Field;
        Expression[] variables = [.. plain.Variables], rates = [.. plain.Rates];
        Dictionary<Expression, Expression> exponentials = [];
        for (int i = 0; i < rates.Length; i++)
        {
            if (!logarithmic[i])
                continue;
            rates[i] = Graph.Quotient(rates[i], variables[i]) ?? rates[i] / variables[i];
            variables[i] = Expression.Symbol("u");
            exponentials[plain.Variables[i]] = problem.Scaling.Natural[i] * Expression.Exp(variables[i]);
        }

        Field = exponentials.Count == 0 ? plain : new(variables, Graph.Substitute(rates, exponentials));
    }

    public Problem Problem { get; }

    public VectorField Field { get; }

    public int Size => Field.Size;

    public bool[] Logarithmic { get; }

    /// <summary>The states that stay exactly zero.</summary>
    public bool[] Face { get; }

    /// <summary>
    /// How often the cycles make each of the problem's turns. With a clock, the last entry counts its periods or steps.
    /// </summary>
    public int[] Winding { get; }

    /// <summary>By how much a cycle's end is beyond its start.</summary>
    public double[] Shift { get; }

    public bool Winds { get; }

    /// <summary>Whether the cycles take one period of the forcing, or one step of a map.</summary>
    public bool HasPeriodOne => Problem.HasClock && Winding[^1] == 1;

    /// <summary>
    /// The states of the face that are factors of their own rates. Nothing else feeds one, so it has a multiplier of its own.
    /// </summary>
    public int[] Invaders => field ??= Array.FindAll(
        Vectors.Indices(0, Size), i =>
            Face[i] && !Problem.IsMap && Graph.Quotient(Field.Rates[i], Field.Variables[i]) is not null);

    /// <summary>See <see cref="HopfCycles.Strength"/>.</summary>
    public double Strength { get; }

    public bool IsWeak => Strength < 1;

    /// <summary>For cycles that are not stiff.</summary>
    public Propagator Shooting => field ??= NonStiffPropagator();

    public Propagator Collocation => field ??= new GaussPropagator(this);

    /// <summary>The propagator here of the same kind as one in other coordinates.</summary>
    public Propagator PropagatorLike(Propagator other) => other.IsCollocation ? Collocation : Shooting;

    public bool Matches(Coordinates other) => Matches(other.Logarithmic, other.Face, other.Winding);

    public bool Matches(bool[] logarithmic, bool[] face, int[] winding) =>
        Logarithmic.SequenceEqual(logarithmic) && Face.SequenceEqual(face) && Winding.SequenceEqual(winding);

    /// <summary>Whether each angle makes a whole number of turns in one of so many equal parts of a cycle.</summary>
    public bool Divides(int parts) => Array.TrueForAll(Winding, count => count % parts == 0);

    /// <summary>The winding of a cycle that is so many times as long.</summary>
    public int[] WindingOver(double share) => Array.ConvertAll(Winding, count => (int)Math.Round(share * count));

    public double ToState(int i, double u)
    {
        if (Face[i])
            return 0;
        return Logarithmic[i] ? Problem.Scaling.Natural[i] * Math.Exp(u) : u;
    }

    /// <summary>dx/du.</summary>
    public double Stretch(int i, double u) => Logarithmic[i] ? ToState(i, u) : 1;

    public double FromState(int i, double x) => Logarithmic[i] ? Math.Log(x / Problem.Scaling.Natural[i]) : x;

    /// <summary>Converts several states, one after another, from other coordinates to these.</summary>
    public double[] Convert(Coordinates other, double[] u)
    {
        var converted = new double[u.Length];
        for (int at = 0; at < u.Length; at++)
        {
            int i = at % Size;
            if (Face[i])
                continue;

            // A logarithm is only shifted, since its state may be too small to be a number.
            converted[at] = Logarithmic[i] && other.Logarithmic[i]
                ? u[at] + Math.Log(other.Problem.Scaling.Natural[i] / Problem.Scaling.Natural[i])
                : FromState(i, other.ToState(i, u[at]));
        }

        return converted;
    }

    /// <summary>The problem's states at coordinates u.</summary>
    public double[] ToStates(ReadOnlySpan<double> u) => ToPoint(u, []);

    /// <summary>The problem's z at coordinates u and these values of the active parameters.</summary>
    public double[] ToPoint(ReadOnlySpan<double> u, params ReadOnlySpan<double> parameters)
    {
        var z = new double[Size + parameters.Length];
        for (int i = 0; i < Size; i++)
            z[i] = ToState(i, u[i]);
        parameters.CopyTo(z.AsSpan(Size));
        return z;
    }

    private Propagator NonStiffPropagator()
    {
        if (Problem.IsMap)
            return new MapPropagator(this);

        // An explicit step damps a weak cycle more than the model does, and Gauss's does not.
        if (IsWeak)
            return Collocation;
        return Field.Switches is { } switches ? new PiecewisePropagator(this, switches) : new ShootingPropagator(this);
    }
}
