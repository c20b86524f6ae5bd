namespace Continuation.Expressions.Rewriting;

/// <summary>Recognises mod(a, b) in the graph, where it is spelled out.</summary>
internal static class Remainders
{
    /// <summary>
    /// Writes each remainder of a positive divisor as a − b·floor(a/b), which has one switch and holds for any a.
    /// </summary>
    public static Expression[] Floored(Expression[] roots, Predicate<Expression> isPositive) => Graph.Rewrite(
        roots, node =>
            OfAnyDivisor(node) is var (a, b) && isPositive(b) ? a - b * Expression.Apply(Operation.Floor, a / b) : node);

    /// <summary>The a and b of a − b·floor(a/b), for a constant b.</summary>
    public static (Expression Dividend, double Divisor)? OfConstant(Expression node) => node switch
    {
        { Operation: Operation.Subtract, B: { Operation: Operation.Floor } floor } when floor.A == node.A => (node.A!, 1),
        {
            Operation: Operation.Subtract,
            B:
            {
                Operation: Operation.Multiply, A.IsConstant: true,
                B: { Operation: Operation.Floor, A: { Operation: Operation.Divide } ratio }
            },
        } when ratio.A == node.A && ratio.B!.IsConstant && ratio.B.Value == node.B.A.Value => (node.A!, ratio.B.Value),
        _ => null,
    };

    /// <summary>
    /// The a and b of the form that the reader gives any other: r = a − b·truncate(a/b), plus b where r is negative.
    /// </summary>
    private static (Expression Dividend, Expression Divisor)? OfAnyDivisor(Expression node)
    {
        if (node is not
            {
                Operation: Operation.Select, A.Operation: Operation.Less, B.Operation: Operation.Add,
                C.Operation: Operation.Subtract
            }
            || node.A.A != node.C || node.B.A != node.C)
        {
            return null;
        }

        Expression divisor = node.B.B!, multiple = node.C.B!;
        var truncated = multiple.A == divisor ? multiple.B : multiple;
        return truncated is { Operation: Operation.Multiply, A.Operation: Operation.Sign, B.Operation: Operation.Floor }
            ? (node.C.A!, divisor)
            : null;
    }
}
