using Continuation.Expressions;
using Continuation.Expressions.Rewriting;

namespace Continuation.Problems.Structure;

/// <summary>
/// A map x ↦ F(x) by its increments F(x) − x. Like a flow's rates, they vanish at rest, cancel in a conserved total and repeat
/// with an angle, so a map's structure is found in the same way.
/// </summary>
internal static class Increments
{
    public static Expression[] Of(Expression[] next, Expression[] states) =>
        [.. next.Zip(states, (value, state) => Without(value, state) ?? value - state)];

    /// <summary>
    /// The map with each angle followed round its circle: x ↦ mod(a, b) becomes x ↦ a, where the increments then have the period
    /// b in x. Also that period for each state, or 0.
    /// </summary>
    public static (Expression[] Next, double[] Turns) Lifted(
        Expression[] next, Expression[] states, Expression[] parameters, IReadOnlyList<Bounds> ranges)
    {
        const double Rounding = 1e-12;
        next = Remainders.Floored(next, divisor => divisor is { IsConstant: true, Value: > 0 });
        var turns = new double[next.Length];
        for (int i = 0; i < next.Length; i++)
        {
            if (Remainders.OfConstant(next[i]) is not var (dividend, divisor))
                continue;
            Expression[] lifted = [.. next[..i], dividend, .. next[(i + 1)..]];
            double[] wider = [.. turns[..i], divisor, .. turns[(i + 1)..]];
            Periodicity periodicity = new(Of(lifted, states), parameters, ranges);
            bool Repeats(int state) => wider[state] == 0 || periodicity.Frequencies([(states[state], 1)])?.TrueForAll(frequency =>
                frequency.Values.All(value => Math.Abs(Math.IEEERemainder(value * wider[state], 1)) < Rounding)) == true;
            if (Enumerable.Range(0, i + 1).All(Repeats))
                (next, turns) = (lifted, wider);
        }

        return (next, turns);
    }

    /// <summary>The increments less their whole turns.</summary>
    public static Expression[] WithinTurn(Expression[] increments, Angles angles)
    {
        foreach (var turn in angles.Turns)
        {
            var laps = Expression.Apply(Operation.Floor, increments[turn.Pivot] / turn.Length + 0.5);
            increments = [.. increments.Zip(turn.Shift, (increment, shift) => increment - shift * laps)];
        }

        return increments;
    }

    /// <summary>
    /// A sum less its term that is the state itself, or null if it has none. A subtraction would leave rounding.
    /// </summary>
    private static Expression? Without(Expression sum, Expression state)
    {
        // Sums lean to the left, and may be too long for a recursion.
        Stack<Expression> above = [];
        var node = sum;
        for (; node.Operation is Operation.Add or Operation.Subtract
            && !(node.Operation == Operation.Add && node.B == state); node = node.A!)
        {
            above.Push(node);
        }

        var rest = node == state ? Expression.Zero : node.Operation == Operation.Add ? node.A : null;
        return rest is null ? null : above.Aggregate(rest, (left, parent) => Expression.Apply(parent.Operation, left, parent.B));
    }
}
