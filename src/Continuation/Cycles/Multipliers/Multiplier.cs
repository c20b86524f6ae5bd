using System.Numerics;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Multipliers;

/// <summary>
/// A Floquet multiplier in polar form, with the logarithm of its modulus, since exp(−10000) is an ordinary one.
/// </summary>
internal readonly record struct Multiplier(double Log, double Angle)
{
    // A value is capped at about 1e300, so that it stays finite.
    private const double LargestLog = 690;

    public bool IsPositive => Angle == 0;

    public bool IsNegative => Angle == Math.PI;

    public bool IsReal => IsPositive || IsNegative;

    public Complex Value =>
        Math.Exp(Math.Min(Log, LargestLog)) * (IsReal ? new Complex(Math.Cos(Angle), 0) : Complex.FromPolarCoordinates(1, Angle));

    /// <summary>
    /// The point of the unit circle at its angle, or at its conjugate's if that is the one above the real axis.
    /// </summary>
    public Complex OnCircle => new Multiplier(0, Math.Abs(Angle)).Value;

    /// <summary>That of the same cycle, taken so many times round.</summary>
    public Multiplier Power(int exponent) =>
        IsReal ? Real(exponent * Log, IsNegative && int.IsOddInteger(exponent)) : new(exponent * Log, exponent * Angle);

    public static Multiplier Real(double log, bool negative) => new(log, negative ? Math.PI : 0);

    /// <summary>exp(log) times a number.</summary>
    public static Multiplier Of(Complex value, double log)
    {
        log += Math.Log(Math.Max(value.Magnitude, Vectors.Underflow));
        return value.Imaginary != 0 ? new(log, value.Phase) : Real(log, negative: value.Real < 0);
    }

    /// <summary>The others, in their order, once so many that are nearest to a critical value are left out.</summary>
    public static Multiplier[] WithoutNearest(Multiplier[] multipliers, Complex critical, int count = 1)
    {
        List<Multiplier> others = [.. multipliers];
        for (int k = 0; k < count; k++)
            others.Remove(others.MinBy(each => (each.Value - critical).Magnitude));
        return [.. others];
    }
}
