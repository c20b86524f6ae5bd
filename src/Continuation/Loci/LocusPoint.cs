using System.Numerics;

namespace Continuation;

/// <summary>
/// A point of a curve of bifurcations. Its position is the states, the second parameter, κ = ω² on a Hopf curve, and then
/// the first parameter. Its growth rates are those of the eigenvalues that are not critical all along the curve.
/// </summary>
internal sealed class LocusPoint : CurvePoint
{
    /// <summary>The states and both parameters.</summary>
    public required double[] Point { get; init; }

    /// <summary>
    /// The vectors that border the Jacobian near here: its critical left and right subspaces, in scaled states.
    /// </summary>
    public double[][] Left { get; init; } = [];

    public double[][] Right { get; init; } = [];

    public Complex[] Eigenvalues { get; init; } = [];

    /// <summary>The eigenvalues that the growth rates belong to.</summary>
    public Complex[] Others { get; init; } = [];

    /// <summary>Zero at a Bogdanov-Takens point.</summary>
    public Test Takens { get; init; }

    /// <summary>Zero where the normal form's first coefficient is: at a cusp, or at a generalised Hopf point.</summary>
    public Test Degeneracy { get; init; }

    public NamedValues Coefficients { get; init; } = NamedValues.Empty;

    public override Test[] Watched => field ??= [.. Growth, Takens, Degeneracy];
}
