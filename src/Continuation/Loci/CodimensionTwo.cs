using System.Numerics;
using Continuation.Arclength;
using Continuation.Equilibria;
using Continuation.Equilibria.Bifurcations;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Loci;

/// <summary>
/// A point where curves of bifurcations meet or change their kind, with its normal form (Kuznetsov 1999) in MatCont's
/// conventions.
/// </summary>
internal sealed class CodimensionTwo : Bifurcation
{
    /// <summary>How well, in scaled variables, a singular point of a curve is found.</summary>
    public const double Rough = 1e-5;

    // At a regular point of a curve, the scaled [f_x f_p] has lost rank if a singular value is below this.
    private const double RankLoss = 1e-9;

    /// <summary>The critical eigenvalues on or above the real axis. Each has a curve through the point.</summary>
    public required Complex[] Critical { get; init; }

    /// <summary>
    /// Classifies a located point of a curve. <paramref name="other"/> is any further eigenvalue that is critical there.
    /// </summary>
    public static CodimensionTwo At(Problem problem, PointType type, LocusPoint point, double error, Complex? other = null)
    {
        double[] z = point.Variables;
        Complex own = new(0, type == PointType.BT ? 0 : point.Coefficients.GetValueOrDefault("omega"));
        Complex[] critical = other is { } value ? [own, new(0, Math.Abs(value.Imaginary))] : [own];

        // A zero comes first, then the faster pair.
        critical = [.. critical.OrderBy(each => each != 0).ThenByDescending(each => each.Imaginary)];
        NormalForm Form() => new(Array.ConvertAll(critical, each => new CriticalMode(problem, z, each)));

        // Where the equilibrium does not move off to first order in either parameter, the zero eigenvalue is a branch point's.
        bool branching = type == PointType.ZH && IsBranchPoint(problem, z);
        return new()
        {
            Type = type,
            Position = z,
            Error = error,
            Critical = critical,
            Kind = branching ? PointKind.Transcritical : null,
            Coefficients = type switch
            {
                PointType.BT => BogdanovTakens(problem, z),
                PointType.CP => Named(("c", Form().Coefficient(0, 3).Real)),
                PointType.GH => Named(("omega", own.Imaginary), ("l2", Form().Coefficient(0, 3, 2).Real)),
                PointType.ZH => ZeroHopf(Form(), critical[1].Imaginary, branching),
                _ => DoubleHopf(Form(), critical[0].Imaginary, critical[1].Imaginary),
            },
        };
    }

    /// <summary>Whether the Jacobian in the states and both parameters has lost rank at z.</summary>
    public static bool IsBranchPoint(Problem problem, double[] z)
    {
        int n = problem.Size;

        // A curve that runs into a face is singular there, and finds the place only roughly.
        bool entering = Enumerable.Range(0, n).Any(i => z[i] != 0 && Math.Abs(z[i]) < Rough * problem.Scaling.Natural[i]);
        double[] jacobian = new ScaledSystem(problem, z).Jacobian(z).ToDense();
        return Spectrum.SingularValues(jacobian, n, z.Length).Values[^1] < (entering ? Rough : RankLoss);
    }

