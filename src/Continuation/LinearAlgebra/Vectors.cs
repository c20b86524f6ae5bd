using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Continuation.LinearAlgebra;

/// <summary>Small operations on vectors.</summary>
internal static class Vectors
{
    /// <summary>The distance from 1 to the next number.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Stands in for a size of zero: it is lost in any sum, and its square and reciprocal are still numbers.</summary>
    public const double Tiny = 1e-100;

    /// <summary>The same where only the reciprocal is needed. Little further down, numbers lose their digits.</summary>
    public const double Underflow = 1e-300;

    // Keeps the entries of a generic direction away from zero.
    private const double LeastGeneric = 0.1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>The same for long vectors, in another order of summation.</summary>
    public static double LongDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> x = MemoryMarshal.Cast<double, Vector256<double>>(a), y = MemoryMarshal.Cast<double, Vector256<double>>(b);
        Vector256<double> even = default, odd = default;
        int k = 0;
        for (; k + 1 < x.Length; k += 2)
            (even, odd) = (even + x[k] * y[k], odd + x[k + 1] * y[k + 1]);
        return Vector256.Sum(even + odd) + Dot(a[(k * Vector256<double>.Count)..], b[(k * Vector256<double>.Count)..]);
    }

    /// <summary>⟨a, b⟩ = Σ conj(aᵢ) bᵢ.</summary>
    public static Complex Dot(Complex[] a, Complex[] b)
    {
        Complex sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += Complex.Conjugate(a[i]) * b[i];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    public static double ComplexNorm(Complex[] a) => Math.Sqrt(Dot(a, a).Real);

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double MaxNorm(ReadOnlySpan<double> a)
    {
        // Math.Max would do, at several times the cost.
        double max = 0;
        bool undefined = false;
        foreach (double value in a)
        {
            max = double.MaxNative(max, Math.Abs(value));
            undefined |= double.IsNaN(value);
        }

        return undefined ? double.NaN : max;
    }

    public static bool IsFinite(ReadOnlySpan<double> a) => double.IsFinite(MaxNorm(a));

    /// <summary>y += factor·x.</summary>
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        var to = MemoryMarshal.Cast<double, Vector256<double>>(y);
        var from = MemoryMarshal.Cast<double, Vector256<double>>(x[..y.Length]);
        for (int k = 0; k < to.Length; k++)
            to[k] += from[k] * factor;
        for (int i = to.Length * Vector256<double>.Count; i < y.Length; i++)
            y[i] += factor * x[i];
    }

    public static void Scale(Span<double> y, double factor)
    {
        foreach (ref double value in y)
            value *= factor;
    }

    /// <summary>a + factor·b, as a new vector.</summary>
    public static double[] Sum(ReadOnlySpan<double> a, double factor, ReadOnlySpan<double> b)
    {
        double[] sum = a.ToArray();
        AddScaled(sum, factor, b);
        return sum;
    }

    public static double[] Negated(double[] a) => Array.ConvertAll(a, entry => -entry);

    public static double[] RealParts(Complex[] a) => Array.ConvertAll(a, entry => entry.Real);

    public static Complex[] Conjugated(Complex[] a) => Array.ConvertAll(a, Complex.Conjugate);

    /// <summary>Makes the vectors orthonormal in place, by the modified Gram-Schmidt process, and returns them.</summary>
    public static double[][] Orthonormalize(double[][] vectors)
    {
        for (int k = 0; k < vectors.Length; k++)
        {
            for (int j = 0; j < k; j++)
                AddScaled(vectors[k], -Dot(vectors[j], vectors[k]), vectors[j]);
            Scale(vectors[k], 1 / Norm(vectors[k]));
        }

        return vectors;
    }

    /// <summary>Entries from −1 to 1.</summary>
    public static double[] Random(int length, Random random) => Of(length, _ => 2 * random.NextDouble() - 1);

    /// <summary>A fixed number from 0 to 1. No symmetry of a model makes a vector of these special.</summary>
    public static double Arbitrary(int index) => Math.Sqrt(index + 2) % 1;

    /// <summary>An entry of a direction that is special to no model, and lies along or across no axis.</summary>
    public static double Generic(int index) => Arbitrary(index) + LeastGeneric;

    public static int[] Indices(int first, int count) => Of(count, i => first + i);

    public static double[] Unit(int length, int index)
    {
        var unit = new double[length];
        unit[index] = 1;
        return unit;
    }

    /// <summary>The vector whose i-th entry is <paramref name="entry"/>(i).</summary>
    public static T[] Of<T>(int length, Func<int, T> entry)
    {
        var vector = new T[length];
        for (int i = 0; i < length; i++)
            vector[i] = entry(i);
        return vector;
    }
}
