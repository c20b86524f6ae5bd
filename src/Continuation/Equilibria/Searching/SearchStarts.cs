using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Searching;

/// <summary>The points at which the search for equilibria starts Newton's method. The random ones are seeded.</summary>
internal sealed class SearchStarts(Problem problem)
{
    /// <summary>The multiple of the natural scale from which the flow is followed down.</summary>
    public const double FarAbove = 1e4;

    // A random state is within so many decades of its natural size: mostly near it, and at times far away.
    private const double Narrow = 0.5, Usual = 1.5, Wide = 3.5;

    // Further multiples of the natural scale, on either side of FarAbove and below the scale itself.
    private const double Above = 1e2, FurthestAbove = 1e6, Below = 1e-3;

    // Most models mean something only where the states have the signs that they start with, so one attempt in so many has those.
    private const int InitialSignsPeriod = 3;

    private static readonly double[] DecadesInTurn = [Usual, Narrow, Usual, Narrow, Wide];

    private readonly Random random = new(1);

    /// <summary>
    /// The factors for <see cref="Magnified"/>. The natural scale may follow a small initial state, and random starts are seldom
    /// far from it in all states at once.
    /// </summary>
    public static IReadOnlyList<double> Magnifications { get; } = [Above, FarAbove, FurthestAbove, Below];

    /// <summary>The geometric mean of two points at one parameter, or the plain one in a state whose sign differs.</summary>
    public static double[] Between(double[] a, double[] b)
    {
        static double Mean(double x, double y) => x * y > 0 && x != y ? Math.CopySign(Math.Sqrt(x * y), x) : (x + y) / 2;
        return Vectors.Of(a.Length, i => Mean(a[i], b[i]));
    }

    /// <summary>A random value in one of so many equal parts of the range.</summary>
    public double ParameterIn(int part, int parts) =>
        problem.Parameter.Low + problem.Parameter.Width * (part + random.NextDouble()) / parts;

    /// <summary>A random point in the face and the domain. Attempt 0 has the initial values, where they are not zero.</summary>
    public double[] Draw(bool[] face, double p, int attempt)
    {
        var z = new double[problem.Size + 1];
        for (int i = 0; i < problem.Size; i++)
        {
            double value = DrawState(i, attempt);
            z[i] = face[i] ? 0 : value;
        }

        z[^1] = p;
        return z;
    }

    /// <summary>A multiple of the natural scale, with the initial state's signs, in the face and the domain.</summary>
    public double[] Magnified(bool[] face, double p, double factor)
    {
        double Entry(int i)
        {
            var (low, high) = BoundsOf(i);
            double value = (problem.Start[i] < 0 ? -factor : factor) * problem.Scaling.Natural[i];
            return Math.Clamp(value, low, high);
        }

        return [.. Vectors.Of(problem.Size, i => face[i] ? 0 : Entry(i)), p];
    }

    private double DrawState(int i, int attempt)
    {
        double decades = DecadesInTurn[attempt % DecadesInTurn.Length];
        double size = problem.Scaling.Natural[i] * Math.Pow(10, decades * (2 * random.NextDouble() - 1));
        int sign = DrawSign(i, attempt);
        double value = attempt == 0 && problem.Start[i] != 0 ? problem.Start[i] : sign * size;

        var (low, high) = BoundsOf(i);
        bool outside = value < low || value > high;
        if (!outside)
            return value;
        if (double.IsFinite(high - low))
            return low + (high - low) * random.NextDouble();
        return value < low ? low + size : high - size;
    }

    private int DrawSign(int i, int attempt)
    {
        var (low, high) = BoundsOf(i);
        if (low >= 0)
            return 1;
        if (high <= 0)
            return -1;
        if (attempt % InitialSignsPeriod == 1 && problem.Start[i] != 0)
            return Math.Sign(problem.Start[i]);
        return 2 * random.Next(2) - 1;
    }

    private (double Low, double High) BoundsOf(int i)
    {
        if (Array.Find(problem.Angles.Turns, turn => turn.Pivot == i) is { } own)
            return (own.Low, own.Low + own.Length);
        int state = problem.Reduction.Kept[i];
        return (problem.Domain.Low[state], problem.Domain.High[state]);
    }
}
