using Continuation.Models.Ode.Lines;
using Continuation.Models.Ode.Parsing;

namespace Continuation.Models.Ode.Binding;

/// <summary>Gives each name in a formula its <see cref="Meaning"/>, and reports those that have none.</summary>
/// <param name="statements">The text. A parameter that only <paramref name="given"/> has is added to it.</param>
/// <param name="scope">Its declarations.</param>
/// <param name="given">Values from outside the text.</param>
/// <param name="findings">Where mistakes go.</param>
internal sealed class NameResolver(
    Statements statements, Scope scope, IReadOnlyDictionary<string, double> given, Findings findings)
{
    private readonly Dictionary<string, Declaration> supplied = [];

    // The names without a meaning, each of which is reported once.
    private readonly HashSet<string> unknown = [];

    // Equations alone come from MatCont or MATLAB, where case matters.
    private readonly bool pasted =
        statements.Initials.Count + statements.Options.Count + statements.Of(DeclarationKind.Parameter).Count == 0;

    public void ResolveAll()
    {
        foreach (var declaration in statements.Declarations.ToArray())
            Resolve(declaration.Formula, declaration.Arguments);
        statements.Globals.ForEach(line => Resolve(line.Condition, []));
        foreach (var assignment in statements.Initials.Concat(statements.Outputs).Concat(statements.Globals.SelectMany(line => line.Assignments)))
            Resolve(assignment.Formula, []);

        // Only now, so that a supplied K is not taken for a k that is missing.
        foreach (var parameter in supplied.Values)
        {
            statements.Declarations.Add(parameter);
            findings.Try(() => scope.Declare(parameter));
        }
    }

    public void Resolve(Syntax syntax, List<NameSyntax> arguments)
    {
        switch (syntax)
        {
            case NameSyntax name:
                Assign(name, () => Argument(name, arguments) ?? Value(name));
                break;
            case CallSyntax call:
                Assign(call.Function, () => Function(call));
                Each([.. call.Arguments]);
                break;
            case ChainSyntax chain:
                Resolve(chain.First, arguments);
                foreach (var link in chain.Links)
                    Resolve(link.Operand, arguments);
                break;
            case ChoiceSyntax choice:
                Each(choice.Condition, choice.Then, choice.Otherwise);
                break;
            case SumSyntax sum:
                Each(sum.First, sum.Last, sum.Term);
                break;
            case ShiftSyntax shift:
                Each(shift.Start, shift.Distance);
                break;
        }

        void Each(params Syntax[] parts)
        {
            foreach (var part in parts)
                Resolve(part, arguments);
        }
    }

    private static Meaning Checked(CallSyntax call, Meaning function, int arity)
    {
        int count = call.Arguments.Count;
        if (count > arity && call.Arguments.Skip(1).FirstOrDefault(next => next.Place.Plus(-1).IsDecimalComma) is { } fraction)
            throw fraction.Place.Plus(-1).Error($"'{call.Function.Text}' has too many arguments; is this a decimal comma?");
        return count == arity
            ? function
            : throw call.Place.Error($"'{call.Function.Text}' takes {arity} argument{(arity == 1 ? "" : "s")}, not {count}");
    }

    private void Assign(NameSyntax name, Func<Meaning?> meaning)
    {
        if (findings.ErrorCount == 0 || !findings.HasErrorAt(name.Place))
            findings.Try(() => name.Meaning = meaning());
    }

    private ArgumentMeaning? Argument(NameSyntax name, List<NameSyntax> arguments)
    {
        if (arguments.Count == 0)
            return null;
        int index = arguments.FindIndex(argument => argument.Text == name.Text);
        if (index < 0)
        {
            index = arguments.FindIndex(argument => Identifiers.Is(argument.Text, name.Text));
            if (index >= 0 && (scope.Exactly(name.Text) is not null || given.ContainsKey(name.Text)))
                findings.Warn(name.Place, $"'{name.Text}' is read as the argument '{arguments[index].Text}', as in XPPAUT");
        }

        return index < 0 ? null : new(index);
    }

    private Meaning? Value(NameSyntax name)
    {
        string text = name.Text;
        if (text is "t" or "pi")
            return text is "t" ? new TimeMeaning() : Builtins.Pi;
        if (scope.Exactly(text) is null && Given(text) is { } value && MayBeSupplied(text))
            return Supply(name, value);
        var found = scope.Find(name);
        if (pasted && found is not null && !Identifiers.AreSame(found.Name.Text, text))
            findings.Warn(name.Place, $"'{text}' is read as '{found.Name.Text}'; if it is a parameter, give it with --set");
        if (found is { Arity: 0 })
            return found;
        if (found is not null || Builtins.Find(text) is not null)
            throw name.Place.Error($"'{text}' is a function, and needs arguments in brackets");
        if (text is "T")
            return new TimeMeaning();
        if (text is "π" || Identifiers.Is(text, "pi"))
            return Builtins.Pi;
        bool firstUse = unknown.Add(text);
        return firstUse ? throw name.Place.Error(Suggestions.ForValue(name, scope, statements, given)) : null;
    }

    private double? Given(string name)
    {
        if (given.TryGetValue(name, out double value))
            return value;
        string? typed = given.Keys.FirstOrDefault(key => Identifiers.AreSame(key, name));
        return typed is null ? null : given[typed];
    }

    private bool MayBeSupplied(string name) =>
        scope.Candidates(name).TrueForAll(alike => pasted && !Identifiers.AreSame(alike.Name.Text, name));

    private Declaration Supply(NameSyntax name, double value)
    {
        if (scope.Candidates(name.Text) is [var alike, ..])
            findings.Warn(name.Place, $"'{name.Text}' has a value, so it is a parameter and not '{alike.Name.Text}'");
        string key = Identifiers.Plain(name.Text);
        supplied.TryAdd(key, new(DeclarationKind.Parameter, name, new NumberSyntax(name.Place, value)));
        return supplied[key];
    }

    private Meaning? Function(CallSyntax call)
    {
        var name = call.Function;
        string lower = name.Text.ToLowerInvariant();
        if (scope.Exactly(name.Text) is not { Arity: > 0 } && Builtins.Find(lower) is { } builtin)
            return Checked(call, builtin, builtin.Arity);
        var found = scope.Find(name);
        if (found is { Arity: > 0 })
            return Checked(call, found, found.Arity);
        if (Builtins.Extra(lower) is { } extra)
            return Checked(call, extra, extra.Arity);
        if (found is { Kind: DeclarationKind.State or DeclarationKind.Quantity, IsPlainNumber: false })
        {
            if (call.Arguments is [NameSyntax { Text: "t" }])
                return found;
            if (call.Arguments is [ChainSyntax { First: NameSyntax { Text: "t" }, Links: [{ Operator.Sign: "-" }, ..] }])
                throw name.Place.Unsupported($"delays ('{name.Text}(t-…)')", "; a product needs '*'");
        }

        if (Builtins.UnsupportedForm(lower) is { } form)
            throw name.Place.Unsupported(form);
        if (found is not null || given.ContainsKey(name.Text) || lower is "pi")
            throw name.Place.Error($"'{name.Text}' is not a function; a product needs '*'");
        bool firstUse = unknown.Add(name.Text);
        return firstUse ? throw name.Place.Error(Suggestions.ForFunction(name.Text, scope)) : null;
    }
}
