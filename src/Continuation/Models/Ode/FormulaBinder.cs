namespace Continuation;

/// <summary>Turns syntax trees into expressions. A user's function is written out at each call.</summary>
internal sealed class FormulaBinder(Scope scope)
{
    private readonly Dictionary<string, Expression> values = [];
    private int depth, terms;

    /// <summary>Gives a declared name its meaning in the formulas that are bound from now on.</summary>
    public Expression Define(Declaration declaration, Expression value) => values[declaration.Name.Text] = value;

    public Expression Bind(Syntax formula) => Bind(formula, null);

    /// <summary>Finds the mistakes in a function, which may never be called.</summary>
    public void Check(FunctionDeclaration function) =>
        Bind(function.Body, new Call(function, Expression.Symbols("u", function.Arguments.Count), null));

    private static Expression Finite(Expression value, Place place) =>
        value.IsConstant && !double.IsFinite(value.Value) ? throw place.Error("this has no finite value") : value;

    private static void CheckArity(CallSyntax call, int arity)
    {
        int given = call.Arguments.Count;
        if (given != arity)
            throw call.Place.Error($"'{call.Function.Text}' takes {arity} argument{(arity == 1 ? "" : "s")}, not {given}");
    }

    private Expression Bind(Syntax syntax, Call? within)
    {
        if (++depth > ReaderLimits.ExpandedDepth || ++terms > ReaderLimits.ExpandedTerms)
            throw syntax.Place.Error("the formulas are too large once their functions are written out");
        var value = syntax switch
        {
            NumberSyntax number => number.Value,
            NameSyntax name => Argument(name, within) ?? Global(name),
            NegationSyntax negation => -Bind(negation.Operand, within),
            ChainSyntax chain => Chain(chain, within),
            CallSyntax call => Finite(Apply(call, within), call.Place),
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };
        depth--;
        return value;
    }

    private Expression Chain(ChainSyntax chain, Call? within)
    {
        var value = Bind(chain.First, within);
        foreach (var link in chain.Links)
            value = Finite(Expression.Apply(link.Operation, value, Bind(link.Operand, within)), link.Place);
        return value;
    }

    private Expression? Argument(NameSyntax name, Call? within)
    {
        if (within is null)
            return null;
        var arguments = within.Function.Arguments;
        int index = arguments.FindIndex(argument => argument.Text == name.Text);
        if (index < 0)
        {
            index = arguments.FindIndex(argument => argument.Text.Equals(name.Text, StringComparison.OrdinalIgnoreCase));

            // XPPAUT would take the argument, and a reader the other.
            if (index >= 0 && scope.Exactly(name.Text) is not null)
                throw name.Place.Error($"'{name.Text}' could be the argument '{arguments[index].Text}'; rename one");
        }

        return index < 0 ? null : within.Values[index];
    }

    private Expression Global(NameSyntax name) => (name.Text is "t" or "pi" ? null : scope.Find(name)) switch
    {
        null when name.Text is "t" or "T" => throw name.Place.Unsupported("equations that depend on the time t"),
        null when name.Text.Equals("pi", StringComparison.OrdinalIgnoreCase) => Math.PI,
        null when Builtins.Find(name.Text) is null => throw name.Place.Error($"unknown name '{name.Text}'"),
        null or FunctionDeclaration => throw name.Place.Error($"'{name.Text}' is a function, and needs arguments in brackets"),
        var known => values.GetValueOrDefault(known.Name.Text)
            ?? throw name.Place.Error($"'{name.Text}' is needed before its definition on line {known.Name.Place.Line.Number}"),
    };

    private Expression Apply(CallSyntax call, Call? within)
    {
        var name = call.Function;
        var arguments = new Expression[call.Arguments.Count];
        for (int i = 0; i < arguments.Length; i++)
            arguments[i] = Bind(call.Arguments[i], within);
        if (scope.Exactly(name.Text) is null && Builtins.Find(name.Text) is { } builtin)
        {
            CheckArity(call, builtin.Arity);
            return builtin.Apply(arguments);
        }

        var declaration = scope.Find(name) ?? throw name.Place.Error($"unknown function '{name.Text}'");
        if (declaration is not FunctionDeclaration function)
            throw name.Place.Error($"'{name.Text}' is not a function; a product needs '*'");
        CheckArity(call, function.Arguments.Count);
        for (var caller = within; caller is not null; caller = caller.Caller)
        {
            if (ReferenceEquals(caller.Function, function))
                throw name.Place.Unsupported("recursive functions");
        }

        return Bind(function.Body, new Call(function, arguments, within));
    }

    private sealed record Call(FunctionDeclaration Function, Expression[] Values, Call? Caller);
}
