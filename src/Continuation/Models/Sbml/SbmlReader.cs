using Continuation.Expressions;
using Continuation.Models.Ode;

namespace Continuation.Models.Sbml;

/// <summary>Reads SBML: the text becomes a document, that becomes equations and values at time 0, and those a model.</summary>
internal sealed class SbmlReader
{
    // More warnings than this would not be read.
    private const int MostWarnings = 10;

    private readonly SbmlDocument document;
    private readonly SbmlSymbols symbols;
    private readonly SbmlEquations equations;
    private readonly SbmlStart start;
    private readonly Expansion followers;
    private readonly HashSet<Expression> constants;

    private SbmlReader(SbmlDocument document, string[] freed, string[] varied)
    {
        (this.document, symbols, equations) = (document, document.Symbols, new(document, varied));
        start = new(document, equations, freed);
        constants = [.. symbols.All.Where(each => each is { IsState: false, Rule: null }).Select(equations.Variable)];
        followers = new(symbol => constants.Contains(symbol) && !IsParameter(symbol) ? start.Formula(symbol) : null, equations.Circular);
    }

    public static Model Read(string text, string name, ModelSource source)
    {
        source = source with { Document = source.Document ?? new(XmlParser.Parse(text, source.File)) };
        var aliases = SbmlNames.Aliases(source.Document.Symbols);
        string[] Ids(IEnumerable<string> names) => [.. names.SelectMany(each => SbmlNames.Meanings(each, source.Document.Symbols, aliases))];
        return new SbmlReader(source.Document, Ids([.. source.Given.Keys, .. source.Freed]), Ids(source.Varied))
            .Assemble(text, name, source, aliases);
    }

    /// <summary>A constant is one, unless it follows another that is set or varied. A stoichiometry must be asked for.</summary>
    private bool IsParameter(Expression constant) => start.Formula(constant) == constant
        || (start.Formula(constant).IsConstant && symbols.Of(constant) is not { Kind: QuantityKind.Stoichiometry });

    private Expression Final(Expression formula) => followers.Of(equations.Written(formula));

    private Model Assemble(string text, string name, ModelSource source, ILookup<string, string> aliases)
    {
        if (equations.States.Count > ReaderLimits.States)
            throw equations.States[^1].Node.Error($"a model may have at most {ReaderLimits.States} states");

        Expression[] states = [.. equations.States.Select(equations.Variable)];
        Expression[] rates = [.. equations.States.Select(state => Final(equations.RateOf(state)))];
        Expression[] initial = Array.ConvertAll(states, start.Formula);
        var shown = Shown();
        Expression[] outputs = [.. shown.Select(quantity => Final(quantity.Symbol))];
        var events = Array.ConvertAll(document.Events, Bind);

        // An initial value that is set needs a symbol only if more than its own state follows it.
        HashSet<Expression> used = [.. Graph.Sort([.. rates, .. outputs, .. events.SelectMany(each => each.Formulas)])];
        used.UnionWith(Graph.Sort(initial.Where((formula, i) => formula != start.Free.GetValueOrDefault(equations.States[i]) || states[i] != equations.States[i].Symbol)));
        var initials = start.Free.Where(each => each.Value != each.Key.Symbol && (used.Contains(each.Value) || source.Freed.Contains(each.Value.Name))).ToList();
        Expression[] plain = [.. symbols.All.Select(equations.Variable).Where(each => constants.Contains(each) && IsParameter(each))];
        Expression[] parameters = [.. plain, .. initials.Select(each => each.Value)];
        Expression[] values = Array.ConvertAll([.. plain, .. initials.Select(each => each.Key.Symbol)], start.Number);
        Expression[] stateValues = Array.ConvertAll(states, start.Number);
        bool Follows(Expression formula) => !formula.IsConstant && (formula.Operation != Operation.Symbol || parameters.Contains(formula));
        RefuseUnknown(used, stateValues);

        return new()
        {
            Name = name,
            Text = text,
            Source = source,
            TimeSymbol = symbols.Time,
            StateSymbols = states,
            ParameterSymbols = parameters,
            States = Named(states, stateValues),
            Parameters = Named(parameters, values),
            StateConstants = stateValues,
            ParameterConstants = values,
            InitialFormulas = Array.ConvertAll(initial, formula => Follows(formula) ? formula : null),
            Rates = rates,
            Outputs = [.. shown.Select(quantity => quantity.Id)],
            OutputFormulas = outputs,
            Events = events,
            Diluted = Diluted(),
            Amounts = [.. shown.Where(each => each.Kind == QuantityKind.Species && !(start.Number(each.Symbol).Value < 0)).Select(each => each.Id)],
            Signed = [.. states.Where((_, i) => stateValues[i].Value < 0).Select(state => state.Name)],
            Parts = [.. symbols.All.Where(each => each.Rule is not null).Select(each => (each.Id, Final(each.Symbol)))],
            Labels = SbmlNames.Labels(symbols),
            Aliases = aliases,
            Warnings = Warnings(used),
        };
    }

    private static NamedValues Named(Expression[] variables, Expression[] values) =>
        new(Array.ConvertAll(variables, variable => variable.Name), Array.ConvertAll(values, value => value.Value));

    /// <summary>The outputs: what has a rule, and the concentrations of amounts. Failing all else, the constants.</summary>
    private List<Quantity> Shown()
    {
        List<Quantity> shown = [.. symbols.All.Where(each => each.Kind != QuantityKind.Reaction && (each.Rule is not null || equations.IsAmount(each)))];
        return shown.Count + equations.States.Count > 0 ? shown : [.. symbols.All];
    }

    private ModelEvent Bind(ModelEvent written)
    {
        EventAssignment OnState(EventAssignment assignment) => symbols.Of(assignment.State) is { } species && equations.IsAmount(species)
            ? new(equations.Variable(species), assignment.Value, species.Volume!.Symbol)
            : assignment;

        var onStates = written with { Assignments = Array.ConvertAll(written.Assignments, OnState) };
        return onStates.With(Array.ConvertAll(onStates.Formulas, Final));
    }

    private (Expression State, Expression Volume)[] Diluted() =>
    [
        .. from species in equations.States
           where species is { Rate: not null, Volume: not null } && document.Events.Length > 0
           select (species.Symbol, Final(species.Volume!.Symbol)),
    ];

    private void RefuseUnknown(HashSet<Expression> used, Expression[] stateValues)
    {
        bool IsNeeded(Quantity each) => !start.Free.ContainsKey(each) && (each.IsState || used.Contains(each.Symbol));
        if (start.Missing.FirstOrDefault(each => each.Kind == QuantityKind.Parameter && IsNeeded(each)) is { } unknown)
            throw unknown.Node.Error($"'{unknown.Id}' has no value. Give it one with --set {unknown.Id}=VALUE");

        foreach (var (state, value) in equations.States.Zip(stateValues))
        {
            if (!double.IsFinite(value.Value) && start.Formula(state.Symbol).IsConstant)
                throw state.Node.Error($"the initial value of '{state.Id}' must be finite");
        }
    }

    private List<string> Warnings(HashSet<Expression> used)
    {
        var assumed =
            from each in start.Missing
            where each.Kind != QuantityKind.Parameter && !start.Free.ContainsKey(each) && (each.IsState || used.Contains(each.Symbol))
            select $"{each.Id} has no value, and is taken to be {(each.Kind == QuantityKind.Species ? 0 : 1)}.";
        List<string> all = [.. document.Warnings, .. assumed];
        return all.Count <= MostWarnings ? all : [.. all[..MostWarnings], $"{all.Count - MostWarnings} more such warnings are left out."];
    }
}
