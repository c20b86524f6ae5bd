using System.Buffers;
using System.Numerics;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Multipliers;

/// <summary>
/// The eigenvalues of a product of matrices, without forming it, which would lose all but the largest. Orthogonal iteration
/// around the ring, BₖQₖ = Qₖ₊₁Rₖ, tends to the periodic Schur form (Bojanczyk, Golub and Van Dooren 1992). It splits the
/// eigenvalues by modulus, the faster the further apart they are; those that it does not split are of a size, and their block's
/// product loses nothing.
/// </summary>
internal static class PeriodicSchur
{
    // Moduli that need splitting are far apart, and split in a few sweeps. This only bounds the work.
    private const int MostSweeps = 30;

    // Coupling below this separates two blocks, and a block may span this much in the logarithm of the modulus.
    private const double Decoupled = 1e-11, WidestBlock = 8;

    // What two passes of Gram-Schmidt leave of a row that depends on the others is below this share of it.
    private const double Annihilated = 1e-28;

    // A running product of numbers, or of matrices, hands its size to a logarithm outside these bounds, well before it overflows.
    private const double SmallProduct = 1e-100, LargeProduct = 1e100, SmallEntry = 1e-50, LargeEntry = 1e50;

    /// <summary>Of B_last ⋯ B_first, given one m × m matrix after another, by rows. By falling modulus.</summary>
    public static Multiplier[] Eigenvalues(ReadOnlySpan<double> factors, int m)
    {
        double[] triangles = ArrayPool<double>.Shared.Rent(factors.Length);
        var values = Iterate(factors, triangles.AsSpan(0, factors.Length), m);
        ArrayPool<double>.Shared.Return(triangles);
        return values;
    }

    private static Multiplier[] Iterate(ReadOnlySpan<double> factors, Span<double> r, int m)
    {
        // Row j of q is the j-th basis vector. It starts skew, so that it lies in no invariant subspace.
        double[] q = Vectors.Of(m * m, at => (at / m == at % m ? 1 : 0) + Vectors.Arbitrary(at) / m);
        double[] spare = new double[m * m], logs = new double[m];
        Orthonormalize(q, spare, m);
        for (int sweep = 1; ; sweep++)
        {
            double[] start = [.. q];
            for (int at = 0; at < factors.Length; at += m * m)
            {
                Multiply(factors.Slice(at, m * m), q, spare, m);
                Orthonormalize(spare, r.Slice(at, m * m), m);
                (q, spare) = (spare, q);
            }

            // In the starting basis the product is W·R_last ⋯ R_first.
            double[] w = Vectors.Of(m * m, at => Vectors.Dot(start.AsSpan(at / m * m, m), q.AsSpan(at % m * m)));
            for (int i = 0; i < m; i++)
                logs[i] = LogDiagonalProduct(r, i, m);
            var blocks = Blocks(w, m);
            if (sweep < MostSweeps && blocks.Exists(block => IsTooWide(logs[block])))
                continue;

            List<Multiplier> values = [];
            foreach (var block in blocks)
                values.AddRange(BlockEigenvalues(w, r, m, block, logs[block].Sum()));
            return [.. values.OrderByDescending(value => value.Log)];
        }
    }

    /// <summary>A pair never is, since its determinant gives the smaller eigenvalue.</summary>
    private static bool IsTooWide(double[] logs) => logs.Length > 2 && logs.Max() - logs.Min() > WidestBlock;

