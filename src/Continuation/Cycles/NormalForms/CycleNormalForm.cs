using System.Numerics;
using Continuation.Arclength;
using Continuation.Cycles.Orbits;
using Continuation.Cycles.Solvers;
using Continuation.Equilibria.Bifurcations;

namespace Continuation.Cycles.NormalForms;

/// <summary>
/// The first coefficient of the periodic normal form at a simple critical multiplier (Kuznetsov, Govaerts, Doedel and Dhooge
/// 2005): b in ξ′ = bξ² at a fold, c in ξ′ = cξ³ at a doubling, and the real part of d in ξ′ = iθξ/T + dξ|ξ|² at a torus point.
/// The homological equations of the return map are solved round the ring of segments.
/// </summary>
/// <param name="Coefficient">Its name and value, in MatCont's conventions. Empty where it could not be computed.</param>
/// <param name="Degeneracy">The coefficient against the size of its terms, up to a sign at a fold.</param>
/// <param name="Mode">The critical mode, if that was found.</param>
internal sealed record CycleNormalForm(NamedValues Coefficient, TestValue Degeneracy, FloquetMode? Mode)
{
    // The share of its terms to which a mesh gives a coefficient.
    private const double MeshNoise = 1e-5;

    // The differences carry the rounding of the first derivatives, so the terms count as at least this share of those.
    private const double LeastTerms = 1e-3;

    // In a canard, a mode shrinks below the mesh's error and grows again. The ring then has another multiplier than the cycle, by
    // more than this share.
    private const double LargestMisfit = 1e-3;

    // A mode of unit size that changes the period by less than this share leaves it as it is.
    private const double SamePeriod = 1e-10;

    // A complex multiplier doubles the size of the ring's blocks, whose memory grows with the square of that.
    private const int MostStatesForTorus = 50;

    public static CycleNormalForm Unknown { get; } = new(NamedValues.Empty, default, null);

    /// <summary>Of a doubling or a torus point. Null where it is not known.</summary>
    public Criticality? Criticality => Coefficient.Keys is ["c" or "d"] ? CriticalMode.CriticalityOf(Degeneracy) : null;

    /// <param name="orbit">A cycle.</param>
    /// <param name="scale">Its units.</param>
    /// <param name="mu">Its critical multiplier: exactly 1 or −1, if it is real.</param>
    /// <param name="near">A mode nearby, from which the test at a fold takes its sign.</param>
    public static CycleNormalForm Of(Orbit orbit, OrbitScale scale, Complex mu, FloquetMode? near = null)
    {
        bool affordable = mu.Imaginary == 0 || orbit.Size <= MostStatesForTorus;
        if (!affordable || !orbit.Propagator.Linearize(orbit, scale) || orbit.Propagator.IsRough)
            return Unknown;
        var ring = new BorderedSystem(orbit.Coordinates.Problem, scale).Ring(orbit);
        var mode = FloquetMode.Of(ring, mu, near);
        if (!((mode.Residual / mode.Pairing).Magnitude < LargestMisfit))
            return Unknown with { Mode = mode };
        var changes = mode.Parts(orbit, scale);
        SegmentForms forms = new(orbit, scale, changes);
        double linear = mode.Left.Zip(mode.Right, (w, v) => w.Magnitude * v.Magnitude).Sum();

        // The return map is ξ ↦ μξ(1 + κξ) or μξ(1 + κ|ξ|²), and κ makes its homological equation solvable.
        Complex[] terms = [.. ResonantTerms(ring, forms, mode).SelectMany(term => term.Zip(mode.Left, Complex.Multiply))];
        double kappa = -(terms.Aggregate(Complex.Add) / mode.Pairing).Real;
        double size = (terms.Sum(Complex.Abs) + LeastTerms * linear) / mode.Pairing.Magnitude;
        if (!forms.IsSmooth || !double.IsFinite(kappa / size))
            return Unknown with { Mode = mode };
        return new(Scaled(kappa, orbit, changes, mu), new(kappa / size, MeshNoise), mode);
    }

    /// <summary>
    /// A map's coefficient is κ itself, for a mode of length 1 at the cycle's state. A cycle that keeps its period at a fold, as
    /// a forced one does, has no b.
    /// </summary>
    private static NamedValues Scaled(double kappa, Orbit orbit, List<(Complex Factor, Orbit Change)> mode, Complex mu)
    {
        var problem = orbit.Coordinates.Problem;
        string cubic = mu == -1 ? "c" : "d";
        if (problem.IsMap)
        {
            double length = ModeSize.AtState(orbit, mode);
            return Bifurcation.Named(mu == 1 ? ("a", kappa / length) : (cubic, kappa / (length * length)));
        }

        if (mu == 1)
        {
            double change = ModeSize.PeriodChange(orbit, mode[0].Change);
            bool keepsPeriod = problem.HasClock || Math.Abs(change) < SamePeriod * orbit.Period;
            return keepsPeriod ? NamedValues.Empty : Bifurcation.Named(("b", kappa / change));
        }

        return Bifurcation.Named((cubic, kappa / orbit.Period / ModeSize.SquareIntegral(orbit, mode, mu)));
    }

    /// <summary>What the segments' maps add at the order of the resonance, term by term.</summary>
    private static Complex[][] ResonantTerms(RingMatrix ring, SegmentForms forms, FloquetMode mode)
    {
        static Complex[] Times(double factor, Complex[] vector) => Array.ConvertAll(vector, entry => factor * entry);
        var (mu, v) = (mode.Multiplier, mode.Right);
        if (mu == 1)
            return [Times(0.5, forms.B(v))];

        // The centre manifold is vξ + v̄ξ̄ + ½h₂₀ξ² + h₁₁|ξ|² + …, or vξ + ½h₂₀ξ² + … if ξ is real.
        Complex[] h20 = ring.Solve(mu * mu, Times(-1, forms.B(v)));
        if (mu == -1)
            return [Times(1.0 / 6, forms.C(v)), Times(0.5, forms.B(h20))];
        Complex[] h11 = ring.Solve(1, Times(-1, forms.ConjugateB(v)));
        return [Times(0.5, forms.C(v)), forms.B(h11), Times(0.5, forms.ConjugateB(h20))];
    }
}
