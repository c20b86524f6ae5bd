using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace Continuation;

/// <summary>Generated code for a kernel, given the addresses of row 0 to read from and to write to.</summary>
internal delegate void KernelCode(nint input, nint output);

/// <summary>Compiles a kernel's program to IL: one loop over the lanes, a vector at a time, with everything inline.</summary>
internal sealed class Emitter
{
    /// <summary>Added to a whole number k, it leaves the exponent field of 2ᵏ in the lowest bits.</summary>
    public const double ExponentShifter = 1.5 * (1L << 52) + 1023;

    private readonly KernelProgram program;
    private readonly ILGenerator il;
    private readonly Type vector;
    private readonly Type? helpers;
    private readonly LocalBuilder?[] locals;
    private readonly Dictionary<string, MethodInfo> methods = [];

    private Emitter(KernelProgram program, int width, ILGenerator il)
    {
        (this.program, this.il, locals) = (program, il, new LocalBuilder[program.Tape.RegisterCount]);
        (vector, helpers) = width switch
        {
            8 => (typeof(Vector512<double>), typeof(Vector512)),
            4 => (typeof(Vector256<double>), typeof(Vector256)),
            2 => (typeof(Vector128<double>), typeof(Vector128)),
            _ => (typeof(double), null),
        };
    }

