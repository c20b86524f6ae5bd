namespace Continuation;

/// <summary>x[Pivot] + Σ Weights[j]·x[j] over the other states keeps its initial value. Weights[Pivot] is 1.</summary>
internal sealed record ConservedTotal(int Pivot, double[] Weights);

/// <summary>Finds the linear combinations c·x with c·f ≡ 0. Each would make the Jacobian singular everywhere.</summary>
internal static class ConservedTotals
{
    // What is left of an equation that depends on the others, relative to its terms, is rounding.
    private const double Rounding = 1e-13;

    /// <summary>No total involves another's pivot, so each pivot can be eliminated by its own total.</summary>
    public static List<ConservedTotal> Find(VectorField field, double[] scale, double[] start)
    {
        int n = field.Size;
        if ((n >= Lapack.Large && IsRegular(field, scale)) || Sample(field, scale) is not { } rows)
            return [];

        // Gram-Schmidt: an equation that depends on the earlier ones gives a total, and its state is eliminated. Those
        // that can die out come first, to keep their exact zeros, and then small ones, which a subtraction would blur.
        var order = Enumerable.Range(0, n)
            .OrderBy(i => Graph.Quotient(field.Rates[i], field.Variables[i]) is null)
            .ThenBy(i => Math.Abs(start[i]));
        List<(double[] Row, double[] Weights)> basis = [];
        List<ConservedTotal> totals = [];
        double[] norms = Array.ConvertAll(rows, row => Vectors.Norm(row));
        foreach (int i in order)
        {
            double[] row = rows[i], weights = Vectors.Unit(n, i);
            for (int pass = 0; pass < 2; pass++)
            {
                foreach (var (other, otherWeights) in basis)
                {
                    double overlap = Vectors.Dot(row, other);
                    Vectors.AddScaled(row, -overlap, other);
                    Vectors.AddScaled(weights, -overlap, otherWeights);
                }
            }

            double left = Vectors.Norm(row), terms = Vectors.Norm(Vectors.Of(n, j => weights[j] * norms[j]));
            if (left <= Rounding * terms)
            {
                double Weight(int j) => Math.Abs(weights[j]) * norms[j] < 1e-9 * terms ? 0 : Tidy(weights[j]);
                totals.Add(new(i, Vectors.Of(n, j => j == i ? 1 : Weight(j))));
                continue;
            }

            Vectors.Scale(row, 1 / left);
            Vectors.Scale(weights, 1 / left);
            basis.Add((row, weights));
        }

        return totals;
    }

    /// <summary>A Jacobian that is regular at one point rules totals out, in far less time than sampling takes.</summary>
    private static bool IsRegular(VectorField field, double[] scale)
    {
        int n = field.Size;
        var lu = new Lu(n);
        field.StateJacobian(Vectors.Of(n + 1, i => scale[i] * (0.5 + Vectors.Arbitrary(i))), scale).CopyTo(lu.Matrix, 0);
        for (int i = 0; i < n; i++)
            Vectors.Scale(lu.Matrix.AsSpan(i * n, n), 1 / Vectors.MaxNorm(lu.Matrix.AsSpan(i * n, n)));
        return lu.Factor() && lu.SmallestPivot > 1e-8;
    }

    /// <summary>Each equation's values at more points than there are equations. Null if it is defined at too few.</summary>
    private static double[][]? Sample(VectorField field, double[] scale)
    {
        int n = field.Size, count = 2 * n + 24, found = 0;
        var rows = Vectors.Of(n, _ => new double[count]);
        double[] f = new double[n], reference = field.TermSizesAround(scale, scale);
        var random = new Random(1);
        for (int attempt = 0; found < count && attempt < 20 * count; attempt++)
        {
            // Some points are far out or negative, to reach the other side of any switch.
            double spread = attempt % 2 == 0 ? 1 : 4;
            bool signed = attempt % 3 == 2;
            var z = Vectors.Of(n + 1, i =>
                scale[i] * Math.Exp(spread * (2 * random.NextDouble() - 1)) * (signed && random.Next(2) == 0 ? -1 : 1));
            if (!field.Evaluate(z, f))
                continue;

            // No point may outweigh the others.
            double size = Math.Max(1, Vectors.MaxNorm(Vectors.Of(n, i => f[i] / reference[i])));
            for (int i = 0; i < n; i++)
                rows[i][found] = f[i] / size;
            found++;
        }

        return found == count ? rows : null;
    }

    // Stoichiometry is in small fractions, which rounding should not spoil.
    private static double Tidy(double weight)
    {
        double fraction = Math.Round(weight * 720) / 720;
        return Math.Abs(fraction - weight) <= 1e-10 * Math.Abs(weight) ? fraction : weight;
    }
}
