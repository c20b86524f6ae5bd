using Continuation.Expressions;
using Continuation.Expressions.Evaluation;

namespace Continuation;

/// <summary>
/// A formula in a model's states and parameters. Combine those from a <see cref="ModelBuilder"/> with operators and with
/// the functions here. Expressions are immutable and share their operands, so they form a graph.
/// </summary>
public sealed partial class Expression
{
    internal static readonly Expression Zero = new(Operation.Constant) { Value = 0 };
    internal static readonly Expression One = new(Operation.Constant) { Value = 1 };

    // Nodes that were made together are looked up together, so counting them keeps a large graph's tables in the cache. Threads
    // may give two nodes one number, which does no harm.
    private static int made;
    private readonly int number = made++;

    private Expression(Operation operation, Expression? a = null, Expression? b = null, Expression? c = null) =>
        (Operation, A, B, C) = (operation, a, b, c);

    internal Operation Operation { get; }

    internal Expression? A { get; }

    internal Expression? B { get; }

    internal Expression? C { get; }

    /// <summary>The value of a constant.</summary>
    internal double Value { get; private init; }

    /// <summary>How far the number that a constant stands for may be from its value. NaN if that is unknown.</summary>
    internal double Radius { get; private init; }

    /// <summary>The name of a symbol. It is for display: symbols are told apart by reference.</summary>
    internal string Name { get; private init; } = "";

    internal bool IsConstant => Operation == Operation.Constant;

    internal bool IsZero => Is(0);

    /// <summary>
    /// A constant as the double that numerical work takes it for, so that 0.1 − 0.1 is zero. Any other node as it is.
    /// </summary>
    internal Expression Rounded => Radius == 0 ? this : Constant(Value, Value);

    /// <summary>Zero, but of unknown radius if rounding could decide whether this constant is zero.</summary>
    internal Expression Doubt => Constant(0, IsZero || Enclosure.IsNonzero ? 0 : Interval.Undefined);

    /// <summary>Holds the number that a constant stands for.</summary>
    internal Interval Enclosure => Value + new Interval(-Radius, Radius);

    /// <summary>A constant.</summary>
    public static implicit operator Expression(double value) => Constant(value, Interval.Around(value));

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression a, Expression b) => Apply(Operation.Add, a, b);

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression a, Expression b) => Apply(Operation.Subtract, a, b);

    /// <summary>The product.</summary>
    public static Expression operator *(Expression a, Expression b) => Apply(Operation.Multiply, a, b);

    /// <summary>The quotient.</summary>
    public static Expression operator /(Expression a, Expression b) => Apply(Operation.Divide, a, b);

    /// <summary>The negative.</summary>
    public static Expression operator -(Expression a) => Apply(Operation.Negate, a);

    /// <inheritdoc/>
    public override int GetHashCode() => number;

    internal static Expression Symbol(string name) => new(Operation.Symbol) { Name = name };

    internal static Expression[] Symbols(string prefix, int count)
    {
        var symbols = new Expression[count];
        for (int i = 0; i < count; i++)
            symbols[i] = Symbol(prefix + i);
        return symbols;
    }

    /// <summary>The one way to make an inner node. It folds constants and drops operations that do nothing.</summary>
    internal static Expression Apply(Operation operation, Expression a, Expression? b = null, Expression? c = null)
    {
        ArgumentNullException.ThrowIfNull(a);
        if (a.IsConstant && (b is null || b.IsConstant) && (c is null || c.IsConstant))
            return Fold(operation, a, b ?? Zero, c ?? Zero);
        return Simplify(operation, a, b!, c!) ?? new Expression(operation, a, b, c);
    }

    /// <summary>Whether it is exactly this number, and not only after rounding.</summary>
    internal bool Is(double value) => IsConstant && Value == value && Radius == 0;

    /// <summary>The same constant, with a value that was computed in a better way.</summary>
    internal Expression Valued(double value) => Constant(value, Enclosure);

    private static Expression Constant(double value, Interval enclosure)
    {
        double radius = (enclosure - value).Magnitude;
        if (radius == 0 && value == 0)
            return Zero;
        if (radius == 0 && value == 1)
            return One;

        // Adding 0 turns −0 into 0.
        return new(Operation.Constant) { Value = value + 0.0, Radius = radius };
    }

    private static Expression Fold(Operation operation, Expression a, Expression b, Expression c)
    {
        double value = Arithmetic.Apply(operation, a.Value, b.Value, c.Value);

        // Corners and comparisons round nothing, nor does an elementary function that is 0 or 1 at zero.
        bool exactOperands = a.Radius + b.Radius + c.Radius == 0;
        bool trivial = operation.IsElementary() && a.Value == 0 && value is 0 or 1;
        bool exact = exactOperands && (operation.IsPiecewise() || trivial);
        return Constant(value, exact ? value : Interval.Apply(operation, a.Enclosure, b.Enclosure, c.Enclosure));
    }

    // No rule reorders arithmetic, so a formula rounds as it was written. Those that drop an operand have Premises.
    private static Expression? Simplify(Operation operation, Expression a, Expression b, Expression c) => operation switch
    {
        Operation.Add when a.IsZero => b,
        Operation.Add or Operation.Subtract when b.IsZero => a,
        Operation.Add when b.Operation == Operation.Negate => a - b.A!,
        Operation.Subtract when a.IsZero => -b,
        Operation.Subtract when a == b => Zero,
        Operation.Subtract when b.Operation == Operation.Negate => a + b.A!,
        Operation.Multiply when a.IsZero || b.IsZero => Zero,
        Operation.Multiply when a.Is(1) => b,
        Operation.Multiply when a.Is(-1) => -b,
        Operation.Multiply or Operation.Divide or Operation.Power when b.Is(1) => a,
        Operation.Multiply or Operation.Divide when b.Is(-1) => -a,
        Operation.Divide when a.IsZero => Zero,
        Operation.Negate when a.Operation == Operation.Negate => a.A,
        Operation.Power when b.IsZero => One,
        Operation.Select when a.IsZero => c,
        Operation.Select when a.IsConstant && a.Enclosure.IsNonzero => b,
        Operation.Select when b == c => b,
        _ => null,
    };
}
