using Continuation.Expressions;
using Continuation.Expressions.Printing;

namespace Continuation.Checks;

/// <summary>Writes a model's formulas in one notation, and collects the parts that it gives a name.</summary>
internal sealed class FormulaWriter(Model model, Notation notation)
{
    // Shared parts longer than this get a name. LaTeX takes about so many times the characters for the same formula.
    private const int LongestRepeated = 40, LatexFactor = 3;

    private readonly bool latex = notation == Notation.Latex;
    private readonly string prefix = UnusedPrefix(model);

    /// <summary>The named parts of all that has been written, each after those that it uses.</summary>
    public List<Formula> Definitions { get; } = [];

    public List<Formula> Equations()
    {
        string Left(int i) => model.IsMap ? Next(i) : latex ? $@"\frac{{d{State(i)}}}{{dt}}" : $"{State(i)}'";
        return [.. Print(model.Rates).Select((rate, i) => new Formula(Left(i), rate))];
    }

    public List<Formula> Outputs() =>
        [.. model.Outputs.Zip(Print(model.OutputFormulas), (name, formula) => new Formula(Name(name), formula))];

    public IEnumerable<Formula> Events() => model.Events.Select(each =>
    {
        string[] texts = Print([each.Trigger, each.Delay ?? 0, .. each.Assignments.Select(to => to.Value * to.Factor)]);
        var assignments = each.Assignments.Zip(texts[2..], (to, text) => $"{Name(to.State.Name)} {(latex ? @"\gets" : ":=")} {text}");
        string delay = each.Delay is null ? "" : $", {(latex ? @"\text{ after }" : "after")} {texts[1]}";
        return new Formula(texts[0] + delay, string.Join("; ", assignments));
    });

    /// <summary>Printed apart from the equations, which share so much with it that little would be left of them.</summary>
    public List<Formula> Jacobian(List<Partial> entries)
    {
        string Row(int i) => model.IsMap ? Next(i) : latex ? $@"\dot{{{State(i)}}}" : $"{State(i)}'";
        string Left(Partial entry) => latex
            ? $@"\frac{{\partial {Row(entry.Row)}}}{{\partial {State(entry.Column)}}}"
            : $"d{Row(entry.Row)}/d{State(entry.Column)}";
        string[] slopes = Print(Graph.Rewrite(entries.ConvertAll(entry => entry.Slope), Tidy));
        return [.. entries.Zip(slopes, (entry, slope) => new Formula(Left(entry), slope))];
    }

    /// <summary>Σ weightᵢ·stateᵢ = level.</summary>
    public Formula Total(double[] weights, double level)
    {
        var sum = Expression.Zero;
        foreach (var (weight, state) in weights.Zip(model.StateSymbols))
            sum = weight < 0 ? sum - Math.Abs(weight) * state : sum + weight * state;
        return new(Print([sum])[0], Print([level])[0]);
    }

    /// <summary>w, or ww and so on, such that no state or parameter can be mistaken for it with a number.</summary>
    private static string UnusedPrefix(Model model)
    {
        string[] names = [.. model.States.Keys, .. model.Parameters.Keys];
        string prefix = "w";
        while (names.Any(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) && name.Length > prefix.Length))
            prefix += "w";
        return prefix;
    }

    /// <summary>
    /// Turns products with a reciprocal back into fractions, and moves minus signs outwards, as people write them.
    /// </summary>
    private static Expression Tidy(Expression node) => node switch
    {
        { Operation: Operation.Multiply or Operation.Divide, A: { Operation: Operation.Negate } a } =>
            -Tidy(Expression.Apply(node.Operation, a.A!, node.B)),
        { Operation: Operation.Multiply, B: { Operation: Operation.Negate } b } => -Tidy(node.A! * b.A!),
        { Operation: Operation.Multiply, B: { Operation: Operation.Divide, A.Value: 1 } b } => node.A! / b.B!,
        { Operation: Operation.Multiply, A: { Operation: Operation.Divide, A.Value: 1 } a } => node.B! / a.B!,
        _ => node,
    };

    private string Name(string name) => latex ? LatexNotation.Symbol(name) : name;

    private string State(int index) => Name(model.States.Keys[index]);

    private string Next(int index) => $"{State(index)}(t+1)";

    private string[] Print(Expression[] roots) => latex
        ? Printer.Print(roots, Define, LatexNotation.Write, LatexFactor * LongestRepeated)
        : Printer.Print(roots, Define, OdeNotation.Write, LongestRepeated);

    private string Define(string formula)
    {
        string name = Name($"{prefix}{Definitions.Count + 1}");
        Definitions.Add(new(name, formula));
        return name;
    }
}
