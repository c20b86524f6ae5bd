using Continuation.Cycles.Discretization;
using Continuation.Expressions;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation.Survey.Stepping;

/// <summary>
/// The stretches between the times at which a forcing switches. A step that lands in each of them cannot miss one, however brief,
/// and error control then finds its ends.
/// </summary>
internal sealed class Pulses
{
    // A period is searched in so many parts, within each of which a guard turns once at most.
    private const int Parts = 16;

    // The clock has reached a middle if it is this near. Switches that are nearer to each other are one.
    private const double Reached = 1e-7;

    private readonly SwitchLocator locator;
    private readonly Dictionary<double, double[]> middles = [];

    private Pulses(VectorField field) => locator = new(field, field.Switches!);

    /// <summary>Null unless the problem has a switch that depends on the clock and on no other state.</summary>
    public static Pulses? Of(Problem problem)
    {
        if (!problem.HasClock || problem.Field.Switches is null)
            return null;
        Expression[] others = problem.Field.Variables[..(problem.Size - 1)];
        var clock = problem.Field.Variables[problem.Size - 1];
        bool IsTimed(Expression node) =>
            Graph.Sort([node]) is var below && below.Contains(clock) && !below.Intersect(others).Any();

        // The switches are kept in the rate of a state that nothing reads.
        var timed = Graph.Sort(problem.Field.Rates).Where(node => Switches.IsSwitch(node) && IsTimed(node)).ToList();
        return timed.Count == 0
            ? null
            : new(new(
                [clock, Expression.Symbol("sum"), problem.Field.Variables[^1]], [1, timed.Aggregate((sum, node) => sum + node)]));
    }

    /// <summary>How far the clock is from the middle of the next stretch.</summary>
    public double ToNext(double clock, double parameter)
    {
        if (!middles.TryGetValue(parameter, out double[]? phases))
            middles[parameter] = phases = Middles(parameter);
        double nearest = 1;
        foreach (double phase in phases)
        {
            double ahead = phase - clock - Reached;
            nearest = Math.Min(nearest, ahead - Math.Floor(ahead) + Reached);
        }

        return nearest;
    }

    private double[] Middles(double parameter)
    {
        // Waves switch at round phases, so the parts begin elsewhere.
        double[] switches =
        [
            .. from k in Enumerable.Range(0, Parts)
               from piece in locator.Cut([(k + Vectors.Arbitrary(0)) / Parts, 0], [parameter], 1.0 / Parts)
               where piece.Guard is not null
               select piece.End[0],
        ];
        return [.. switches.Zip([.. switches.Skip(1), switches.FirstOrDefault() + 1]).Where(ends =>
            ends.Second - ends.First > Reached).Select(ends => (ends.First + ends.Second) / 2)];
    }
}
