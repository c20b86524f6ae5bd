using Continuation.Expressions;

namespace Continuation.Models.Sbml;

/// <summary>Writes out symbols that stand for formulas, which may use each other in any order but not in a circle.</summary>
/// <param name="definition">The formula of a symbol, or null if it stands for itself.</param>
/// <param name="circular">The error for a symbol that depends on itself.</param>
internal sealed class Expansion(Func<Expression, Expression?> definition, Func<Expression, ModelException> circular)
{
    private readonly Dictionary<Expression, Expression> images = [];
    private readonly Dictionary<Expression, Expression?> formulas = [];

    /// <summary>The formula with every symbol written out. It needs no recursion, so a chain of rules may have any length.</summary>
    public Expression Of(Expression root)
    {
        Stack<Expression> path = new([root]);
        HashSet<Expression> open = [];
        while (path.TryPeek(out var node))
        {
            var formula = node.Operation == Operation.Symbol ? FormulaOf(node) : null;
            if ((Pending(formula) ?? Pending(node.A) ?? Pending(node.B) ?? Pending(node.C)) is { } next)
            {
                if (next.Operation == Operation.Symbol && !open.Add(next))
                    throw circular(next);
                path.Push(next);
                continue;
            }

            images.TryAdd(path.Pop(), formula is null ? Rebuilt(node) : images[formula]);
        }

        return images[root];
    }

    private Expression? FormulaOf(Expression symbol)
    {
        if (!formulas.TryGetValue(symbol, out var formula))
            formulas[symbol] = formula = definition(symbol);
        return formula;
    }

    private Expression? Pending(Expression? node) => node is null || images.ContainsKey(node) ? null : node;

    private Expression Rebuilt(Expression node) => node.A is null
        ? node
        : Expression.Apply(node.Operation, images[node.A], node.B is null ? null : images[node.B], node.C is null ? null : images[node.C]);
}
