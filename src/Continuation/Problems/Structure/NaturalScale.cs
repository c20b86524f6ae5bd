using Continuation.Expressions;
using Continuation.LinearAlgebra;

namespace Continuation.Problems.Structure;

/// <summary>
/// The size at which each variable matters, read from the equations by dimensional analysis: terms that are added are
/// of a size, and the argument of exp or tanh is near 1. In logarithms these are linear conditions, which are fitted.
/// A change of units changes the answer by the same factor, so nothing that is built on it depends on units.
/// </summary>
internal static class NaturalScale
{
    // Rates differ between equations by design, so that they are alike counts for little. Size 1 only breaks ties.
    private const double RateWeight = 1e-2, DefaultWeight = 1e-6;

    // A variable whose exponent has been averaged below this is dropped, which keeps long sums cheap.
    private const double SmallestExponent = 1.0 / 256;

    // Sizes that are a million times apart may come of a constant that is meant to switch a term off, or to saturate it.
    private const double GrossLog = 6 * 2.302585092994046;

    // Which term of a sum leads depends on the sizes, so the second fit is repeated this often. Beyond the size of full matrices, a rough fit does.
    private const int Rounds = 4, RoughRounds = 1;

    // The least-squares problem is solved this often, each time with weights from the misfits of the time before.
    private const int Reweightings = 5, RoughReweightings = 2;

    // Sizes stay between exp(±this), so that a product of three is still a number.
    private const double LargestLog = 200;

    /// <param name="variables">The states, then the active parameters.</param>
    /// <param name="rates">The equations.</param>
    /// <param name="typical">A value of each variable, or 0 where none is known.</param>
    public static double[] Of(Expression[] variables, Expression[] rates, double[] typical)
    {
        double[] logs = Fit(variables, rates, typical, null);
        double[] known = [.. typical.Where(value => value != 0).Select(value => Math.Log(Math.Abs(value)))];
        double[] all = [.. logs[..^1], .. known];
        if (all.Max() - all.Min() > GrossLog)
        {
            double[] second = FitLeadingTerms(variables, rates, typical, known.DefaultIfEmpty().Average());

            // A size far above the initial value may be that of a seed that grows, unless nothing else comes near it.
            double largest = known.Append(0).Max();
            bool IsTooSmall(int i) => second[i] - logs[i] > GrossLog;
            bool IsTooLarge(int i) => logs[i] - Math.Max(second[i], largest) > GrossLog;
            if (Enumerable.Range(0, variables.Length).Any(i => IsTooSmall(i) || IsTooLarge(i)))
                logs = second;
        }

        return Vectors.Of(variables.Length, i => Math.Exp(Math.Clamp(logs[i], -LargestLog, LargestLog)));
    }

    /// <summary>The second fit. It starts from the typical values, and from <paramref name="usualLog"/> without one.</summary>
    private static double[] FitLeadingTerms(Expression[] variables, Expression[] rates, double[] typical, double usualLog)
    {
        double[] logs = [.. typical.Select(value => value == 0 ? usualLog : Math.Log(Math.Abs(value))), 0];
        for (int round = 0; round < (variables.Length > SizeLimits.MostDense ? RoughRounds : Rounds); round++)
            logs = Fit(variables, rates, typical, logs);
        return logs;
    }

