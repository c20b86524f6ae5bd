using System.Numerics;
using Continuation.Arclength;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria;

/// <summary>The multipliers of a map's fixed point, by falling modulus, and the type that they give it.</summary>
internal sealed record FixedPointStability(Complex[] Multipliers, EquilibriumType Type)
{
    // The entries of the Jacobian are sums of rounded terms. Rounding may split a double multiplier by the second share.
    private const double Rounding = 1e-13, Splitting = 1e-7;

    public bool IsStable => Type is EquilibriumType.StableNode or EquilibriumType.StableFocus;

    public static FixedPointStability Of(Problem problem, ReadOnlySpan<double> z)
    {
        if (Spectrum.Eigenvalues(problem.Map!.StateJacobian(z, problem.Scaling.At(z)), problem.Size) is not { } found)
            return new([], EquilibriumType.NonSmooth);

        Complex[] multipliers = [.. found.OrderByDescending(each => each.Magnitude).ThenByDescending(each => each.Imaginary)];
        double size = Math.Max(1, multipliers[0].Magnitude);
        TestValue[] growth = Array.ConvertAll(multipliers, each => new TestValue(each.Magnitude - 1, Rounding * size));
        bool IsComplex(int k) => k >= 0 && k < multipliers.Length && Math.Abs(multipliers[k].Imaginary) > Splitting * size;
        return new(multipliers, LinearStability.TypeOf(growth, IsComplex));
    }
}
