namespace Continuation;

/// <summary>Reads the <c>.ode</c> format: lines become statements, and statements a model.</summary>
internal static class OdeReader
{
    public static Model Read(string text, string name, string file)
    {
        if (text.Length > ReaderLimits.TextLength)
            throw new ModelException($"{file}: a model may have at most {ReaderLimits.TextLength} characters");
        List<string> warnings = [];
        var statements = new StatementParser(warnings).Parse(text, file);
        Scope scope = new();
        foreach (var declaration in statements.OfType<Declaration>())
            scope.Declare(declaration);
        StateDeclaration[] states = [.. statements.OfType<StateDeclaration>()];
        ParameterDeclaration[] parameters = [.. statements.OfType<ParameterDeclaration>()];
        if (states.Length == 0)
            throw new ModelException($"{file}: the model has no differential equation, such as x'=-x");

        // Fixed quantities see only those above them, and everything else sees them all.
        FormulaBinder binder = new(scope);
        Expression[] stateSymbols = Symbols(states, binder), parameterSymbols = Symbols(parameters, binder);
        foreach (var number in statements.OfType<NumberDeclaration>())
            binder.Define(number, number.Value);
        foreach (var quantity in statements.OfType<QuantityDeclaration>())
            binder.Define(quantity, binder.Bind(quantity.Formula));
        foreach (var function in statements.OfType<FunctionDeclaration>())
            binder.Check(function);

        var parameterValues = new double[parameters.Length];
        for (int i = 0; i < parameters.Length; i++)
            parameterValues[i] = parameters[i].Value;
        return new Model
        {
            Name = name,
            Text = text,
            StateSymbols = stateSymbols,
            ParameterSymbols = parameterSymbols,
            Rates = Array.ConvertAll(states, state => binder.Bind(state.Rate)),
            States = InitialState(states, statements, scope),
            Parameters = new(Array.ConvertAll(parameters, parameter => parameter.Name.Text), parameterValues),
            Vary = Ranges<ParameterDeclaration>(statements.OfType<VaryStatement>(), scope),
            Box = Ranges<StateDeclaration>(statements.OfType<BoxStatement>(), scope),
            Nonnegative = statements.Exists(statement => statement is NonnegativeStatement),
            Warnings = warnings,
        };
    }

    private static Expression[] Symbols(Declaration[] declarations, FormulaBinder binder) =>
        Array.ConvertAll(declarations, declaration => binder.Define(declaration, Expression.Symbol(declaration.Name.Text)));

    private static NamedValues InitialState(StateDeclaration[] states, List<Statement> statements, Scope scope)
    {
        Dictionary<string, InitialStatement> last = [];
        foreach (var initial in statements.OfType<InitialStatement>())
            last[Spelling<StateDeclaration>(initial.Name, scope)] = initial;
        var names = Array.ConvertAll(states, state => state.Name.Text);
        var values = new double[names.Length];
        for (int i = 0; i < names.Length; i++)
            values[i] = last.GetValueOrDefault(names[i])?.Value ?? 0;
        return new(names, values);
    }

    private static List<Bounds> Ranges<T>(IEnumerable<RangeStatement> statements, Scope scope)
        where T : Declaration
    {
        List<Bounds> ranges = [];
        HashSet<string> seen = [];
        foreach (var statement in statements)
        {
            string name = Spelling<T>(statement.Name, scope);
            if (!seen.Add(name))
                throw statement.Name.Place.Error($"'{name}' has a range already");
            ranges.Add(statement.Range with { Name = name });
        }

        return ranges;
    }

    private static string Spelling<T>(NameSyntax name, Scope scope)
        where T : Declaration =>
        (scope.Find(name) as T)?.Name.Text
        ?? throw name.Place.Error($"'{name.Text}' is not a {(typeof(T) == typeof(StateDeclaration) ? "state" : "parameter")}");
}
