using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.Expressions.Printing;
using Continuation.Models.Ode.Lines;
using static Continuation.Expressions.Printing.Printer;

namespace Continuation.Models.Ode;

/// <summary>Writes a model as <c>.ode</c> text. A name that the format does not allow is changed as little as will do.</summary>
internal sealed class OdeWriter
{
    private readonly Model model;
    private readonly Dictionary<string, string> spelled;
    private readonly Dictionary<Expression, string> parts = [];
    private readonly HashSet<string> taken;
    private readonly List<string> lines = [];
    private int quantities;

    private OdeWriter(Model model)
    {
        this.model = model;
        string[] names = [.. model.States.Keys.Union(model.Parameters.Keys).Union(model.Parts.Select(part => part.Name))];
        spelled = names.Zip(Spellings(names)).ToDictionary();
        taken = new(spelled.Values, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, formula) in model.Parts.Where(part => part.Formula.A is not null))
            parts.TryAdd(formula, spelled[name]);
    }

    /// <exception cref="ModelException">The model has what the format lacks.</exception>
    public static string Write(Model model) => new OdeWriter(model).Write();

    /// <summary>The names as the format allows them, all different.</summary>
    public static string[] Spellings(IReadOnlyList<string> names)
    {
        HashSet<string> used = [.. names];
        string Allowed(string name)
        {
            string spelling = string.Concat(name.Take(ReaderLimits.NameLength / 2).Select(c => Identifiers.IsPart(c) ? c : '_')).TrimEnd('_');
            spelling = spelling is [var first, ..] && Identifiers.IsStart(first) ? spelling : "_" + spelling;
            while (Identifiers.Reservation(spelling) is not null || !used.Add(spelling))
                spelling += "_";
            return spelling;
        }

        return [.. names.Select(name => Identifiers.Objection(name) is null ? name : Allowed(name))];
    }

    private static string Limit(double value) => double.IsFinite(value) ? Number(value) : "";

    private static string Value(double value) => double.IsFinite(value) ? Number(value)
        : double.IsNaN(value) ? "sqrt(-1)"
        : value > 0 ? "exp(1000)" : "-exp(1000)";

    /// <summary>A formula that rises through zero as an event's trigger becomes true.</summary>
    private static Expression Condition(ModelEvent each) => each.Trigger.Operation is Operation.Less or Operation.LessOrEqual
        ? each.Trigger.B! - each.Trigger.A!
        : Expression.Select(each.Trigger, 1, -1);

    private string Write()
    {
        RefuseUnwritable();
        WriteSettings();
        if (model.Parameters.Count > 0)
            lines.Add(List("par", model.Parameters));

        string[] formulas = Print([.. model.Rates, .. model.OutputFormulas], Define, Notation, own: Name);
        lines.AddRange(model.States.Keys.Zip(formulas, (state, formula) => $"{spelled[state]}{(model.IsMap ? "(t+1)" : "'")}={formula}"));
        lines.AddRange(model.Outputs.Zip(formulas[model.States.Count..], (name, formula) => $"aux {name}={formula}"));
        foreach (var each in model.Events)
        {
            string[] texts = Print([Condition(each), .. each.Assignments.Select(to => to.Value * to.Factor)], Define, Notation);
            lines.Add($"global 1 {{{texts[0]}}} {{{string.Join(';', each.Assignments.Zip(texts[1..], (to, text) => $"{spelled[to.State.Name]}={text}"))}}}");
        }

        return string.Join('\n', [.. lines, List("init", model.States), "done\n"]);
    }

    private void RefuseUnwritable()
    {
        if (model.States.Count == 0)
            throw new ModelException("An .ode file needs a differential equation, and the model has none.");

        foreach (var each in model.Events)
        {
            bool SeesEarlier(EventAssignment to, int k) => Graph.Sort([to.Value, to.Factor]).Intersect(each.Assignments[..k].Select(other => other.State)).Any();
            string? lack = (each.Delay ?? each.Priority) is not null ? "a delay or a priority"
                : !each.HeldBeforeStart && HoldsAtStart(each) ? "a trigger at time 0"
                : each.Assignments.Where(SeesEarlier).Any() || model.Diluted.Any(species => !IsSteady(species.Volume)) ? "assignments that depend on each other"
                : null;
            if (lack is not null)
                throw new ModelException($"The event {each.Name} has {lack}, which an .ode file cannot express.");
        }
    }

    private bool IsSteady(Expression formula) => !Graph.Sort([formula]).Intersect(model.StateSymbols).Any();

    private bool HoldsAtStart(ModelEvent each) =>
        new Evaluator([.. model.StateSymbols, .. model.ParameterSymbols, model.TimeSymbol], [each.Trigger])
            .Evaluate([.. model.States.Values, .. model.Parameters.Values, 0])[0] != 0;

    private void WriteSettings()
    {
        foreach (var (word, range) in model.Vary.Select(range => ("vary", range)).Concat(model.Box.Select(range => ("box", range))))
            lines.Add($"#@ {word} {spelled[range.Name]}={Limit(range.Low)}:{Limit(range.High)}");
        if (model.Nonnegative)
            lines.Add("#@ nonnegative");
        foreach (var (name, label) in model.Labels.Where(each => model.Quantities.Contains(each.Key)))
        {
            string own = model.Outputs.Contains(name) ? name : spelled.GetValueOrDefault(name, name);
            lines.Add($"#@ label {own}={string.Concat(label.Select(c => char.IsControl(c) ? ' ' : c)).TrimEnd('\\', '.', ' ')}");
        }

        if (model.ForcingPeriod is { } period)
            lines.Add($"#@ period {Print([period], Define, Notation)[0]}");
        lines.AddRange(model.Folded.Select(angle => $"@ fold={spelled[angle.Key]},tor_per={Number(angle.Value)}"));
        if (model.Time is { } total)
            lines.Add($"@ total={Number(total)}");
        if (model.Step is { } step)
            lines.Add($"@ dt={Number(step)}");
    }

    private Phrase Notation(Expression node, Phrase[] operands) => node switch
    {
        { Operation: Operation.Symbol } when node != model.TimeSymbol => new(spelled[node.Name], Precedence.Atom),
        { IsConstant: true } when !double.IsFinite(node.Value) => new(Value(node.Value), Precedence.Sum),
        _ => OdeNotation.Write(node, operands),
    };

    private string? Name(Expression node, string formula)
    {
        if (parts.TryGetValue(node, out string? name))
            lines.Add($"{name}={formula}");
        return name;
    }

    private string Define(string formula)
    {
        string name;
        do
            name = $"w{++quantities}";
        while (taken.Contains(name));
        lines.Add($"{name}={formula}");
        return name;
    }

    // A parameter that has no value is one that nothing uses.
    private string List(string keyword, NamedValues values)
    {
        static string Entry(double value) => double.IsFinite(value) ? Number(value) : value > 0 ? "inf" : value < 0 ? "-inf" : "0";
        return $"{keyword} {string.Join(", ", values.Select(item => $"{spelled[item.Key]}={Entry(item.Value)}"))}";
    }
}
