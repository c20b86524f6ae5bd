using System.Numerics;
using Continuation.Cycles.Orbits;
using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.NormalForms;

/// <summary>The sizes of a mode by which MatCont scales the coordinate ξ of a periodic normal form.</summary>
internal static class ModeSize
{
    // A central difference over this share of the mode is good to about its square.
    private const double Spacing = 1e-5;

    private static readonly Collocation Gauss = Collocation.Gauss(4);

    /// <summary>δT. At a fold, a cycle has the period T(1 + ξ).</summary>
    public static double PeriodChange(Orbit orbit, Orbit change) =>
        Enumerable.Range(0, orbit.Segments).Sum(k => orbit.Duration(k) * change.LogDuration(k));

    /// <summary>
    /// |v| at the point by which a map's cycle is reported, in the user's states, with the sign of its largest entry.
    /// </summary>
    public static double AtState(Orbit orbit, List<(Complex Factor, Orbit Change)> parts)
    {
        int node = (int)Math.Round(CycleOrigin.Time(orbit));
        double[] v = [.. parts.SelectMany(part => orbit.Coordinates.Problem.Reduction.Direction(part.Change.Node(node)))];
        return Math.CopySign(Vectors.Norm(v), v.MaxBy(Math.Abs));
    }

    /// <summary>
    /// ∫|v|² dt over a period, in the user's states, for the solution v of the variational equations. The nodes of a mode also
    /// slide along the orbit, by times θₖ that grow with the durations and close with θ_N = μθ₀, and that is taken out.
    /// </summary>
    public static double SquareIntegral(Orbit orbit, List<(Complex Factor, Orbit Change)> parts, Complex mu)
    {
        var firstSlide =
            parts.Aggregate(Complex.Zero, (sum, part) => sum + part.Factor * PeriodChange(orbit, part.Change)) / (mu - 1);
        return parts.Sum(part => SquareIntegral(orbit, part.Change, (firstSlide / part.Factor).Real));
    }

    private static double SquareIntegral(Orbit orbit, Orbit change, double firstSlide)
    {
        double[] starts = orbit.Times();
        double[] times = [.. Enumerable.Range(0, orbit.Segments).SelectMany(k => Gauss.Nodes, (k, share) =>
            starts[k] + share * orbit.Duration(k))];

        // The moved orbit does not close, so it is sampled within its segments only, which the times are well inside.
        double[][] StatesAlong(double step)
        {
            var moved = orbit with { Unknowns = Vectors.Sum(orbit.Unknowns, step, change.Unknowns) };
            double[] nodes = moved.Times();
            double[] u = moved.Propagator.Sample(moved, Array.ConvertAll(times, time =>
                Math.Max(Orbit.Place(nodes, time - step * firstSlide), 0)));
            var reduction = orbit.Coordinates.Problem.Reduction;
            return Vectors.Of(times.Length, at =>
                reduction.State(OffFace(orbit.Coordinates, u.AsSpan(at * orbit.Size, orbit.Size))));
        }

        double[][] ahead = StatesAlong(Spacing), behind = StatesAlong(-Spacing);
        return Enumerable.Range(0, times.Length).Sum(at =>
        {
            double speed = Vectors.Norm(Vectors.Sum(ahead[at], -1, behind[at])) / (2 * Spacing);
            return speed * speed * Gauss.Quadrature[at % Gauss.Stages] * orbit.Duration(at / Gauss.Stages);
        });
    }

    /// <summary>The states at coordinates u, which a mode may have taken out of the cycle's face.</summary>
    private static double[] OffFace(Coordinates coordinates, ReadOnlySpan<double> u)
    {
        double[] states = coordinates.ToStates(u);
        for (int i = 0; i < states.Length; i++)
            states[i] = coordinates.Face[i] ? u[i] : states[i];
        return states;
    }
}
