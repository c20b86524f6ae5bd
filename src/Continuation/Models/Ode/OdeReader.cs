using Continuation.Models.Ode.Binding;
using Continuation.Models.Ode.Lines;
using Continuation.Models.Ode.Parsing;

namespace Continuation.Models.Ode;

/// <summary>Reads the <c>.ode</c> format: lines become statements, names get meanings, and formulas become a model.</summary>
internal sealed class OdeReader
{
    private readonly Scope scope = new();
    private readonly Findings findings;
    private readonly Statements statements;
    private readonly NameResolver resolver;
    private readonly Definitions definitions;

    private OdeReader(string text, ModelSource source)
    {
        var (file, given, freed) = source;
        findings = new(file);
        statements = StatementParser.Parse(text, findings);
        OdeOptions.Refuse(statements, findings);
        DeclareNames(file);
        resolver = new(statements, scope, given, findings);
        resolver.ResolveAll();
        foreach (var initial in statements.Initials)
            findings.Try(() => scope.Require(initial.Name, DeclarationKind.State));
        findings.StopOnErrors();
        new CaseSlips(given, findings).Warn(statements);
        Free([.. given.Keys, .. freed, .. statements.Vary.Select(range => range.Name.Text)]);
        definitions = new(statements, scope, given, findings);
    }

    public static Model Read(string text, string name, ModelSource source) =>
        text.Length <= ReaderLimits.TextLength
            ? new OdeReader(text, source).Assemble(text, name, source)
            : throw new ModelException($"{source.File}: a model may have at most {ReaderLimits.TextLength} characters");

    /// <summary>MATLAB's <c>dxdt = …</c> or <c>dx_dt = …</c> as the equation of x.</summary>
    private static Declaration AsEquation(Declaration declaration)
    {
        if (declaration is not { Kind: DeclarationKind.Quantity, Name: { Text: ['d', _, .., 'd', 't'] } name })
            return declaration;
        NameSyntax state = new(name.Place.Plus(1), name.Text[1..^2].TrimEnd('_'));
        return new(DeclarationKind.State, state, declaration.Formula);
    }

    private static List<string> NamesOf(List<Declaration> declarations, Predicate<Declaration> match) =>
        declarations.FindAll(match).ConvertAll(declaration => declaration.Name.Text);

    private void DeclareNames(string file)
    {
        // Beside equations in XPPAUT's own form, dxdt is a quantity like any other.
        var declarations = statements.Declarations;
        if (statements.Of(DeclarationKind.State) is [])
        {
            for (int i = 0; i < declarations.Count; i++)
                declarations[i] = AsEquation(declarations[i]);
        }

        var states = statements.Of(DeclarationKind.State);
        if (states.Count > ReaderLimits.States)
            throw findings.Fatal(states[^1].Name.Place, $"a model may have at most {ReaderLimits.States} states");
        if (statements.BoundaryConditions.Count > states.Count)
            findings.Warn(statements.BoundaryConditions[^1], "XPPAUT would refuse more boundary conditions than states");
        foreach (var declaration in declarations)
            findings.Try(() => scope.Declare(declaration));
        if (states.Count > 0)
            return;
        findings.StopOnErrors();
        throw new ModelException($"{file}: the model has no differential equation, such as x'=-x");
    }

    /// <summary>Makes parameters of those of the names that are plain numbers.</summary>
    private void Free(List<string> names)
    {
        foreach (string name in names)
        {
            if (scope.Candidates(name) is [{ IsPlainNumber: true } number])
                number.IsFreed = true;
        }
    }