    // The generated code calls these by name, which a trimmer cannot see.
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector512))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector512<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector256))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector256<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector128))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(Vector128<>))]
    public static KernelCode Compile(KernelProgram program, int width)
    {
        // A closed delegate is called without shuffling its arguments.
        var method = new DynamicMethod("Kernel", null, [typeof(object), typeof(nint), typeof(nint)], typeof(Emitter).Module, true) { InitLocals = false };
        new Emitter(program, width, method.GetILGenerator()).Loop(width);
        return method.CreateDelegate<KernelCode>(program);
    }

    private void Loop(int width)
    {
        var (left, top) = (il.DeclareLocal(typeof(int)), il.DefineLabel());
        il.Emit(OpCodes.Ldc_I4, program.Lanes / width);
        il.Emit(OpCodes.Stloc, left);
        il.MarkLabel(top);
        Body();
        for (byte argument = 1; argument <= 2; argument++)
        {
            il.Emit(OpCodes.Ldarg_S, argument);
            il.Emit(OpCodes.Ldc_I4, width * sizeof(double));
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Starg_S, argument);
        }

        il.Emit(OpCodes.Ldloc, left);
        il.Emit(OpCodes.Ldc_I4_M1);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Stloc, left);
        il.Emit(OpCodes.Brtrue, top);
        il.Emit(OpCodes.Ret);
    }

    private void Body()
    {
        // An output is stored at once, which frees its register, unless its row is still to be read.
        var tape = program.Tape;
        HashSet<int> read = [.. program.InputRows];
        var early = Enumerable.Range(0, tape.Outputs.Length)
            .ToLookup(i => tape.Outputs[i] >= tape.FirstResult && !read.Contains(program.OutputRows[i]) ? tape.Outputs[i] : -1);
        for (int i = 0; i < program.Steps.Length; i++)
        {
            if (program.Steps[i].Operation == Operation.Constant)
                continue;
            if (helpers is null)
                Scalar(program.Steps[i]);
            else
                Vector(program.Steps[i]);
            il.Emit(OpCodes.Stloc, locals[tape.FirstResult + i] = il.DeclareLocal(vector));
            foreach (int output in early[tape.FirstResult + i])
                Store(output);
        }

        foreach (int output in early[-1].Where(output => tape.Outputs[output] < tape.InputCount))
        {
            Load(tape.Outputs[output]);
            il.Emit(OpCodes.Stloc, locals[tape.Outputs[output]] = il.DeclareLocal(vector));
        }

        foreach (int output in early[-1])
            Store(output);
    }

    private void Scalar(Instruction step)
    {
        var (operation, a, b, c) = step;
        if (operation is >= Operation.Add and <= Operation.Divide)
        {
            Load(a, b);
            il.Emit(operation switch { Operation.Add => OpCodes.Add, Operation.Subtract => OpCodes.Sub, Operation.Multiply => OpCodes.Mul, _ => OpCodes.Div });
        }
        else if (operation == Operation.Negate)
        {
            Load(a);
            il.Emit(OpCodes.Neg);
        }
        else
        {
            il.Emit(OpCodes.Ldc_I4, (int)operation);
            Load(a, b, c);
            il.Emit(OpCodes.Call, typeof(Arithmetic).GetMethod(nameof(Arithmetic.Apply))!);
        }
    }

    private void Vector(Instruction step)
    {
        var (operation, a, b, c) = step;
        switch (operation)
        {
            case Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide:
                Load(a, b);
                Call(operation.ToString(), 2);
                break;
            case Operation.Negate or Operation.Sqrt or Operation.Abs or Operation.Floor:
                Load(a);
                Call(operation.ToString(), 1);
                break;
            case Operation.MultiplyAdd or Operation.MultiplySubtract or Operation.SubtractProduct:
                Load(a);
                if (operation == Operation.SubtractProduct)
                    Call("Negate", 1);
                Load(b, c);
                if (operation == Operation.MultiplySubtract)
                    Call("Negate", 1);
                Call("MultiplyAddEstimate", 3);
                break;
            case Operation.Less or Operation.LessOrEqual or Operation.Equal:
                Compare(step);
                Constant(1);
                Call("BitwiseAnd", 2);
                break;
            case Operation.Select when program.Steps.ElementAtOrDefault(a - program.Tape.FirstResult) is
            { Operation: Operation.Less or Operation.LessOrEqual or Operation.Equal } comparison:
                Compare(comparison);
                Load(b, c);
                Call("ConditionalSelect", 3);
                break;
            case Operation.Select:
                Load(a);
                Constant(0);
                Call("Equals", 2);
                Load(c, b);
                Call("ConditionalSelect", 3);
                break;
            case Operation.PowerOfTwo:
                Load(a);
                Constant(ExponentShifter);
                Call("Add", 2);
                il.Emit(OpCodes.Ldc_I4, 52);
                il.Emit(OpCodes.Call, vector.GetMethod("op_LeftShift")!);
                break;
            default:
                il.Emit(OpCodes.Ldc_I4, (int)operation);
                Load(a, b);
                il.Emit(OpCodes.Call, typeof(VectorCalls).GetMethod(nameof(VectorCalls.Apply), [typeof(Operation), vector, vector])!);
                break;
        }
    }

    private void Compare(Instruction step)
    {
        Load(step.A, step.B);
        Call(step.Operation switch { Operation.Less => "LessThan", Operation.LessOrEqual => "LessThanOrEqual", _ => "Equals" }, 2);
    }

    private void Call(string name, int operands)
    {
        if (!methods.TryGetValue(name, out var method))
        {
            methods[name] = method = helpers!.GetMember(name).Cast<MethodInfo>()
                .Select(candidate => candidate.IsGenericMethodDefinition ? candidate.MakeGenericMethod(typeof(double)) : candidate)
                .First(candidate => candidate.GetParameters().Count(parameter => parameter.ParameterType == vector) == operands
                    && candidate.ReturnType == vector);
        }

        il.Emit(OpCodes.Call, method);
    }

    private void Constant(double value)
    {
        il.Emit(OpCodes.Ldc_R8, value);
        if (helpers is null)
            return;
        if (!methods.TryGetValue("Create", out var create))
            methods["Create"] = create = helpers.GetMethod("Create", 0, [typeof(double)])!;
        il.Emit(OpCodes.Call, create);
    }

    // Inputs are read again at each use: an operand in the cache costs no more than one in a register.
    private void Load(params ReadOnlySpan<int> registers)
    {
        foreach (int register in registers)
        {
            if (locals[register] is { } local)
            {
                il.Emit(OpCodes.Ldloc, local);
            }
            else if (register < program.Tape.InputCount)
            {
                Address(OpCodes.Ldarg_1, program.InputRows[register]);
                il.Emit(OpCodes.Ldobj, vector);
            }
            else
            {
                Constant(program.Tape.Constants[register - program.Tape.InputCount]);
            }
        }
    }

    private void Store(int output)
    {
        Address(OpCodes.Ldarg_2, program.OutputRows[output]);
        Load(program.Tape.Outputs[output]);
        il.Emit(OpCodes.Stobj, vector);
    }

    private void Address(OpCode argument, int row)
    {
        il.Emit(argument);
        il.Emit(OpCodes.Ldc_I4, row * program.Lanes * sizeof(double));
        il.Emit(OpCodes.Add);
    }
}
