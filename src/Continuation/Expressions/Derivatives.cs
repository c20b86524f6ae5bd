using static Continuation.Expression;

namespace Continuation;

/// <summary>Exact derivatives, as expressions. Higher ones come from differentiating again.</summary>
internal static class Derivatives
{
    /// <summary>The directional derivative Σⱼ ∂root/∂variablesⱼ · directionⱼ of each root.</summary>
    public static Expression[] Along(
        IReadOnlyList<Expression> roots, IReadOnlyList<Expression> variables, IReadOnlyList<Expression> direction)
    {
        Dictionary<Expression, Expression> slope = [];
        for (int j = 0; j < variables.Count; j++)
            slope[variables[j]] = direction[j];
        foreach (var node in Graph.Sort(roots))
        {
            if (node.A is not null)
                slope[node] = ChainRule(node, Slope(node.A), Slope(node.B), Slope(node.C));
        }

        return [.. roots.Select(Slope)];

        Expression Slope(Expression? node) => node is not null && slope.TryGetValue(node, out var known) ? known : Zero;
    }

    /// <summary>∂rootᵢ/∂variableⱼ, row by row.</summary>
    public static Expression[] Jacobian(IReadOnlyList<Expression> roots, IReadOnlyList<Expression> variables)
    {
        var jacobian = new Expression[roots.Count * variables.Count];
        var nodes = Graph.Sort(roots);
        Dictionary<Expression, Expression> slope = [];
        for (int j = 0; j < variables.Count; j++)
        {
            slope.Clear();
            slope[variables[j]] = One;
            foreach (var node in nodes)
            {
                if (node.A is not null && ChainRule(node, Slope(node.A), Slope(node.B), Slope(node.C)) is { IsZero: false } d)
                    slope[node] = d;
            }

            for (int i = 0; i < roots.Count; i++)
                jacobian[i * variables.Count + j] = Slope(roots[i]);
        }

        return jacobian;

        Expression Slope(Expression? node) => node is not null && slope.TryGetValue(node, out var known) ? known : Zero;
    }

    private static Expression ChainRule(Expression f, Expression da, Expression db, Expression dc)
    {
        if (da.IsZero && db.IsZero && dc.IsZero)
            return Zero;
        Expression a = f.A!, b = f.B!;
        return f.Operation switch
        {
            Operation.Add => da + db,
            Operation.Subtract => da - db,
            Operation.Multiply => da * b + a * db,

            // One reciprocal serves every derivative of a quotient.
            Operation.Divide => (da - f * db) * (1 / b),
            Operation.Negate => -da,

            // aᵇ log a tends to 0 with a.
            Operation.Power => b * Pow(a, b - 1) * da + Select(a, f * Log(a), Zero) * db,
            Operation.Sqrt => 0.5 / f * da,
            Operation.Exp => f * da,
            Operation.Log => 1 / a * da,
            Operation.Sin => Cos(a) * da,
            Operation.Cos => -Sin(a) * da,
            Operation.Tan => (1 + f * f) * da,
            Operation.Sinh => Cosh(a) * da,
            Operation.Cosh => Sinh(a) * da,
            Operation.Tanh => (1 - f * f) * da,
            Operation.Asin => 1 / Sqrt(1 - a * a) * da,
            Operation.Acos => -1 / Sqrt(1 - a * a) * da,
            Operation.Atan => 1 / (1 + a * a) * da,
            Operation.Atan2 => (b * da - a * db) * (1 / (a * a + b * b)),
            Operation.Erf or Operation.Erfc => (f.Operation == Operation.Erf ? 2 : -2) / Math.Sqrt(Math.PI) * Exp(-(a * a)) * da,
            Operation.BesselJ or Operation.BesselY => 0.5 * (Apply(f.Operation, a, b - 1) - Apply(f.Operation, a, b + 1)) * da,
            Operation.Abs => Apply(Operation.Sign, a) * da,
            Operation.Sign or Operation.Floor or Operation.Less or Operation.LessOrEqual or Operation.Equal => Zero,
            Operation.Select => Select(a, db, dc),
            Operation.Exprel or Operation.Sinc or Operation.LogGamma => Apply(f.Operation, a, b + 1) * da,
            _ => throw new ArgumentOutOfRangeException(nameof(f)),
        };
    }
}
