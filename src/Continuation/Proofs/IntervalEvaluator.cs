namespace Continuation;

/// <summary>
/// Runs a tape on intervals. An output that is defined is smooth on the whole box, and holds all its values there.
/// </summary>
internal sealed class IntervalEvaluator(IReadOnlyList<Expression> inputs, IReadOnlyList<Expression> outputs)
{
    private readonly Tape tape = new(inputs, outputs);

    public Interval[] Evaluate(ReadOnlySpan<Interval> box)
    {
        var r = new Interval[tape.RegisterCount];
        box.CopyTo(r);
        for (int k = 0; k < tape.Constants.Length; k++)
            r[tape.InputCount + k] = tape.Constants[k] + new Interval(-tape.Radii[k], tape.Radii[k]);
        int at = tape.FirstResult;
        foreach (var (operation, a, b, c) in tape.Instructions)
        {
            r[at++] = operation switch
            {
                Operation.Multiply when a == b => r[a].Square(),

                // A condition that is zero on a face need not be so beside it, as a comparison is.
                Operation.Select when r[a] == 0 && !IsComparison(a) => Interval.Undefined,
                _ => Interval.Apply(operation, r[a], r[b], r[c]),
            };
        }

        return Array.ConvertAll(tape.Outputs, register => r[register]);
    }

    private bool IsComparison(int register) =>
        register >= tape.FirstResult
            && tape.Instructions[register - tape.FirstResult].Operation is >= Operation.Less and <= Operation.Equal;
}
