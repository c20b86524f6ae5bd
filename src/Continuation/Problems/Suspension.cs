using Continuation.Expressions;
using Continuation.LinearAlgebra;

namespace Continuation.Problems;

/// <summary>
/// Makes a forced system or a map autonomous. One more state, the clock, counts the periods of the forcing or the steps of the
/// map, and is an angle whose turn is 1. Every response, fixed point and k-cycle is then a cycle that winds round it.
/// </summary>
internal static class Suspension
{
    // A forcing is averaged over so many phases.
    private const int Phases = 12;

    /// <summary>The model with its clock as the last state. An autonomous flow stays as it is.</summary>
    /// <param name="bound">The model.</param>
    /// <param name="ranges">Those of its active parameters.</param>
    public static BoundModel Of(BoundModel bound, IReadOnlyList<Bounds> ranges)
    {
        if (bound.Next is null && !bound.DependsOnTime)
            return bound;
        var clock = Expression.Symbol("clock");
        var (rates, frequency) = bound.Next is null ? Periodic(bound, ranges) : (bound.Rates, Expression.One);

        // A map's own t does not repeat, and is left for the problem to refuse.
        Dictionary<Expression, Expression> time = new() { [bound.Time] = clock / frequency };
        return bound with
        {
            States = [.. bound.States, clock],
            Rates = [.. bound.Next is null ? Graph.Substitute(rates, time) : rates, frequency],
            Next = bound.Next is null ? null : [.. bound.Next, clock + 1],
            Outputs = Graph.Substitute(bound.Outputs, time),
            Initial = [.. bound.Initial, 0],
            HasClock = true,
        };
    }

    /// <summary>
    /// The model with its forcing averaged. Its equilibria are a map's fixed points, or lie near responses to a weak forcing.
    /// </summary>
    public static BoundModel Averaged(BoundModel bound, IReadOnlyList<Bounds> ranges)
    {
        if (bound.Next is not null)
            return bound;
        var (rates, frequency) = Periodic(bound, ranges);
        var atPhases = Vectors.Of(Phases, k =>
            Graph.Substitute(rates, new Dictionary<Expression, Expression> { [bound.Time] = (k + 0.5) / Phases / frequency }));
        Expression Mean(int i) =>
            atPhases[0][i] == rates[i] ? rates[i] : atPhases.Aggregate(Expression.Zero, (sum, each) => sum + each[i]) / Phases;
        return bound with { Rates = Vectors.Of(rates.Length, Mean) };
    }

    private static (Expression[] Rates, Expression Frequency) Periodic(BoundModel bound, IReadOnlyList<Bounds> ranges)
    {
        var (rates, frequency, obstacle) = Forcing.Of(bound, ranges)!;
        return frequency is not null
            ? (rates, frequency)
            : throw new ModelException(
                $"The equations depend on t, and {obstacle}. If t only switches a stimulus on, give --freeze-time T, "
                + "with a time T at which the stimulus is as you want it. If they do repeat, give their --period. "
                + "Otherwise use simulate or sweep.");
    }
}
