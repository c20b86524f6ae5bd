using Continuation.Expressions.Evaluation;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Problems;

/// <summary>The outputs that must not be negative, such as a species that is a total less the others.</summary>
internal sealed class RuledAmounts
{
    // An amount may be below zero by this share of its terms, through rounding alone.
    private const double Slack = 1e-13;

    private readonly Evaluator amounts;
    private readonly Reduction reduction;
    private readonly double[] scale;
    private readonly int count;

    /// <param name="formulas">In the user's states, the active parameters and time, which is taken to be 0.</param>
    /// <param name="variables">Those.</param>
    /// <param name="reduction">From z to the user's states.</param>
    /// <param name="scale">The natural size of each variable but time.</param>
    public RuledAmounts(Expression[] formulas, Expression[] variables, Reduction reduction, double[] scale) =>
        (amounts, this.reduction, this.scale, count) = (new(variables, formulas), reduction, [.. scale, 0], formulas.Length);

    public bool Allow(ReadOnlySpan<double> z) => !(Margin(z) < -Slack);

    /// <summary>The least of them at z, as a share of its terms.</summary>
    public double Margin(ReadOnlySpan<double> z)
    {
        double[] point = [.. reduction.State(z), .. z[reduction.Kept.Length..], 0], sizes = new double[count];
        amounts.TermSizes(point, Vectors.Of(point.Length, i => Math.Max(Math.Abs(point[i]), scale[i])), sizes);
        return amounts.Evaluate(point).Zip(sizes, (amount, size) => amount / size).Where(double.IsFinite).DefaultIfEmpty(1).Min();
    }
}
