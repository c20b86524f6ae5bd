namespace Continuation.Cycles.Multipliers;

/// <summary>Is given the linearised flow round a cycle, piece by piece.</summary>
internal interface IFlowPieces
{
    /// <summary>Whether every growing mode was followed.</summary>
    bool Resolved { get; }

    /// <summary>Starts a round at a point with this velocity.</summary>
    void Begin(ReadOnlySpan<double> velocity, double[] scale);

    /// <summary>Says that this round's pieces damp stiff modes too little, and whether they follow the growing ones.</summary>
    void Approximate(bool resolved);

    /// <summary>Says that these states' multipliers are known, so that this round's pieces need not follow them.</summary>
    void SetApart(int[] states, double[] exponents);

    /// <summary>
    /// Adds the next piece of a segment, by rows that are <paramref name="stride"/> apart, and the velocity at its end.
    /// </summary>
    void Add(int segment, ReadOnlySpan<double> flow, int stride, ReadOnlySpan<double> velocity);
}
