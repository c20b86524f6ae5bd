using System.Globalization;

namespace Continuation.Benchmarks;

/// <summary>
/// Random numbers by SplitMix64. Unlike those of <see cref="Random"/>, the streams of neighbouring seeds are unrelated.
/// </summary>
internal sealed class Dice(int seed)
{
    private ulong state = (ulong)seed;

    public double Between(double low, double high) => low + (high - low) * Next();

    /// <summary>Both ends are included.</summary>
    public int Whole(int least, int most) => least + (int)(Next() * (most - least + 1));

    public bool Chance(double probability) => Next() < probability;

    /// <summary>A positive number of three digits, uniform in its logarithm.</summary>
    public double Size(double low, double high) => Rounded(Math.Exp(Between(Math.Log(low), Math.Log(high))), digits: 3);

    public double PowerOfTen(int decades) => Rounded(Math.Pow(10, Whole(-decades, decades)), digits: 1);

    /// <summary>Short decimals keep a model readable.</summary>
    public static double Rounded(double value, int digits = 6) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private double Next()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return Math.ScaleB((bits ^ (bits >> 31)) >> 11, -53);
    }
}
