using System.Globalization;

namespace Continuation;

/// <summary>
/// Writes expressions as <c>.ode</c> formulas that round exactly as the expressions do. A part that is shared or long is
/// written once, under a name, so the text grows in step with the graph.
/// </summary>
internal static class Printer
{
    // Each pair of brackets takes at least three characters, so this also keeps nesting within what the reader accepts.
    private const int LongestPart = 200;

    private enum Precedence
    {
        Sum,
        Product,
        Power,
        Atom,
    }

    /// <summary>The formula of each root.</summary>
    /// <param name="roots">What to write.</param>
    /// <param name="define">Takes the formula of a part, before any formula that uses it, and returns a name for it.</param>
    public static string[] Print(IReadOnlyList<Expression> roots, Func<string, string> define)
    {
        var nodes = Graph.Sort(roots);
        var uses = CountUses(roots, nodes);
        Dictionary<Expression, Part> parts = [];
        foreach (var node in nodes.Where(uses.ContainsKey))
        {
            var part = Write(node, [.. Operands(node).Select(operand => parts[operand])]);
            bool named = node.A is not null && (uses[node] > 1 || part.Text.Length > LongestPart);
            parts[node] = named ? new(define(part.Text), Precedence.Atom) : part;
        }

        return [.. roots.Select(root => parts[root].Text)];
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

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

    // The comparison inside min and max is not written.
    private static Expression[] Operands(Expression node) => node switch
    {
        { A: null } => [],
        { B: null } => [node.A],
        { C: null } => [node.A, node.B],
        _ => [node.C, node.B],
    };

    private static Part Write(Expression node, Part[] x) => node.Operation switch
    {
        Operation.Constant => new(Number(node.Value), node.Value < 0 ? Precedence.Sum : Precedence.Atom),
        Operation.Symbol => new(node.Name, Precedence.Atom),
        Operation.Add => Infix(x, '+', Precedence.Sum),
        Operation.Subtract => Infix(x, '-', Precedence.Sum),
        Operation.Multiply => Infix(x, '*', Precedence.Product),
        Operation.Divide => Infix(x, '/', Precedence.Product),
        Operation.Power => new($"{x[0].Within(Precedence.Atom)}^{x[1].Within(Precedence.Atom)}", Precedence.Power),

        // XPPAUT takes a minus sign only at the start of a formula or a bracket.
        Operation.Negate => new($"-{x[0].Within(Precedence.Power)}", Precedence.Sum),
        Operation.Select when Compares(node.A!, node.B, node.C) => Call("min", x),
        Operation.Select when Compares(node.A!, node.C, node.B) => Call("max", x),
        Operation.LessOrEqual when node.A!.IsZero => Call("heav", x[1..]),
        Operation.Floor => Call("flr", x),
        >= Operation.Sqrt and <= Operation.Sign => Call(node.Operation.ToString().ToLowerInvariant(), x),
        _ => throw new NotSupportedException($"The .ode format has no formula for {node.Operation}."),
    };

    private static bool Compares(Expression test, Expression? less, Expression? greater) =>
        test.Operation == Operation.Less && test.A == less && test.B == greater;

    private static Part Infix(Part[] x, char sign, Precedence level) =>
        new($"{x[0].Within(level)}{sign}{x[1].Within(level + 1)}", level);

    private static Part Call(string function, Part[] x) =>
        new($"{function}({string.Join(',', x.Select(part => part.Text))})", Precedence.Atom);

    private sealed record Part(string Text, Precedence Precedence)
    {
        public string Within(Precedence least) => Precedence < least ? $"({Text})" : Text;
    }
}
