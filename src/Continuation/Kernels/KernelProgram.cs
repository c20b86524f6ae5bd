using System.Runtime.InteropServices;

namespace Continuation;

/// <summary>
/// A tape with products fused into sums, tied to the rows that it reads and writes. The interpreter and every vector
/// width run exactly these operations, so they give the same bits. Programs that do the same are equal.
/// </summary>
internal sealed class KernelProgram : IEquatable<KernelProgram>
{
    private readonly int[] signature;

    public KernelProgram(Tape tape, int[] inputRows, int[] outputRows, int lanes, bool fuse)
    {
        (Tape, InputRows, OutputRows, Lanes) = (tape, inputRows, outputRows, lanes);
        var uses = new int[tape.RegisterCount];
        foreach (var step in tape.Instructions)
        {
            uses[step.A]++;
            uses[step.B] += step.B == step.A ? 0 : 1;
            uses[step.C] += step.C == step.A ? 0 : 1;
        }

        foreach (int output in tape.Outputs)
            uses[output]++;

        Steps = [.. tape.Instructions];
        for (int i = 0; fuse && i < Steps.Length; i++)
        {
            var (operation, a, b, _) = Steps[i];
            if (operation is not (Operation.Add or Operation.Subtract) || a == b)
                continue;
            if (Take(b) is { } second)
            {
                Steps[i] =
                    new(operation == Operation.Add ? Operation.MultiplyAdd : Operation.SubtractProduct, second.A, second.B, a);
            }
            else if (Take(a) is { } first)
            {
                Steps[i] =
                    new(operation == Operation.Add ? Operation.MultiplyAdd : Operation.MultiplySubtract, first.A, first.B, b);
            }
        }

        var code = new int[4 * Steps.Length];
        for (int i = 0; i < Steps.Length; i++)
        {
            code[4 * i] = (int)Steps[i].Operation;
            code[4 * i + 1] = Steps[i].A;
            code[4 * i + 2] = Steps[i].B;
            code[4 * i + 3] = Steps[i].C;
        }
        signature =
        [
            lanes, inputRows.Length, outputRows.Length, Steps.Length, .. inputRows, .. outputRows, .. tape.Outputs, .. code,
            .. MemoryMarshal.Cast<double, int>(tape.Constants.AsSpan()),
        ];

        Instruction? Take(int register)
        {
            int at = register - tape.FirstResult;
            if (at < 0 || uses[register] != 1 || Steps[at] is not { Operation: Operation.Multiply } product)
                return null;
            Steps[at] = default;
            return product;
        }
    }

    public Tape Tape { get; }

    /// <summary>
    /// The tape's instructions. One that was fused into another is left as <see cref="Operation.Constant"/>, and does nothing.
    /// </summary>
    public Instruction[] Steps { get; }

    public int[] InputRows { get; }

    public int[] OutputRows { get; }

    public int Lanes { get; }

    public bool Equals(KernelProgram? other) => other is not null && signature.AsSpan().SequenceEqual(other.signature);

    public override bool Equals(object? obj) => Equals(obj as KernelProgram);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(signature.AsSpan()));
        return hash.ToHashCode();
    }
}
