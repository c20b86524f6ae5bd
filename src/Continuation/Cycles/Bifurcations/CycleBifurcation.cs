using Continuation.Arclength;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Bifurcations;

/// <summary>
/// A fold, period doubling, torus or branch point of cycles, or a point of codimension two on a curve of those.
/// </summary>
internal sealed class CycleBifurcation : Bifurcation
{
    // A step over a corner spoils the multipliers at first order, and a finer mesh does not show by how much.
    private const double RoughError = 1e-3;

    // No parameter is known to better than a few roundings.
    private const double Rounding = 4 * Vectors.Epsilon;

    public required CyclePoint Cycle { get; init; }

    public static CycleBifurcation At(
        PointType type, CyclePoint cycle, double error, NamedValues? coefficients = null, Criticality? criticality =
            null, PointKind? kind = null)
    {
        const string Rough = "is on a cycle whose corners could not be resolved, and has only about three digits";
        double least = cycle.IsRough ? RoughError * cycle.ParameterScale : 0;
        return new()
        {
            Type = type,
            Cycle = cycle,
            Kind = kind,
            Criticality = criticality,
            Position = cycle.Variables,
            Warning = cycle.IsRough ? Rough : null,
            Error = Math.Max(error, least) + Rounding * Math.Abs(cycle.Parameter),
            Coefficients = coefficients ?? NamedValues.Empty,
        };
    }
}
