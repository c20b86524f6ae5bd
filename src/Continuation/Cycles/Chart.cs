namespace Continuation;

/// <summary>
/// The coordinates in which cycles are computed. A state that the equations keep positive is replaced by its logarithm,
/// so that a population that dips to 1e-100 keeps its digits and can never turn negative.
/// </summary>
internal sealed class Chart
{
    public Chart(Problem problem, bool[] logarithmic, bool[] face)
    {
        (Problem, Logarithmic, Face) = (problem, logarithmic, face);
        var plain = problem.Field;
        Expression[] variables = [.. plain.Variables], rates = [.. plain.Rates];
        Dictionary<Expression, Expression> exponentials = [];
        for (int i = 0; i < rates.Length; i++)
        {
            if (!logarithmic[i])
                continue;
            rates[i] = Graph.Quotient(rates[i], variables[i]) ?? rates[i] / variables[i];
            exponentials[plain.Variables[i]] = problem.Scale[i] * Expression.Exp(variables[i] = Expression.Symbol("u"));
        }

        Field = exponentials.Count == 0 ? plain : new(variables, Graph.Substitute(rates, exponentials));
    }

    public Problem Problem { get; }

    public VectorField Field { get; }

    public int Size => Field.Size;

    public bool[] Logarithmic { get; }

    /// <summary>The states that stay exactly zero.</summary>
    public bool[] Face { get; }

    public Propagator Shooting => field ??= new ShootingPropagator(this);

    public Propagator Collocation => field ??= new GaussPropagator(this);

    /// <summary>The largest set of the states that are positive at z, none of which can fall through zero while the rest are positive.</summary>
    public static bool[] PositiveStates(Problem problem, double[] z, bool[] face)
    {
        const int Samples = 24;
        int n = problem.Size;
        var positive = Vectors.Of(n, i => z[i] > 0);
        var random = new Random(1);
        double[] point = new double[n + 1], f = new double[n];
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int sample = 0; sample < Samples * n; sample++)
            {
                int i = sample % n;
                if (!positive[i])
                    continue;
                for (int j = 0; j < n; j++)
                {
                    double size = problem.Scale[j] * Math.Exp(10 * (random.NextDouble() - random.NextDouble()));
                    point[j] = j == i || face[j] ? 0 : positive[j] || random.Next(2) == 0 ? size : -size;
                }

                point[n] = problem.Low + (problem.High - problem.Low) * random.NextDouble();
                problem.Field.Evaluate(point, f);
                if (f[i] < 0)
                    (positive[i], changed) = (false, true);
            }
        }

        return positive;
    }

    public double ToState(int i, double u) => Face[i] ? 0 : Logarithmic[i] ? Problem.Scale[i] * Math.Exp(u) : u;

    public double FromState(int i, double x) => Logarithmic[i] ? Math.Log(x / Problem.Scale[i]) : x;

    /// <summary>Another chart's coordinates of several states, one after another, in this one.</summary>
    public double[] Convert(Chart other, double[] u) => Vectors.Of(u.Length, at =>
        at % Size is var i && Face[i] ? 0 : Logarithmic[i] == other.Logarithmic[i] ? u[at] : FromState(i, other.ToState(i, u[at])));

    /// <summary>The problem's z at coordinates u.</summary>
    public double[] ToPoint(ReadOnlySpan<double> u, double p)
    {
        var z = new double[Size + 1];
        for (int i = 0; i < Size; i++)
            z[i] = ToState(i, u[i]);
        z[^1] = p;
        return z;
    }
}