    /// <summary>
    /// The logarithms of the variables' sizes, and of the time scale. With a <paramref name="guess"/> at them it is the
    /// second fit, in which a sum is as large as its leading term, and the other may be far smaller.
    /// </summary>
    private static double[] Fit(Expression[] variables, Expression[] rates, double[] typical, double[]? guess)
    {
        var nodes = Graph.Sort(rates);

        // Each condition asks that a ratio of sizes be 1.
        List<(Monomial Ratio, double Weight)> conditions = [];
        Dictionary<Expression, Monomial> size = [];
        Monomial one = Monomial.Constant(0), time = Monomial.Unknown(variables.Length);
        for (int i = 0; i < variables.Length; i++)
        {
            var own = Monomial.Unknown(i);
            size[variables[i]] = own;
            if (typical[i] == 0)
                conditions.Add((own, DefaultWeight));
            else
                conditions.Add((own with { Log = -Math.Log(Math.Abs(typical[i])) }, 1));
        }

        foreach (var node in nodes)
        {
            if (node.IsConstant)
                size[node] = node.IsZero ? one : Monomial.Constant(Math.Log(Math.Abs(node.Value)));
            else if (node.Operation != Operation.Symbol)
                size[node] = Combine(node);
        }

        conditions.Add((time, DefaultWeight));
        for (int i = 0; i < rates.Length; i++)
        {
            if (!rates[i].IsZero)
                conditions.Add((size[rates[i]] * time / size[variables[i]], RateWeight));
        }

        return Solve(conditions.FindAll(condition => double.IsFinite(condition.Ratio.Log)), variables.Length + 1);

        Monomial Combine(Expression node)
        {
            Monomial a = size[node.A!], b = size[node.B ?? node.A!];
            switch (node.Operation)
            {
                case Operation.Multiply:
                    return a * b;
                case Operation.Divide:
                    return a / b;
                case Operation.Negate or Operation.Abs or Operation.Steep:
                    return a;
                case Operation.Sqrt:
                    return a.Power(0.5);
                case Operation.Power:
                    return a.Power(node.B!.IsConstant ? node.B.Value : 1);
                case Operation.Select:
                    return node.B!.IsZero ? size[node.C!] : b;
                case Operation.Add or Operation.Subtract when guess is not null:
                    // A term that is far from the other says the less, the farther it is.
                    double gap = a.LogAt(guess) - b.LogAt(guess);
                    conditions.Add((a / b, 1 / Math.Max(1, gap * gap)));
                    return gap > 0 ? a : b;
                case Operation.Add or Operation.Subtract:
                    conditions.Add((a / b, 1));
                    return Monomial.GeometricMean(a, b);
                case Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.Sign:
                    return one;
                default:
                    conditions.Add((a, 1));
                    return one;
            }
        }
    }

    /// <summary>
    /// Iteratively reweighted least squares with Huber's weights (Huber 1964), so that one term that is meant to be tiny does
    /// not drag the answer.
    /// </summary>
    private static double[] Solve(List<(Monomial Ratio, double Weight)> conditions, int n)
    {
        List<Entry> entries = [];
        for (int row = 0; row < conditions.Count; row++)
        {
            foreach (var (i, exponent) in conditions[row].Ratio.Exponents)
                entries.Add(new(row, i, exponent));
        }

        SparseMatrix exponents = new(conditions.Count, n, [.. entries]);
        var logs = new double[n];
        var normal = new LinearSolver(n);
        for (int pass = 0; pass < (n > SizeLimits.MostDense ? RoughReweightings : Reweightings); pass++)
        {
            double[] roots = Vectors.Of(conditions.Count, row =>
                Math.Sqrt(conditions[row].Weight / (pass == 0 ? 1 : Math.Max(1, Math.Abs(conditions[row].Ratio.LogAt(logs))))));
            var a = exponents.With(entry => roots[entry.Row] * entry.Value);
            double[] b = Vectors.Of(conditions.Count, row => -roots[row] * conditions[row].Ratio.Log);

            // The normal equations fill in far more than the Jacobian does.
            logs = (n > SizeLimits.MostDense ? LeastSquares.Iterated(a, b, logs) : LeastSquares.Direct(a, b, normal)) ?? logs;
        }

        return logs;
    }

    /// <summary>exp(Log) · Π sizeᵢ^exponentᵢ.</summary>
    private sealed record Monomial(double Log, Dictionary<int, double> Exponents)
    {
        public static Monomial operator *(Monomial a, Monomial b) => a.Times(1, b, 1);

        public static Monomial operator /(Monomial a, Monomial b) => a.Times(1, b, -1);

        public static Monomial Constant(double log) => new(log, []);

        public static Monomial Unknown(int index) => new(0, new() { [index] = 1 });

        public static Monomial GeometricMean(Monomial a, Monomial b) => a.Times(0.5, b, 0.5);

        public Monomial Power(double exponent) => Times(exponent, Constant(0), 0);

        public double LogAt(double[] logs)
        {
            double sum = Log;
            foreach (var (i, exponent) in Exponents)
                sum += exponent * logs[i];
            return sum;
        }

        /// <summary>this^power · other^otherPower.</summary>
        private Monomial Times(double power, Monomial other, double otherPower)
        {
            Dictionary<int, double> exponents = [];
            foreach (var (i, exponent) in Exponents)
                exponents[i] = power * exponent;
            foreach (var (i, exponent) in other.Exponents)
                exponents[i] = exponents.GetValueOrDefault(i) + otherPower * exponent;
            foreach (var (i, exponent) in exponents)
            {
                if (Math.Abs(exponent) < SmallestExponent)
                    exponents.Remove(i);
            }

            return new(power * Log + otherPower * other.Log, exponents);
        }
    }
}
