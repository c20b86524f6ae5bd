using Continuation.Expressions;
using Continuation.Expressions.Rewriting;
using Continuation.LinearAlgebra;

namespace Continuation.Problems.Structure;

/// <summary>x[Pivot] + Σ Weights[j]·x[j] over the other states keeps its initial value. Weights[Pivot] is 1.</summary>
internal sealed record ConservedTotal(int Pivot, double[] Weights);

/// <summary>Finds the linear combinations c·x with c·f ≡ 0. Each would make the Jacobian singular everywhere.</summary>
internal static class ConservedTotals
{
    /// <summary>No total involves another's pivot, so each pivot can be eliminated by its own total.</summary>
    public static List<ConservedTotal> Find(VectorField field, double[] scale, double[] start)
    {
        if (field.Size >= Lapack.Large && IsRegular(field, scale))
            return [];

        if (field.Size > SizeLimits.MostDense)
        {
            throw new ModelException($"The Jacobian is singular, as with a conserved total, and those are eliminated in up to {SizeLimits.MostDense} states. "
                + "Replace one equation of each total by a formula, or add a slow loss.");
        }

        // States that can die out come first, to keep their exact zeros, and then small ones, which a subtraction would blur.
        int[] order =
        [
            .. Enumerable.Range(0, field.Size)
                .OrderBy(i => Graph.Quotient(field.Rates[i], field.Variables[i]) is null)
                .ThenBy(i => Math.Abs(start[i])),
        ];
        var rates = Terms.Of(field.Rates);
        var totals = FromTerms(rates, order);
        return HiddenTotals.Find(field, rates, order, scale, totals.Count) ?? totals;
    }

    /// <summary>
    /// Gaussian elimination on the coefficients of the rates' terms. An equation that depends on those before it in
    /// <paramref name="order"/> gives a total, whose pivot is its state.
    /// </summary>
    public static List<ConservedTotal> FromTerms(Terms[] rates, IEnumerable<int> order)
    {
        Dictionary<ulong, double> largest = [];
        foreach (var (key, term) in rates.SelectMany(rate => rate.ByKey))
            largest[key] = Math.Max(largest.GetValueOrDefault(key), Math.Abs(term.Coefficient.Value));

        List<(ulong Key, Terms Row, double[] Weights)> basis = [];
        List<ConservedTotal> totals = [];
        foreach (int i in order)
        {
            var row = new Terms().Add(1, rates[i]);
            double[] weights = Vectors.Unit(rates.Length, i);
            foreach (var (key, other, otherWeights) in basis)
            {
                if (!row.ByKey.TryGetValue(key, out var term))
                    continue;
                double factor = -term.Coefficient.Value / other.ByKey[key].Coefficient.Value;
                row.Add(factor, other).Remove(key);
                for (int j = 0; j < weights.Length; j++)
                {
                    double sum = weights[j] + factor * otherWeights[j];
                    weights[j] = Math.Abs(sum) <= Terms.Rounding * Math.Abs(weights[j]) ? 0 : sum;
                }
            }

            if (row.ByKey.Count == 0)
                totals.Add(new(i, Array.ConvertAll(weights, Tidy)));
            else
                basis.Add((Pivot(row), row, weights));
        }

        return totals;

        ulong Pivot(Terms row) => row.ByKey.MaxBy(term => Math.Abs(term.Value.Coefficient.Value) / largest[term.Key]).Key;
    }

    /// <summary>Stoichiometry is in small fractions, which rounding should not spoil.</summary>
    public static double Tidy(double weight)
    {
        // 6! is a multiple of the usual denominators. A weight that is this near such a fraction, relatively, is taken for it.
        const double Denominator = 720, Tolerance = 1e-10;

        double fraction = Math.Round(weight * Denominator) / Denominator;
        return Math.Abs(fraction - weight) <= Tolerance * Math.Abs(weight) ? fraction : weight;
    }

    /// <summary>A Jacobian that is regular at one point rules totals out, in far less time than elimination takes.</summary>
    private static bool IsRegular(VectorField field, double[] scale)
    {
        // With rows of size 1, a pivot above this is far from what rounding leaves of a zero.
        const double ClearPivot = 1e-8;

        // The point is arbitrary, and lies between this share of the scale and one more.
        const double LeastSize = 0.5;

        int n = field.Size;
        double[] z = Vectors.Of(field.Width, i => scale[i] * (LeastSize + Vectors.Arbitrary(i)));
        var solver = new LinearSolver(n);
        solver.Load(field.SparseStateJacobian(z, scale));
        solver.Normalize(new double[n]);

        return solver.Factor() && solver.SmallestPivot > ClearPivot;
    }
}
