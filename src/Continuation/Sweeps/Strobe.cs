using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation.Sweeps;

/// <summary>The period of the forcing over a sweep's grid. Each cell is sampled at its multiples.</summary>
internal sealed class Strobe
{
    private readonly Evaluator frequency;

    private Strobe(Evaluator frequency, IReadOnlyList<Bounds> ranges)
    {
        this.frequency = frequency;
        double[] periods = Array.ConvertAll(Periodicity.Samples(ranges), sample => Period(sample));
        (Shortest, Longest) = (periods.Min(), periods.Max());
    }

    public double Shortest { get; }

    public double Longest { get; }

    /// <summary>Null unless the model is a flow whose rates are periodic in time.</summary>
    /// <exception cref="ModelException">A period is given, and they are not.</exception>
    public static Strobe? Of(Model model, SweepOptions options, IReadOnlyList<Bounds> ranges)
    {
        if (model.IsMap || !Graph.Sort(model.Rates).Contains(model.TimeSymbol))
            return null;

        BoundModel bound = new(model, options, [.. ranges.Select(range => range.Name)]);
        return Forcing.Of(bound, ranges) switch
        {
            { Frequency: { } formula } => new(new(bound.Parameters, [formula]), ranges),
            { Obstacle: var why } when options.Period is not null =>
                throw new ModelException($"--period: the equations depend on t, but {why}."),
            _ => null,
        };
    }

    /// <summary>At these values of the varied parameters.</summary>
    public double Period(ReadOnlySpan<double> parameters) => 1 / frequency.Evaluate(parameters)[0];
}
