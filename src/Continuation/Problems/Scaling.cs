using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Problems;

/// <summary>The units in which the entries of a point z are measured, so that nothing depends on the user's.</summary>
/// <param name="natural">The natural size of each entry.</param>
/// <param name="farScale">See <see cref="FarScale"/>.</param>
/// <param name="parameters">The entries that follow the states.</param>
/// <param name="angles">The turns of the states.</param>
internal sealed class Scaling(double[] natural, double[] farScale, ActiveParameter[] parameters, Angles angles)
{
    /// <summary>Solutions at less than this <see cref="Distance"/> are one: a double root is known no better.</summary>
    public const double SameSolution = 1e-7;

    /// <summary>The same for regular solutions, which Newton's method has left with far less error.</summary>
    public const double SameRegularSolution = 1e-9;

    private readonly int n = natural.Length - parameters.Length;

    public double[] Natural => natural;

    /// <summary>
    /// What "far out" is measured against: the natural size, or the size that the equations alone suggest if that is larger,
    /// since an initial state may be a seed.
    /// </summary>
    public double[] FarScale { get; private set; } = farScale;

    /// <summary>Widens the <see cref="FarScale"/> to hold a point at which a trajectory has come to rest after all.</summary>
    public void WidenFarScale(double[] z) => FarScale = Vectors.Of(FarScale.Length, i => Math.Max(FarScale[i], Math.Abs(z[i])));

    /// <summary>The unit of a state at a value: that value, or its natural size if larger, so that it can pass zero.</summary>
    public double OfState(int i, double x) => angles.Holds(i) ? natural[i] : Math.Max(natural[i], Math.Abs(x));

    /// <summary>The unit of each entry near z.</summary>
    public double[] At(ReadOnlySpan<double> z)
    {
        var scale = new double[z.Length];
        for (int i = 0; i < n; i++)
            scale[i] = OfState(i, z[i]);
        foreach (var parameter in parameters)
            scale[parameter.Index] = parameter.Scale(z[parameter.Index]);
        return scale;
    }

    /// <summary>The widest side of a box of the states, in the units at its lower corner.</summary>
    public double Width((double[] Min, double[] Max) extent) =>
        Enumerable.Range(0, n).Max(i => (extent.Max[i] - extent.Min[i]) / OfState(i, extent.Min[i]));

    /// <summary>The distance between two points, in the units at the first. Whole turns do not count.</summary>
    public double Distance(ReadOnlySpan<double> z, ReadOnlySpan<double> other)
    {
        if (angles.Any)
            other = angles.Nearest(other.ToArray(), z);
        double max = 0;
        for (int i = 0; i < n; i++)
            max = Math.Max(max, Math.Abs(z[i] - other[i]) / OfState(i, z[i]));
        foreach (var parameter in parameters)
        {
            int i = parameter.Index;
            max = Math.Max(max, Math.Abs(z[i] - other[i]) / parameter.Scale(z[i]));
        }

        return max;
    }
}
