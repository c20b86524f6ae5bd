namespace Continuation;

/// <summary>Runs a tape on one set of numbers at a time. It owns its registers, so each thread needs its own.</summary>
internal sealed class Evaluator
{
    private const double Nudge = 1e-4;

    private readonly Tape tape;
    private readonly double[] registers;
    private double[]? sizes;

    public Evaluator(Tape tape)
    {
        this.tape = tape;
        registers = new double[tape.RegisterCount];
        tape.Constants.CopyTo(registers, tape.InputCount);
    }

    public Evaluator(IReadOnlyList<Expression> inputs, IReadOnlyList<Expression> outputs)
        : this(new Tape(inputs, outputs))
    {
    }

    /// <summary>Returns whether every output is finite.</summary>
    public unsafe bool Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        inputs[..tape.InputCount].CopyTo(registers);
        fixed (double* r = registers)
        {
            double* result = r + tape.FirstResult;
            foreach (ref readonly var step in tape.Instructions.AsSpan())
            {
                double a = r[step.A], b = r[step.B];
                *result++ = step.Operation switch
                {
                    Operation.Add => a + b,
                    Operation.Subtract => a - b,
                    Operation.Multiply => a * b,
                    Operation.Divide => a / b,
                    Operation.Negate => -a,
                    _ => Arithmetic.Apply(step.Operation, a, b, r[step.C]),
                };
            }

            bool finite = true;
            int[] from = tape.Outputs;
            for (int i = 0; i < from.Length; i++)
                finite &= double.IsFinite(outputs[i] = r[from[i]]);
            return finite;
        }
    }

    public double[] Evaluate(ReadOnlySpan<double> inputs)
    {
        var outputs = new double[tape.Outputs.Length];
        Evaluate(inputs, outputs);
        return outputs;
    }

    /// <summary>
    /// By how much each output could change, to first order and were no term to cancel another, if the inputs changed by
    /// <paramref name="inputSizes"/> and the constants by their own size. It is the yardstick for calling an output zero.
    /// </summary>
    public void TermSizes(ReadOnlySpan<double> inputs, ReadOnlySpan<double> inputSizes, Span<double> outputs)
    {
        Evaluate(inputs, outputs);
        double[] size = sizes ??= new double[registers.Length];
        for (int i = 0; i < tape.FirstResult; i++)
            size[i] = i < tape.InputCount ? inputSizes[i] : Math.Abs(registers[i]);
        int at = tape.FirstResult;
        foreach (var (operation, a, b, c) in tape.Instructions)
        {
            double value = registers[at], x = registers[a], y = registers[b];
            size[at++] = operation switch
            {
                Operation.Add or Operation.Subtract => size[a] + size[b],
                Operation.Multiply => Math.Max(size[a] * Math.Abs(y), size[b] * Math.Abs(x)),
                Operation.Divide => Math.Max(size[a], size[b] * Math.Abs(value)) / Math.Abs(y),
                Operation.Negate or Operation.Abs => size[a],
                Operation.Select => x != 0 ? size[b] : size[c],
                Operation.Exp => value * Math.Max(1, size[a]),
                Operation.Sign or Operation.Floor or Operation.Less or Operation.LessOrEqual or Operation.Equal => Math.Abs(value),
                _ => double.MaxNumber(Math.Abs(value), Math.Abs(Arithmetic.Apply(operation, x + Nudge * size[a], y, 0) - value) / Nudge),
            };
        }

        for (int i = 0; i < tape.Outputs.Length; i++)
            outputs[i] = size[tape.Outputs[i]];
    }
}
