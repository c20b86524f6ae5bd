using System.Globalization;

namespace Continuation.Expressions.Printing;

/// <summary>How tightly a formula holds together, loosest first.</summary>
internal enum Precedence
{
    Sum,
    Product,
    Power,
    Atom,
}

/// <summary>A formula as text.</summary>
internal sealed record Phrase(string Text, Precedence Precedence);

/// <summary>
/// Writes expressions as formulas. A part that is long, or shared and not short, is written once under a name, so the text
/// grows in step with the graph.
/// </summary>
internal static class Printer
{
    // Each pair of brackets takes at least three characters, so this also keeps nesting within what the reader accepts.
    private const int LongestPart = 200;

    // A part may be longer by the shared parts that are written out in it, one for each operand.
    private const int MostOperands = 3;

    /// <summary>The formula of each root.</summary>
    /// <param name="roots">What to write.</param>
    /// <param name="define">Takes the formula of a part, before any formula that uses it, and returns a name for it.</param>
    /// <param name="notation">Writes a node, given its operands. Default: <see cref="OdeNotation"/>.</param>
    /// <param name="longestRepeated">A shared part up to this long is written out at each use.</param>
    /// <param name="own">Is offered each part with its formula first, and returns its name if it has one.</param>
    public static string[] Print(
        IReadOnlyList<Expression> roots, Func<string, string> define,
        Func<Expression, Phrase[], Phrase>? notation = null, int longestRepeated = 0,
        Func<Expression, string, string?>? own = null)
    {
        var nodes = Graph.Sort(roots);
        var uses = CountUses(roots, nodes);
        Dictionary<Expression, Phrase> parts = [];
        foreach (var node in nodes.Where(uses.ContainsKey))
        {
            var part = (notation ?? OdeNotation.Write)(node, [.. Operands(node).Select(operand => parts[operand])]);
            int longest = uses[node] > 1 ? longestRepeated : LongestPart + MostOperands * longestRepeated;
            bool named = node.A is not null && part.Text.Length > longest;
            string? name = own?.Invoke(node, part.Text) ?? (named ? define(part.Text) : null);
            parts[node] = name is null ? part : new(name, Precedence.Atom);
        }

        return [.. roots.Select(root => parts[root].Text)];
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>"min" or "max" if a choice is one of them. Its comparison is then not among its operands.</summary>
    public static string? Extremum(Expression node)
    {
        if (node is not { Operation: Operation.Select, A: { Operation: Operation.Less } test })
            return null;
        if (test.A == node.B && test.B == node.C)
            return "min";
        return test.A == node.C && test.B == node.B ? "max" : null;
    }

    private static Dictionary<Expression, int> CountUses(IReadOnlyList<Expression> roots, List<Expression> nodes)
    {
        Dictionary<Expression, int> uses = [];
        foreach (var root in roots)
            uses[root] = uses.GetValueOrDefault(root) + 1;
        foreach (var node in Enumerable.Reverse(nodes).Where(uses.ContainsKey))
        {
            foreach (var operand in Operands(node))
                uses[operand] = uses.GetValueOrDefault(operand) + 1;
        }

        return uses;
    }

    private static Expression[] Operands(Expression node) => node switch
    {
        { A: null } => [],
        { B: null } => [node.A],
        { C: null } => [node.A, node.B],
        _ => Extremum(node) is null ? [node.A, node.B, node.C] : [node.C, node.B],
    };
}
