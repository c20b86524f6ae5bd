using Continuation.Expressions;
using Continuation.LinearAlgebra;

namespace Continuation.Integration;

/// <summary>
/// The equations that measure the largest Lyapunov exponent along a trajectory: the method of Benettin et al. (1980), with the
/// tangent normalised continuously.
/// </summary>
internal static class Lyapunov
{
    /// <summary>
    /// A tangent vector v and the logarithm of its growth, as further states. In scaled states, v′ = Jv − g v keeps the length of
    /// v, and the mean of g = ⟨v, Jv⟩/⟨v, v⟩ is the exponent.
    /// </summary>
    /// <param name="states">The states.</param>
    /// <param name="rates">Their rates.</param>
    /// <param name="scale">The unit of each, which may depend on the states.</param>
    public static (Expression[] States, Expression[] Rates) Equations(Expression[] states, Expression[] rates, Expression[] scale)
    {
        int n = states.Length;
        var v = Expression.Symbols("v", n);
        var image = Derivatives.Along(rates, states, Vectors.Of(n, i => scale[i] * v[i]));
        var stretching = Derivatives.Along(scale, states, rates);
        image = Vectors.Of(n, i => (image[i] - stretching[i] * v[i]) * (1 / scale[i]));
        Expression Dot(Expression[] other) => v.Zip(other, (a, b) => a * b).Aggregate((sum, term) => sum + term);
        var growth = Dot(image) / Dot(v);
        return ([.. v, Expression.Symbol("growth")], [.. Vectors.Of(n, i => image[i] - growth * v[i]), growth]);
    }

    /// <summary>The same for a map, with next values in place of rates: v ↦ Jv/|Jv|, and the logarithm gains log |Jv|.</summary>
    public static (Expression[] States, Expression[] Next) OfMap(Expression[] states, Expression[] next, double[] scale)
    {
        var v = Expression.Symbols("v", states.Length);
        var image = Derivatives.Along(next, states, Vectors.Of(v.Length, i => scale[i] * v[i]));
        image = Vectors.Of(v.Length, i => image[i] * (1 / scale[i]));

        // At a critical point the tangent vanishes. A trace of the first one is added, from which it can grow again.
        double[] first = Start(v.Length);
        image = Vectors.Of(v.Length, i => image[i] + Vectors.Tiny * first[i]);
        Expression length = Expression.Sqrt(image.Aggregate(Expression.Zero, (sum, entry) => sum + entry * entry)), log =
            Expression.Symbol("growth");
        return ([.. v, log], [.. image.Select(entry => entry * (1 / length)), log + Expression.Log(length)]);
    }

    /// <summary>Their initial values. No symmetry of a model should keep the tangent out of its fastest direction.</summary>
    public static double[] Start(int n)
    {
        double[] generic = Vectors.Of(n, Vectors.Generic);
        Vectors.Scale(generic, 1 / Vectors.Norm(generic));
        return [.. generic, 0];
    }
}
