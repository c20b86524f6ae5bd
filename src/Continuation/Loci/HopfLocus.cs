using System.Numerics;

namespace Continuation;

/// <summary>
/// The equilibria with eigenvalues ±iω: A² + κI loses rank two, where κ = ω² is an unknown. This stays regular through a
/// Bogdanov-Takens point, beyond which κ is negative and the curve is one of neutral saddles.
/// </summary>
internal sealed class HopfLocus(Problem problem, bool[] face) : Locus(problem, face)
{
    private double kappaScale;

    public override SolutionKind Kind => SolutionKind.Hopf;

    protected override double[] PositionOf(double[] z, Complex eigenvalue)
    {
        // At a Bogdanov-Takens point there is no frequency yet to measure κ by.
        double rate = eigenvalue.Imaginary != 0
            ? eigenvalue.Imaginary
            : Vectors.MaxNorm(Problem.Field.StateJacobian(z, Problem.ScaleAt(z), N)) / 10;
        kappaScale = rate * rate;
        return [.. z.AsSpan(..^1), eigenvalue.Imaginary * eigenvalue.Imaginary, z[^1]];
    }

    protected override double[] Weights(double[] position)
    {
        double[] weights = base.Weights([.. position.AsSpan(..^2), position[^1]]);
        return [.. weights.AsSpan(..^1), Math.Pow(5 * Math.Max(kappaScale, position[^2]), -2), weights[^1]];
    }

    protected override (double[][] Left, double[][] Right) Borders(double[] z, double[] scale, Complex eigenvalue)
    {
        double[] a = Problem.Field.StateJacobian(z, scale, N);
        var (_, left, right) = Spectrum.SingularValues(Shifted(a, eigenvalue.Imaginary * eigenvalue.Imaginary), N, N);
        return (left[^2..], right[^2..]);
    }

    protected override List<double[]>? Conditions(LocusPoint near, double[] position, double[] z, double[] scale)
    {
        double[] a = Problem.Field.StateJacobian(z, scale, N);
        if (Border(Shifted(a, position[^2]), near) is not var (g, _))
            return null;

        // d(A²) = dA·A + A·dA. Two of the four entries of G are independent, and which two changes along the curve.
        List<double[]> conditions = [];
        foreach (var (i, w) in Subspaces.Left.Index())
        {
            foreach (var (j, v) in Subspaces.Right.Index())
            {
                double[] av = Vectors.Of(N, row => Vectors.Dot(v, a.AsSpan(row * N)));
                double[] wa = Vectors.Of(N, column => Enumerable.Range(0, N).Sum(row => w[row] * a[row * N + column]));
                double[] slope = Vectors.Sum(Gradient(z, scale, w, av), 1, Gradient(z, scale, wa, v));
                Vectors.Scale(slope, -1);
                conditions.Add([.. slope.AsSpan(..^1), -Vectors.Dot(w, v), slope[^1], g[2 * i + j]]);
            }
        }

        return conditions;
    }

    protected override (Complex[] Critical, Test Takens, Test Degeneracy, NamedValues Coefficients) Inspect(
        double[] position, double[] z, double[] scale)
    {
        var root = Complex.Sqrt(-position[^2]);
        Test takens = new(position[^2] / kappaScale, 1e-13);
        if (takens.Value < 1e-10)
            return ([root, -root], takens, default, Bifurcation.Named(("omega", Math.Max(root.Imaginary, 0))));
        var mode = new CriticalMode(Problem, z, root, N);
        var (l1, terms) = Hopf.LyapunovCoefficient(mode, root.Imaginary);

        // Against its terms alone, an l1 of a single term would jump from −1 to 1 as at a pole.
        double size = terms + root.Imaginary * Enumerable.Range(0, N).Sum(i => Math.Pow(mode.Q[i].Magnitude / scale[i], 2));
        Test degeneracy = double.IsFinite(size) ? new(l1 / size, CriticalMode.Rounding) : default;
        return ([root, -root], takens, degeneracy, Bifurcation.Named(("omega", root.Imaginary), ("l1", l1)));
    }

    private double[] Shifted(double[] a, double kappa) =>
        Vectors.Of(N * N, at =>
            Enumerable.Range(0, N).Sum(k => a[at / N * N + k] * a[k * N + at % N]) + (at / N == at % N ? kappa : 0));
}