    private Model Assemble(string text, string name, ModelSource source)
    {
        List<Declaration> states = statements.Of(DeclarationKind.State), parameters = statements.Of(DeclarationKind.Parameter);

        // In this order, few formulas have to wait for a name. Those that nothing uses are checked too.
        DeclarationKind[] fixedKinds = [DeclarationKind.Constant, DeclarationKind.Derived, DeclarationKind.Quantity];
        foreach (var declaration in fixedKinds.SelectMany(statements.Of))
            definitions.Bind(declaration);
        Expression[] rates = [.. states.ConvertAll(state => Finite(state.Formula, Moment.Running))];
        OdeOptions options = new(statements, scope, Number, findings);
        options.WarnOfStartTime(definitions.Time, rates);
        Model model = new()
        {
            Name = name,
            Text = text,
            Source = source,
            PlainNumbers = [.. NamesOf(statements.Declarations, each => each.IsPlainNumber)],
            WithoutInitialValue = [.. NamesOf(states, state => !definitions.HasInitialValue(state))],
            TimeSymbol = definitions.Time,
            StateSymbols = [.. states.ConvertAll(definitions.Symbol)],
            ParameterSymbols = [.. parameters.ConvertAll(definitions.Symbol)],
            Rates = rates,
            States = Values(states),
            Parameters = Values(parameters),
            ParameterConstants = [.. parameters.ConvertAll(parameter => definitions.Bind(parameter))],
            StateConstants = [.. states.ConvertAll(state => definitions.Bind(state))],
            Premises = [.. definitions.Premises],
            Fixed = [.. NamesOf(statements.Declarations, each => fixedKinds.Contains(each.Kind))],
            Outputs = OutputNames(),
            OutputFormulas = [.. statements.Outputs.ConvertAll(output => definitions.Bind(output.Formula, Moment.Running))],
            IsMap = options.IsMap(),
            Folded = options.Folded(),
            ForcingPeriod = Period(source.Period is { } given ? new FileLine(0, given) : statements.Period),
            Presets = options.Presets(),
            Time = options.Positive("total"),
            Step = options.Positive("dt"),
            Vary = statements.Vary.Count > 0 ? Ranges(statements.Vary, Varied) : options.Vary(),
            Box = Ranges(statements.Box, name => scope.Require(name, DeclarationKind.State)),
            Nonnegative = statements.Nonnegative,
            Labels = Labels([.. states.Concat(parameters).Select(each => each.Name.Text), .. OutputNames()]),
            Warnings = findings.Warnings(),
        };
        model = new OdeEvents(scope, definitions, findings).AddTo(model, statements.Globals);
        findings.StopOnErrors();
        return model;
    }

    private Expression Finite(Syntax formula, Moment moment)
    {
        var value = definitions.Bind(formula, moment);
        if (value.IsConstant && !double.IsFinite(value.Value))
            findings.Add(formula.Place.Error("this has no finite value"));
        return value;
    }

    private double Number(SourceLine text) => Finite(Parsed(text), Moment.Reading).Value;

    private Expression? Period(SourceLine? text) => text is null ? null : Finite(Parsed(text), Moment.Starting);

    private Syntax Parsed(SourceLine text)
    {
        int errors = findings.ErrorCount;
        Syntax? formula = null;
        findings.Try(() =>
        {
            formula = ListValue.Whole(text, findings);
            resolver.Resolve(formula, []);
        });
        if (findings.ErrorCount > errors)
            findings.StopOnErrors();
        return formula!;
    }

    private NamedValues Values(List<Declaration> declarations)
    {
        var values = new double[declarations.Count];
        for (int i = 0; i < values.Length; i++)
        {
            var name = declarations[i].Name;
            values[i] = definitions.Bind(declarations[i]).Value;
            if (declarations[i].Kind == DeclarationKind.State && !double.IsFinite(values[i]))
                findings.Add(name.Place.Error($"the initial value of '{name.Text}' must be finite"));
        }

        return new([.. declarations.ConvertAll(declaration => declaration.Name.Text)], values);
    }

    // Results find an output by its name, so a repeated one is numbered.
    private List<string> OutputNames()
    {
        Dictionary<string, int> uses = [];
        return statements.Outputs.ConvertAll(output =>
        {
            string name = output.Name.Text;
            int use = uses.GetValueOrDefault(name) + 1;
            uses[name] = use;
            return use == 1 ? name : $"{name}#{use}";
        });
    }

    // A label changes no result, so a wrong one is no error.
    private Dictionary<string, string> Labels(string[] declared)
    {
        Dictionary<string, string> labels = [];
        List<string> names =
            [.. declared, .. Model.BuiltInQuantities, .. NamesOf(statements.Declarations, each => each.IsPlainNumber)];
        foreach (var (place, name, text) in statements.Labels)
        {
            var alike = names.FindAll(each => Identifiers.AreAlike(each, name));
            if (Identifiers.Closest(alike, each => each, name) is [var found, ..])
                labels[found] = text;
            else
                findings.Warn(place, $"the label is not used, since '{name}' is no state, parameter or aux");
        }

        return labels;
    }

    private Declaration Varied(NameSyntax name) =>
        scope.Find(name) is { Kind: DeclarationKind.State } state ? state : scope.Require(name, DeclarationKind.Parameter);

    private List<Bounds> Ranges(List<NamedRange> ranges, Func<NameSyntax, Declaration> find)
    {
        List<Bounds> bounds = [];
        HashSet<string> seen = [];
        foreach (var (name, low, high) in ranges)
        {
            findings.Try(() =>
            {
                string declared = find(name).Name.Text;
                if (!seen.Add(declared))
                    throw name.Place.Error($"'{declared}' has a range already");
                bounds.Add(new(declared, low, high));
            });
        }

        return bounds;
    }
}
