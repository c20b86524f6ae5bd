namespace Continuation;

/// <summary>The kinds of bifurcation, by MatCont's labels.</summary>
public enum PointType
{
    /// <summary>Fold of equilibria.</summary>
    LP,

    /// <summary>Branch point of equilibria.</summary>
    BP,

    /// <summary>Hopf point.</summary>
    H,

    /// <summary>Fold of cycles.</summary>
    LPC,

    /// <summary>Period doubling.</summary>
    PD,

    /// <summary>Torus (Neimark-Sacker) bifurcation.</summary>
    NS,

    /// <summary>Branch point of cycles.</summary>
    BPC,

    /// <summary>A cycle's period grows without bound.</summary>
    HOM,
}
