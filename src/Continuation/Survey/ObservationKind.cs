namespace Continuation;

/// <summary>What a simulation settled on.</summary>
public enum ObservationKind
{
    /// <summary>It repeats itself.</summary>
    Cycle,

    /// <summary>It neither repeats itself nor parts from its neighbours.</summary>
    Torus,

    /// <summary>Neighbouring trajectories part exponentially.</summary>
    Chaos,

    /// <summary>It escapes: to infinity, or out of the domain.</summary>
    Unbounded,

    /// <summary>It was still changing when its budget ended.</summary>
    Unsettled,
}
