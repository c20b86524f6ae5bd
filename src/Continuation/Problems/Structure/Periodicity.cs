using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.Expressions.Rewriting;
using Continuation.LinearAlgebra;

namespace Continuation.Problems.Structure;

/// <summary>A formula in the active parameters, with its value at each of some samples of them.</summary>
internal sealed record Sampled(Expression Formula, double[] Values)
{
    public static Sampled operator +(Sampled a, Sampled b) =>
        new(a.Formula + b.Formula, [.. a.Values.Zip(b.Values, (x, y) => x + y)]);

    public static Sampled operator *(Sampled a, Sampled b) =>
        new(a.Formula * b.Formula, [.. a.Values.Zip(b.Values, (x, y) => x * y)]);

    public static Sampled operator *(double factor, Sampled a) =>
        new(factor * a.Formula, Array.ConvertAll(a.Values, x => factor * x));
}

/// <summary>
/// Whether formulas repeat as some of their symbols move along a line, read from the graph. Each node is a periodic function plus
/// a steady drift. A sine turns a drift into a frequency, a floor has both, and in mod(t, T) two drifts cancel.
/// </summary>
internal sealed class Periodicity
{
    // Drifts cancel, and a ratio of frequencies is a fraction, to this share.
    private const double Rounding = 1e-11;

    // The common period of several frequencies is at most so many times that of the lowest.
    private const int LongestCommon = 64;

    private readonly Expression[] parameters;
    private readonly double[][] samples;
    private readonly List<Expression> nodes;

    /// <param name="roots">The formulas.</param>
    /// <param name="parameters">The symbols of the active parameters.</param>
    /// <param name="ranges">Their ranges.</param>
    public Periodicity(Expression[] roots, Expression[] parameters, IReadOnlyList<Bounds> ranges)
    {
        (this.parameters, samples) = (parameters, Samples(ranges));
        Roots = Remainders.Floored(roots, divisor => Steady(divisor)?.Values.All(value => value > 0) == true);
        nodes = Graph.Sort(Roots);
    }

    /// <summary>The same formulas, with their remainders in the simplest form.</summary>
    public Expression[] Roots { get; }

    /// <summary>Values of the parameters: a generic one, and then the corners of their ranges.</summary>
    public static double[][] Samples(IReadOnlyList<Bounds> ranges)
    {
        // A sweep may have many axes, and the corners of the first few tell enough.
        const int MostCorners = 16;
        double[] At(Func<int, double> share) =>
            Vectors.Of(ranges.Count, j => double.Lerp(ranges[j].Low, ranges[j].High, share(j)));
        int corners = (int)Math.Min(Math.Pow(2, ranges.Count), MostCorners);
        return [At(Vectors.Arbitrary), .. Vectors.Of(corners, corner => At(j => corner >> j & 1))];
    }

    public static bool Repeats(Expression node) =>
        node.Operation is Operation.Sin or Operation.Cos or Operation.Tan or Operation.Floor;

    /// <summary>
    /// The highest frequency of which all are whole multiples, or null if their ratios are no fixed, simple fractions.
    /// </summary>
    public static Sampled? Fundamental(List<Sampled> frequencies)
    {
        var lowest = frequencies.MinBy(each => Math.Abs(each.Values[0]))!;
        bool IsMultiple(Sampled frequency, int turns)
        {
            double whole = Math.Round(turns * frequency.Values[0] / lowest.Values[0]);
            return frequency.Values.Zip(lowest.Values, (f, g) =>
                Math.Abs(turns * f - whole * g) <= Rounding * Math.Abs(turns * f))
                .All(agrees => agrees);
        }

        int common =
            Enumerable.Range(1, LongestCommon).FirstOrDefault(turns => frequencies.TrueForAll(each => IsMultiple(each, turns)));
        return common == 0 ? null : Math.Sign(lowest.Values[0]) / (double)common * lowest;
    }

    /// <summary>A formula with its values, if it depends on the parameters alone.</summary>
    public Sampled? Steady(Expression formula)
    {
        if (formula.IsConstant)
            return new(formula, Array.ConvertAll(samples, _ => formula.Value));
        if (Graph.Sort([formula]).Exists(node => node.Operation == Operation.Symbol && !parameters.Contains(node)))
            return null;
        Evaluator evaluator = new(parameters, [formula]);
        return new(formula, Array.ConvertAll(samples, sample => evaluator.Evaluate(sample)[0]));
    }

    /// <summary>Every frequency in the formulas while symbols move at these speeds. Null if a formula does not repeat.</summary>
    public List<Sampled>? Frequencies(IEnumerable<(Expression Symbol, double Speed)> direction)
    {
        var drifts = direction.ToDictionary(each => each.Symbol, each => Steady(each.Speed)!);
        var none = Steady(0)!;
        List<Sampled> frequencies = [];
        Sampled Drift(Expression? node) => node is not null && drifts.TryGetValue(node, out var drift) ? drift : none;
        foreach (var node in nodes)
        {
            Sampled a = Drift(node.A), b = Drift(node.B), c = Drift(node.C);
            if (ReferenceEquals(a, none) && ReferenceEquals(b, none) && ReferenceEquals(c, none))
                continue;
            if (Repeats(node))
            {
                frequencies.Add(
                    1 / (node.Operation == Operation.Floor ? 1 : node.Operation == Operation.Tan ? Math.PI : Math.Tau) * a);
            }

            if (Combine(node, a, b, c, none) is not { } drift)
                return null;
            if (drift.Values.Any(value => value != 0))
                drifts[node] = drift;
        }

        return Roots.Any(drifts.ContainsKey) ? null : frequencies;
    }

    private static bool Cancel(Sampled a, Sampled b) =>
        a.Values.Zip(b.Values).All(pair => Math.Abs(pair.First + pair.Second) <= Rounding * Math.Abs(pair.First));

    /// <summary>The drift of a node, given those of its operands. Null if it is no periodic function plus a drift.</summary>
    private Sampled? Combine(Expression node, Sampled a, Sampled b, Sampled c, Sampled none)
    {
        bool IsNone(Sampled drift) => ReferenceEquals(drift, none);
        Sampled? Scaled(Sampled drift, Expression factor) => Steady(factor) is { } steady ? drift * steady : null;
        return node.Operation switch
        {
            Operation.Add => Cancel(a, b) ? none : a + b,
            Operation.Subtract => Cancel(a, -1 * b) ? none : a + -1 * b,
            Operation.Negate => -1 * a,
            Operation.Floor or Operation.Steep => a,
            Operation.Sin or Operation.Cos or Operation.Tan => none,
            Operation.Multiply => IsNone(b) ? Scaled(a, node.B!) : Scaled(b, node.A!),
            Operation.Divide when IsNone(b) => Scaled(a, 1 / node.B!),
            Operation.Less or Operation.LessOrEqual or Operation.Equal when Cancel(a, -1 * b) => none,
            Operation.Select when IsNone(a) && Cancel(b, -1 * c) => b,
            _ => null,
        };
    }
}