    /// <summary>w₀′ = w₁, w₁′ = a w₀² + b w₀w₁, with Aq₀ = 0, Aq₁ = q₀, Aᵀp₁ = 0, Aᵀp₀ = p₁ and ‖q₀‖ = 1.</summary>
    private static NamedValues BogdanovTakens(Problem problem, double[] z)
    {
        int n = problem.Size;
        double[] scale = problem.Scaling.At(z);
        var (values, left, right) = Spectrum.SingularValues(problem.Field.StateJacobian(z, scale), n, n);
        double[] Unscaled(double[] v) => Vectors.Of(n, i => v[i] * scale[i]);

        // Of A, from its left singular vectors to its right ones, or of Aᵀ the other way round.
        double[] PseudoInverse(double[][] from, double[][] to, double[] b)
        {
            var x = new double[n];
            for (int k = 0; k < n - 1; k++)
                Vectors.AddScaled(x, Vectors.Dot(from[k], b) / values[k], to[k]);
            return x;
        }

        double[] q0 = [.. right[^1]], p1 = [.. left[^1]], full = problem.Reduction.Direction(Unscaled(q0));
        Vectors.Scale(q0, Math.CopySign(1, full.MaxBy(Math.Abs)) / Vectors.Norm(full));
        double[] q1 = PseudoInverse(left, right, q0);
        Vectors.Scale(p1, 1 / Vectors.Dot(p1, q1));
        double[] p0 = PseudoInverse(right, left, p1);
        Vectors.AddScaled(p0, -Vectors.Dot(p0, q1), p1);

        double Project(double[] p, double[] u, double[] v) =>
            Vectors.Dot(Vectors.Of(n, i => p[i] / scale[i]), problem.Field.Form(z, Unscaled(u), Unscaled(v)));
        return Named(("a", Project(p1, q0, q0) / 2), ("b", Project(p0, q0, q0) + Project(p1, q0, q1)));
    }

    /// <summary>ξ′ = f200 ξ² + f011 |ζ|² + f300 ξ³ + f111 ξ|ζ|², ζ′ = iωζ + g110 ξζ + g210 ξ²ζ + g021 ζ|ζ|².</summary>
    private static NamedValues ZeroHopf(NormalForm form, double omega, bool branching)
    {
        double f200 = form.Coefficient(0, 2, 0, 0).Real;
        double f011 = form.Coefficient(0, 0, 1, 1).Real;
        double g110 = form.Coefficient(1, 1, 1, 0).Real;
        if (branching)
            return Named(("omega", omega), ("f200", f200), ("g110", g110));

        double f300 = form.Coefficient(0, 3, 0, 0).Real, f111 = form.Coefficient(0, 1, 1, 1).Real;
        double g210 = form.Coefficient(1, 2, 1, 0).Real, g021 = form.Coefficient(1, 0, 2, 1).Real;
        double e = g210 + g110 * (g021 / f011 - 1.5 * f300 / f200 + 0.5 * f111 / f011) - g021 * f200 / f011;
        int s = double.IsFinite(f200 * f011) ? Math.Sign(f200 * f011) : 0;
        double theta = g110 / (2 * f200);
        return Named(("omega", omega), ("s", s), ("theta", theta), ("E0", e), ("f200", f200), ("f011", f011), ("g110", g110));
    }

    /// <summary>
    /// r₁′ = r₁(p11 r₁² + p12 r₂² + s1 r₂⁴), r₂′ = r₂(p21 r₁² + p22 r₂² + s2 r₁⁴), where the first is the faster. The other terms
    /// of fifth order are removed by changes of the radii and of time (Kuznetsov 2004, section 8.6).
    /// </summary>
    private static NamedValues DoubleHopf(NormalForm form, double faster, double slower)
    {
        // The real part of the coefficient of r₁²ʲ·r₂²ᵏ in the growth rate of the first radius, and of the second.
        double First(int j, int k) => form.Coefficient(0, j + 1, j, k, k).Real;
        double Second(int j, int k) => form.Coefficient(2, j, j, k + 1, k).Real;

        double p11 = First(1, 0), p12 = First(0, 1), p21 = Second(1, 0), p22 = Second(0, 1);
        double s1 = First(0, 2) + p12 * (Second(1, 1) / p21 - 2 * Second(0, 2) / p22 - First(2, 0) * p22 / (p11 * p21));
        double s2 = Second(2, 0) + p21 * (First(1, 1) / p12 - 2 * First(2, 0) / p11 - Second(0, 2) * p11 / (p22 * p12));
        return Named(("omega1", faster), ("omega2", slower), ("p11", p11), ("p12", p12), ("p21", p21), ("p22", p22),
            ("theta", p12 / p22), ("delta", p21 / p11), ("Theta", s1 / (p22 * p22)), ("Delta", s2 / (p11 * p11)));
    }
}
