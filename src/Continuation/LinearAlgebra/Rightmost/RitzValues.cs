using System.Numerics;

namespace Continuation.LinearAlgebra.Rightmost;

/// <summary>
/// What a Krylov space knows of the eigenvalues. Its next vector is r(A)v, of length 1, where v is the random start and r is a
/// rational function whose zeros are the Ritz values. So |r(λ)| ≤ 1/|⟨y, v⟩| at an eigenvalue λ with the unit left eigenvector y,
/// and there is none where r is large, unless v is all but normal to y (van Dorsselaer, Hochstenbach and van der Vorst 2001).
/// </summary>
/// <param name="projected">T in the basis.</param>
/// <param name="thetas">Its eigenvalues θ = 1/(λ − σ).</param>
/// <param name="offsets">Each step's pole, less σ.</param>
/// <param name="logFactor">The logarithm of the constant factor of r.</param>
/// <param name="shift">σ.</param>
/// <param name="n">The size of A.</param>
internal sealed class RitzValues(double[] projected, Complex[] thetas, double[] offsets, double logFactor, double shift, int n)
{
    // About the chance that one start hides an eigenvalue.
    private const double Risk = 1e-4;

    // A value has converged if the region around it that is not cleared is this share of it. Its error is about Risk times that.
    private const double Island = 1e-7;

    // A Ritz vector is taken if its residual is this share of its value.
    private const double Residual = 1e-10;

    // A double real value may come as a pair that is this near to the real axis.
    private const double Real = 1e-10;

    // A side of a region is looked at in steps of this ratio, down to this share of its length.
    private const double Ratio = 1.5, Finest = 1e-9;

    private readonly double logClear = Math.Log(Math.Sqrt(n) / Risk);

    /// <summary>Its product with a Ritz vector's coordinates is the length of that vector's residual.</summary>
    public required double[] Residuals { get; init; }

    /// <summary>Those that may be eigenvalues, by falling real part, and their places.</summary>
    public List<(Complex Value, int Place)> Within(NumericalRange range)
    {
        bool IsPossible(Complex value) => Island * (value - shift).Magnitude is var slack && Complex.IsFinite(value)
            && value.Real <= range.Right + slack && Math.Abs(value.Imaginary) <= range.Height(value.Real) + slack;
        return [.. thetas.Select((theta, k) => (Value: shift + 1 / theta, k)).Where(each => IsPossible(each.Value)).OrderByDescending(each => each.Value.Real)];
    }

    public bool HasConverged(int place) => LogSize(thetas[place], place) + Math.Log(Island * thetas[place].Magnitude) > logClear;

    /// <summary>
    /// Whether r is large all round the part of the range that is right of a line. Every eigenvalue in that part is then beside
    /// a Ritz value in it, by the minimum modulus principle.
    /// </summary>
    public bool Clears(double line, NumericalRange range)
    {
        if (line >= range.Right)
            return true;

        // The far sides keep their distance from eigenvalues on the range's edge.
        double width = 2 * (range.Right - line), height = range.Height(line) + width * Finest + Math.Abs(line) / 2;
        Complex[] values = [.. thetas.Select(theta => shift + 1 / theta).Where(Complex.IsFinite)];
        var ups = Along(range.Height(line), values.Select(value => value.Imaginary)).Append(height).ToList();
        var overs = Along(width, values.Select(value => value.Real - line));
        return ups.Select(up => new Complex(line, up)).Concat(ups.Select(up => new Complex(line + width, up)))
            .Concat(overs.Select(over => new Complex(line + over, 2 * height)))
            .All(point => point == shift || !(LogSize(1 / (point - shift), -1) < logClear));
    }

    /// <summary>The coordinates of a real basis of a value's eigenspace. A pair's is given with only one of the two. None is given for a second copy that rounding has begun to bring in.</summary>
    public IEnumerable<double>[] Eigenspace(int place)
    {
        var theta = thetas[place];
        bool isReal = Math.Abs(theta.Imaginary) <= Real * theta.Magnitude;
        if (!isReal && theta.Imaginary < 0)
            return [];

        var y = Resolvent.Eigenvector(SparseMatrix.Of(projected, thetas.Length), isReal ? theta.Real : theta);
        if (!(Vectors.Dot(y, [.. Residuals]).Magnitude < Residual * theta.Magnitude))
            return [];
        return isReal ? [Vectors.RealParts(y)] : [Vectors.RealParts(y), y.Select(entry => entry.Imaginary)];
    }

    private static IEnumerable<double> Along(double length, IEnumerable<double> beside)
    {
        for (double place = length; place > Finest * length; place /= Ratio)
            yield return place;
        foreach (double place in beside.Where(place => place > 0 && place < length).Append(0))
            yield return place;
    }

    /// <summary>log |r| at a θ, without the factor of one zero.</summary>
    private double LogSize(Complex theta, int without)
    {
        double sum = logFactor, rounding = Vectors.Epsilon * theta.Magnitude;
        for (int k = 0; k < thetas.Length; k++)
            sum += Math.Log((k == without ? 1 : (theta - thetas[k]).Magnitude + rounding) / (1 - offsets[k] * theta).Magnitude);
        return sum;
    }
}
