using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Continuation;

/// <summary>Runs a kernel's program without generating code, one operation at a time on 16 lanes.</summary>
internal sealed unsafe class Interpreter
{
    private const int Width = Rows.LaneMultiple;

    private readonly KernelProgram program;
    private readonly Rows registers;

    public Interpreter(KernelProgram program)
    {
        var tape = program.Tape;
        (this.program, registers) = (program, new Rows(tape.RegisterCount, Width));
        for (int i = 0; i < tape.Constants.Length; i++)
            registers[tape.InputCount + i].Fill(tape.Constants[i]);
    }

    public void Run(double* input, double* output)
    {
        var (tape, lanes) = (program.Tape, program.Lanes);
        double* r = registers.Address(0);
        for (int first = 0; first < lanes; first += Width)
        {
            for (int i = 0; i < tape.InputCount; i++)
                Copy(input + program.InputRows[i] * lanes + first, r + i * Width);
            Execute(program.Steps, r, r + tape.FirstResult * Width);
            for (int i = 0; i < tape.Outputs.Length; i++)
                Copy(r + tape.Outputs[i] * Width, output + program.OutputRows[i] * lanes + first);
        }
    }

    private static void Copy(double* from, double* to) => Unsafe.CopyBlock(to, from, Width * sizeof(double));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Execute(Instruction[] steps, double* r, double* result)
    {
        foreach (ref readonly var step in steps.AsSpan())
        {
            Vector256<double>* a = (Vector256<double>*)(r + step.A * Width), b = (Vector256<double>*)(r + step.B * Width);
            Vector256<double>* c = (Vector256<double>*)(r + step.C * Width), to = (Vector256<double>*)result;
            result += Width;
            switch (step.Operation)
            {
                case Operation.Constant:
                    break;
                case Operation.Add:
                    (to[0], to[1], to[2], to[3]) = (a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]);
                    break;
                case Operation.Subtract:
                    (to[0], to[1], to[2], to[3]) = (a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]);
                    break;
                case Operation.Multiply:
                    (to[0], to[1], to[2], to[3]) = (a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]);
                    break;
                case Operation.MultiplyAdd:
                    (to[0], to[1], to[2], to[3]) =
                        (Fuse(a[0], b[0], c[0]), Fuse(a[1], b[1], c[1]), Fuse(a[2], b[2], c[2]), Fuse(a[3], b[3], c[3]));
                    break;
                case Operation.MultiplySubtract:
                    (to[0], to[1], to[2], to[3]) =
                        (Fuse(a[0], b[0], -c[0]), Fuse(a[1], b[1], -c[1]), Fuse(a[2], b[2], -c[2]), Fuse(a[3], b[3], -c[3]));
                    break;
                case Operation.SubtractProduct:
                    (to[0], to[1], to[2], to[3]) =
                        (Fuse(-a[0], b[0], c[0]), Fuse(-a[1], b[1], c[1]), Fuse(-a[2], b[2], c[2]), Fuse(-a[3], b[3], c[3]));
                    break;
                default:
                    Other(step.Operation, a, b, c, to);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Other(
        Operation operation, Vector256<double>* a, Vector256<double>* b, Vector256<double>* c, Vector256<double>* to)
    {
        var one = Vector256<double>.One;
        for (int i = 0; i < Width / 4; i++)
        {
            to[i] = operation switch
            {
                Operation.Divide => a[i] / b[i],
                Operation.Negate => -a[i],
                Operation.Sqrt => Vector256.Sqrt(a[i]),
                Operation.Abs => Vector256.Abs(a[i]),
                Operation.Floor => Vector256.Floor(a[i]),
                Operation.Less => Vector256.LessThan(a[i], b[i]) & one,
                Operation.LessOrEqual => Vector256.LessThanOrEqual(a[i], b[i]) & one,
                Operation.Equal => Vector256.Equals(a[i], b[i]) & one,
                Operation.Select => Vector256.ConditionalSelect(Vector256.Equals(a[i], Vector256<double>.Zero), c[i], b[i]),
                Operation.PowerOfTwo => (a[i] + Vector256.Create(Emitter.ExponentShifter)) << 52,
                _ => VectorCalls.Apply(operation, a[i], b[i]),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Fuse(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Vector256.MultiplyAddEstimate(a, b, c);
}
