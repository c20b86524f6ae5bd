using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Problems;

/// <summary>The dependence of a model's rates on time, if that is periodic.</summary>
/// <param name="Rates">The rates, with their remainders in the simplest form.</param>
/// <param name="Frequency">Periods in a unit of time, as a formula in the active parameters. Null if there is an
/// obstacle.</param>
/// <param name="Obstacle">Why they do not repeat.</param>
internal sealed record Forcing(Expression[] Rates, Expression? Frequency, string? Obstacle)
{
    // As in cos² or |sin|, the least period may be the graph's divided by a number up to this.
    private const int LargestDivisor = 12;

    // The rates are compared at so many times in a period, and agree to this share of their swing, or of their size.
    private const int Times = 96;
    private const double Agreement = 1e-7, Rounding = 1e-12;

    // The multiples of the initial state at which they are compared, since a term may show at only some.
    private static readonly double[] Sizes = [0.83, 0.011, 47, -1.3];

    /// <summary>Null if the rates do not depend on time.</summary>
    public static Forcing? Of(BoundModel bound, IReadOnlyList<Bounds> ranges)
    {
        if (!bound.DependsOnTime)
            return null;
        Periodicity periodicity = new(bound.Rates, bound.Parameters, ranges);
        Forcing Refused(string why) => new(periodicity.Roots, null, why);
        bool Repeats(Sampled frequency) => RepeatsAt(bound, periodicity.Roots, frequency, Periodicity.Samples(ranges)[0]);

        Sampled? frequency;
        if (bound.Period is { } given)
        {
            frequency = periodicity.Steady(1 / given)!;
        }
        else if (periodicity.Frequencies([(bound.Time, 1)]) is { Count: > 0 } frequencies)
        {
            frequency = Periodicity.Fundamental(frequencies);
            if (frequency is null)
                return Refused("their frequencies are in no fixed ratio of small whole numbers");
        }
        else
        {
            return Refused("they are not periodic in it");
        }

        if (!frequency.Values.All(value => value > 0 && double.IsFinite(value)))
            return Refused("their period is zero, negative or infinite somewhere in the range");
        if (bound.Period is not null)
        {
            return Repeats(frequency)
                ? new(periodicity.Roots, frequency.Formula, null)
                : Refused("they do not repeat after the given period");
        }

        int divisor = Enumerable.Range(1, LargestDivisor).Last(k => k == 1 || Repeats(k * frequency));
        return new(periodicity.Roots, divisor * frequency.Formula, null);
    }

    /// <summary>
    /// Whether the rates are the same one period later. So must be all that they compare, or a brief pulse could be missed.
    /// </summary>
    private static bool RepeatsAt(BoundModel bound, Expression[] rates, Sampled frequency, double[] parameters)
    {
        var guards = Graph.Sort(rates).Where(node => node.Operation.IsComparison() || node.Operation == Operation.Sign)
            .Select(node => node.A! - (node.B ?? 0));
        Evaluator evaluator = new([.. bound.States, bound.Time, .. bound.Parameters], [.. rates, .. guards]);
        double period = 1 / frequency.Values[0];
        bool compared = false;
        foreach (double size in Sizes)
        {
            double[] x =
                Vectors.Of(rates.Length, i => size * Vectors.Generic(i) * (bound.Initial[i] == 0 ? 1 : bound.Initial[i]));

            // The times cover all periods that the graph's may hold, and keep just off the round ones at which a wave jumps.
            double[][] Course(double delay) => Vectors.Of(
                Times, k => evaluator.Evaluate(
                    [.. x, (k % LargestDivisor + (k + 0.01 * Vectors.Arbitrary(0)) / Times + delay) * period, .. parameters]));
            double[][] now = Course(0), later = Course(1);
            for (int i = 0; i < now[0].Length; i++)
            {
                double low = now.Min(values => values[i]), high = now.Max(values => values[i]);
                double allowed = Agreement * (high - low) + Rounding * Math.Abs(high);
                if (now.Zip(later).Any(pair => Math.Abs(pair.First[i] - pair.Second[i]) > allowed))
                    return false;
                compared |= high - low > allowed;
            }
        }

        return compared;
    }
}
