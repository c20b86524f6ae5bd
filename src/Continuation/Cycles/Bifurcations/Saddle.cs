using System.Numerics;
using Continuation.Cycles.Orbits;
using Continuation.Equilibria.Searching;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Bifurcations;

/// <summary>
/// An equilibrium that a cycle all but touches and leaves again, and its leading eigenvalues (Kuznetsov 2004, chapter 6).
/// </summary>
internal sealed class Saddle
{
    // A cycle waits at an equilibrium while it is this near, against its own size, and all but touches it within the second.
    private const double Near = 0.02, Touching = Near / 20;

    // A state below this share of its natural size is on its way to zero.
    private const double Absent = 1e-6;

    /// <param name="cycle">Only the eigenvalues within its face count.</param>
    /// <param name="position">The equilibrium.</param>
    public Saddle(CyclePoint cycle, double[] position)
    {
        Position = position;
        Wait = WaitAt(cycle, position);
        int n = cycle.Problem.Size;
        int[] free = Array.FindAll(Vectors.Indices(0, n), i => !cycle.Orbit.Coordinates.Face[i]);
        double[] jacobian = cycle.Problem.ScaledJacobian(position);
        double[] block = [.. from i in free from j in free select jacobian[i * n + j]];
        bool smooth = Vectors.IsFinite(block) && !cycle.Problem.Faces.IsNearSingularity(position);
        var values = (smooth ? Spectrum.Eigenvalues(block, free.Length) ?? [] : []).OrderBy(value => Math.Abs(value.Real));
        Stable = [.. values.Where(value => value.Real < 0)];
        Unstable = [.. values.Where(value => value.Real >= 0)];
    }

    public double[] Position { get; }

    /// <summary>The share of its period that the cycle spends near it.</summary>
    public double Wait { get; }

    /// <summary>The eigenvalues left of the imaginary axis, the nearest first.</summary>
    public Complex[] Stable { get; }

    /// <summary>Those to its right.</summary>
    public Complex[] Unstable { get; }

    /// <summary>False at a place where the field is undefined, which can hold a cycle up as a saddle does.</summary>
    public bool IsRegular => Stable.Length > 0 && Unstable.Length > 0;

    public bool IsFocus => IsRegular && (Stable[0].Imaginary != 0 || Unstable[0].Imaginary != 0);

    /// <summary>The saddle quantity σ: the sum of the leading real parts on the two sides.</summary>
    public double Quantity => IsRegular ? Stable[0].Real + Unstable[0].Real : double.NaN;

    /// <summary>The least rate at which the cycle arrives or leaves.</summary>
    public double Rate => IsRegular ? Math.Min(-Stable[0].Real, Unstable[0].Real) : double.PositiveInfinity;

    /// <summary>Those of a cycle, the longest wait first.</summary>
    public static List<Saddle> Of(CyclePoint cycle)
    {
        if (cycle.Problem.HasClock)
            return [];
        var orbit = cycle.Orbit;
        double[] unit = OrbitGeometry.Sizes(cycle);
        double[][] nodes = Vectors.Of(orbit.Segments, orbit.Point);
        double[] speeds =
            Vectors.Of(orbit.Segments, k =>
                OrbitGeometry.Gap(cycle.Problem, nodes[k], nodes[orbit.Next(k)], unit) / orbit.Duration(k));
        var slowNodes = Enumerable.Range(0, orbit.Segments).Where(k => speeds[k] * cycle.Period < Near).OrderBy(k => speeds[k]);
        List<Saddle> saddles = [];
        foreach (double[] z in slowNodes.Select(k => nodes[k]))
        {
            if (saddles.Exists(saddle => IsWithin(Near, cycle, z, saddle.Position)))
                continue;
            bool isSingular = cycle.Problem.Faces.IsNearSingularity(z);
            double[]? found = isSingular ? z : EquilibriumSearch.Beside(cycle.Problem, z);
            if (found is not null && IsWithin(Touching, cycle, z, found) && new Saddle(cycle, found) is var saddle
                && (saddle.IsRegular || isSingular))
            {
                saddles.Add(saddle);
            }
        }

        return [.. saddles.OrderByDescending(saddle => saddle.Wait)];
    }

    /// <summary>
    /// For how many of their slowest time constants a cycle waits at its saddles. Its parameters differ from those of the
    /// homoclinic orbit by about exp(−this). It is 0 if there are none.
    /// </summary>
    public static double Closeness(CyclePoint cycle, List<Saddle> saddles) =>
        saddles.Count == 0 ? 0 : saddles.Min(saddle => saddle.Rate * saddle.Wait * cycle.Period);

    /// <summary>The share of its period that a cycle spends near a point.</summary>
    public static double WaitAt(CyclePoint cycle, double[] z)
    {
        var orbit = cycle.Orbit;
        double[] unit = UnitsAt(cycle, z);
        return Enumerable.Range(0, orbit.Segments)
            .Where(k => OrbitGeometry.Gap(cycle.Problem, orbit.Point(k), z, unit) < Near).Sum(orbit.Duration) / cycle.Period;
    }

    private static bool IsWithin(double distance, CyclePoint cycle, double[] z, double[] equilibrium) =>
        OrbitGeometry.Gap(cycle.Problem, z, equilibrium, UnitsAt(cycle, equilibrium)) < distance;

    /// <summary>
    /// The cycle's sizes, but no more than its own value for a positive state. Against a spike of many decades, all that happens
    /// between spikes would be near.
    /// </summary>
    private static double[] UnitsAt(CyclePoint cycle, double[] z)
    {
        double[] sizes = OrbitGeometry.Sizes(cycle);
        bool IsPositive(int i) => cycle.Orbit.Coordinates.Logarithmic[i] && z[i] > Absent * cycle.Problem.Scaling.Natural[i];
        return Vectors.Of(sizes.Length, i => IsPositive(i) ? Math.Min(sizes[i], z[i]) : sizes[i]);
    }
}
