using System.Numerics;

namespace Continuation.Tests;

/// <summary>Comparisons of numbers, which NaN always fails.</summary>
internal static class Near
{
    public static bool Is(double expected, double actual, double relative, double absolute = 0) =>
        Math.Abs(actual - expected) <= relative * Math.Abs(expected) + absolute;

    public static void Equal(double expected, double actual, double relative, double absolute = 0, string what = "the value") =>
        Assert.True(Is(expected, actual, relative, absolute), $"{what} is {actual}, not {expected}");

    public static void Equal(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double relative, double absolute = 0)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
            Equal(expected[i], actual[i], relative, absolute, $"entry {i}");
    }

    /// <summary>Whether the two hold the same numbers, in any order.</summary>
    public static bool SameSet(IEnumerable<Complex> expected, IEnumerable<Complex> actual, double relative, double absolute = 0)
    {
        List<Complex> left = [.. actual];
        foreach (var value in expected)
        {
            var nearest = left.DefaultIfEmpty(Complex.NaN).MinBy(other => (other - value).Magnitude);
            if (!((nearest - value).Magnitude <= relative * value.Magnitude + absolute))
                return false;
            left.Remove(nearest);
        }

        return left.Count == 0;
    }
}
