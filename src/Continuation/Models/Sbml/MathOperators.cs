using Continuation.Expressions;
using Continuation.Models.Ode.Binding;
using static Continuation.Expression;

namespace Continuation.Models.Sbml;

/// <summary>The operators and constants of SBML's MathML. Truth is 1, and any value but 0 is true.</summary>
internal static class MathOperators
{
    public static Expression? Constant(string name) => name switch
    {
        "true" => One,
        "false" => Zero,
        "pi" => Math.PI,
        "exponentiale" => Math.E,
        "infinity" => double.PositiveInfinity,
        "notanumber" => double.NaN,
        _ => (Expression?)null,
    };

    /// <summary>Null if there is no operator of this name with so many arguments.</summary>
    public static Expression? Apply(string name, Expression[] x) => (name, x) switch
    {
        ("plus", _) => x.Aggregate(Zero, (sum, term) => sum + term),
        ("times", _) => x.Aggregate(One, (product, factor) => product * factor),
        ("and", _) => x.Aggregate(One, (all, next) => Select(all, Truth(next), Zero)),
        ("or", _) => x.Aggregate(Zero, (any, next) => Select(any, One, Truth(next))),
        ("xor", _) => x.Aggregate(Zero, (odd, next) => Select(odd, Not(next), Truth(next))),
        ("max", [_, ..]) => x.Aggregate(Max),
        ("min", [_, ..]) => x.Aggregate(Min),
        ("eq" or "lt" or "leq" or "gt" or "geq", _) => Apply("and", [.. x.Zip(x.Skip(1), (a, b) => Binary(name, a, b)!)]),
        (_, [var a]) => Unary(name, a),
        (_, [var a, var b]) => Binary(name, a, b),
        _ => null,
    };

    /// <summary>A whole and odd root of a negative number is negative.</summary>
    public static Expression Root(Expression degree, Expression x) => degree switch
    {
        { IsConstant: true, Value: 2 } => Sqrt(x),
        { IsConstant: true } when double.IsOddInteger(degree.Value) =>
            Select(Expression.Apply(Operation.Less, x, 0), -Pow(-x, 1 / degree), Pow(x, 1 / degree)),
        _ => Pow(x, 1 / degree),
    };

    private static Expression Truth(Expression x) => x.Operation.IsComparison() ? x : Select(x, One, Zero);

    private static Expression Not(Expression x) => Select(x, Zero, One);

    private static Expression? Binary(string name, Expression a, Expression b) => name switch
    {
        "minus" => a - b,
        "divide" => a / b,
        "power" => Pow(a, b),
        "quotient" => Truncate(a / b),
        "rem" => a - b * Truncate(a / b),
        "implies" => Select(a, Truth(b), One),
        "eq" => Expression.Apply(Operation.Equal, a, b),
        "neq" => Not(Expression.Apply(Operation.Equal, a, b)),
        "lt" => Expression.Apply(Operation.Less, a, b),
        "leq" => Expression.Apply(Operation.LessOrEqual, a, b),
        "gt" => Expression.Apply(Operation.Less, b, a),
        "geq" => Expression.Apply(Operation.LessOrEqual, b, a),
        _ => null,
    };

    private static Expression? Unary(string name, Expression x) => name switch
    {
        "minus" => -x,
        "not" => Not(x),
        "ceiling" => -Floor(-x),
        "floor" => Floor(x),
        "factorial" => Floor(Exp(Expression.Apply(Operation.LogGamma, x + 1, 0)) + 0.5),
        "abs" or "exp" or "ln" or "sin" or "cos" or "tan" or "sinh" or "cosh" or "tanh" => Builtins.Find(name)!.Apply([x]),
        "sec" => 1 / Cos(x),
        "csc" => 1 / Sin(x),
        "cot" => Cos(x) / Sin(x),
        "sech" => 1 / Cosh(x),
        "csch" => 1 / Sinh(x),
        "coth" => 1 / Tanh(x),
        "arcsin" => Asin(x),
        "arccos" => Acos(x),
        "arctan" => Atan(x),
        "arcsec" => Acos(1 / x),
        "arccsc" => Asin(1 / x),
        "arccot" => Atan(1 / x),
        "arcsinh" => InverseSinh(x),
        "arccosh" => Log(x + Sqrt(x * x - 1)),
        "arctanh" => Log((1 + x) / (1 - x)) / 2,
        "arcsech" => Unary("arccosh", 1 / x),
        "arccsch" => InverseSinh(1 / x),
        "arccoth" => Log((x + 1) / (x - 1)) / 2,
        _ => null,
    };

    private static Expression Floor(Expression x) => Expression.Apply(Operation.Floor, x);

    // Each side has the form in which nothing cancels.
    private static Expression InverseSinh(Expression x) =>
        Select(Expression.Apply(Operation.Less, x, 0), -Log(Sqrt(x * x + 1) - x), Log(x + Sqrt(x * x + 1)));
}
