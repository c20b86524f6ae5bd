namespace Continuation;

/// <summary>A fold, period doubling, torus or branch point of cycles.</summary>
internal sealed class CycleBifurcation : Bifurcation
{
    public required CyclePoint Cycle { get; init; }

    public static CycleBifurcation At(PointType type, CyclePoint cycle, double error, NamedValues? coefficients = null) => new()
    {
        Type = type,
        Cycle = cycle,
        Position = cycle.Orbit.Point(0),
        Error = error + 4 * Vectors.Epsilon * Math.Abs(cycle.Parameter),
        Coefficients = coefficients ?? NamedValues.Empty,
    };
}