    /// <summary>Applies a matrix to each row of a basis.</summary>
    private static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> basis, Span<double> images, int m)
    {
        for (int j = 0; j < m; j++)
        {
            for (int i = 0; i < m; i++)
                images[j * m + i] = Vectors.Dot(basis.Slice(j * m, m), matrix[(i * m)..]);
        }
    }

    /// <summary>Gram-Schmidt on the rows, twice, with the coefficients going to the upper triangle of r.</summary>
    private static void Orthonormalize(Span<double> rows, Span<double> r, int m)
    {
        r.Clear();
        for (int j = 0; j < m; j++)
        {
            var row = rows.Slice(j * m, m);
            for (int pass = 0; pass < 2; pass++)
            {
                for (int i = 0; i < j; i++)
                {
                    double overlap = Vectors.Dot(row, rows[(i * m)..]);
                    Vectors.AddScaled(row, -overlap, rows[(i * m)..]);
                    r[i * m + j] += overlap;
                }
            }

            double norm = Vectors.Norm(row);
            r[j * m + j] = norm;
            if (norm <= Annihilated * Math.Abs(r[j]))
                (norm, r[j * m + j]) = (Replace(rows, j, m), Vectors.Tiny);
            Vectors.Scale(row, 1 / norm);
        }
    }

    /// <summary>A map may be singular. Any row that is normal to those before it then serves. Returns its length.</summary>
    private static double Replace(Span<double> rows, int j, int m)
    {
        var row = rows.Slice(j * m, m);
        for (int i = 0; i < m; i++)
            row[i] = Vectors.Arbitrary(j * m + i) - 0.5;
        for (int i = 0; i < j; i++)
            Vectors.AddScaled(row, -Vectors.Dot(row, rows[(i * m)..]), rows[(i * m)..]);
        return Vectors.Norm(row);
    }

    /// <summary>The logarithm of the product of the triangles' i-th diagonal entries.</summary>
    private static double LogDiagonalProduct(ReadOnlySpan<double> triangles, int i, int m)
    {
        double log = 0, product = 1;
        for (int at = i * m + i; at < triangles.Length; at += m * m)
        {
            product *= triangles[at];
            if (product is < SmallProduct or > LargeProduct)
            {
                log += Math.Log(product);
                product = 1;
            }
        }

        return log + Math.Log(product);
    }

    /// <summary>The diagonal blocks of W, below which it is negligible.</summary>
    private static List<Range> Blocks(double[] w, int m)
    {
        List<Range> blocks = [];
        int first = 0;
        for (int cut = 1; cut <= m; cut++)
        {
            double coupling = 0;
            for (int i = cut; i < m; i++)
                coupling = Math.Max(coupling, Vectors.MaxNorm(w.AsSpan(i * m, cut)));
            if (coupling < Decoupled)
            {
                blocks.Add(first..cut);
                first = cut;
            }
        }

        return blocks;
    }

    private static Multiplier[] BlockEigenvalues(double[] w, ReadOnlySpan<double> r, int m, Range block, double logDeterminant)
    {
        // The triangles have positive diagonals, so the sign of a block's determinant is that of its part of W.
        var (first, size) = block.GetOffsetAndLength(m);
        double[] product = Vectors.Of(size * size, at => w[(first + at / size) * m + first + at % size]);
        if (size == 1)
            return [Multiplier.Of(double.IsNaN(product[0]) ? 1 : Math.Sign(product[0]), logDeterminant)];
        bool isPositivePair = size == 2 && product[0] * product[3] - product[1] * product[2] > 0;

        double log = MultiplyByTriangles(product, r, m, first, size);
        var eigenvalues = Spectrum.Eigenvalues(product, size) ?? Vectors.Of(size, _ => Complex.NaN);
        var values = Array.ConvertAll(eigenvalues, value => Multiplier.Of(value, log));
        Array.Sort(values, static (a, b) => b.Log.CompareTo(a.Log));

        // Of a real pair, the smaller follows from the determinant, however much smaller it is.
        if (size == 2 && values[0].IsReal)
        {
            bool negative = isPositivePair ? values[0].IsNegative : values[0].IsPositive;
            values[1] = Multiplier.Real(logDeterminant - values[0].Log, negative);
        }

        return values;
    }

    /// <summary>
    /// Multiplies a block on the right by that block of each triangle, last to first. Returns the logarithm of the factor that
    /// was taken out to keep it in range.
    /// </summary>
    private static double MultiplyByTriangles(double[] product, ReadOnlySpan<double> triangles, int m, int first, int size)
    {
        double log = 0;
        for (int at = triangles.Length - m * m; at >= 0; at -= m * m)
        {
            var r = triangles[(at + first * m + first)..];
            double largest = 0;
            for (int i = 0; i < size; i++)
            {
                var row = product.AsSpan(i * size, size);
                for (int j = size - 1; j >= 0; j--)
                {
                    row[j] *= r[j * m + j];
                    for (int k = 0; k < j; k++)
                        row[j] += row[k] * r[k * m + j];
                    largest = double.MaxNative(largest, Math.Abs(row[j]));
                }
            }

            if (largest is < SmallEntry or > LargeEntry)
            {
                Vectors.Scale(product, 1 / largest);
                log += Math.Log(largest);
            }
        }

        return log;
    }
}
