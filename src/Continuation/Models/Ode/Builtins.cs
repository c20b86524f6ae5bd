namespace Continuation;

/// <summary>A function that every model has.</summary>
internal sealed record Builtin(int Arity, Func<Expression[], Expression> Apply);

/// <summary>XPPAUT's built-in functions. Their names ignore case.</summary>
internal static class Builtins
{
    public static Builtin? Find(string name) => name.ToLowerInvariant() switch
    {
        "sqrt" => Unary(Operation.Sqrt),
        "exp" => Unary(Operation.Exp),
        "log" or "ln" => Unary(Operation.Log),
        "log10" => new(1, x => Expression.Log(x[0]) / Math.Log(10)),
        "sin" => Unary(Operation.Sin),
        "cos" => Unary(Operation.Cos),
        "tan" => Unary(Operation.Tan),
        "sinh" => Unary(Operation.Sinh),
        "cosh" => Unary(Operation.Cosh),
        "tanh" => Unary(Operation.Tanh),
        "asin" => Unary(Operation.Asin),
        "acos" => Unary(Operation.Acos),
        "atan" => Unary(Operation.Atan),
        "abs" => Unary(Operation.Abs),
        "sign" => Unary(Operation.Sign),
        "flr" => Unary(Operation.Floor),
        "heav" => new(1, x => Expression.Apply(Operation.LessOrEqual, 0, x[0])),
        "min" => new(2, x => Expression.Min(x[0], x[1])),
        "max" => new(2, x => Expression.Max(x[0], x[1])),
        "pow" => new(2, x => Expression.Pow(x[0], x[1])),
        _ => null,
    };

    /// <summary>What a call of this name stands for in XPPAUT, if it is something that the reader refuses.</summary>
    public static string? UnsupportedForm(string name) => name.ToLowerInvariant() switch
    {
        "if" => "conditions ('if')",
        "not" => "comparisons and logical operators",
        "sum" or "shift" => "sums and shifts over arrays",
        "delay" or "del_shft" => "delays",
        "ran" or "normal" or "poisson" => "random numbers",
        "mod" or "atan2" or "erf" or "erfc" or "lgamma" or "besselj" or "bessely" or "besseli" => $"calls of '{name}'",
        _ => null,
    };

    private static Builtin Unary(Operation operation) => new(1, x => Expression.Apply(operation, x[0]));
}
