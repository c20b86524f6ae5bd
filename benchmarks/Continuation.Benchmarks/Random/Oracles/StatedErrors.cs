using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>A proved point's true parameter is in its enclosure, so the stated error must reach the enclosure.</summary>
internal static class StatedErrors
{
    /// <summary>Null if the point has no enclosure.</summary>
    public static List<Difference>? Compare(Diagram diagram, SpecialPoint point)
    {
        if (point.Proof is not { Proved: true, Box: [.., var enclosure] })
            return null;
        double p = point.Parameters[0], leastError = Math.Max(enclosure.Low - p, p - enclosure.High);
        if (leastError <= point.Error)
            return [];
        string detail = Invariant($"{point.Id} is wrong by at least {leastError:G2}, and states {point.Error:G2}");
        bool warned = Excuses.Doubt(diagram, point);
        return [new(Cause.UnderstatedError, p, SolutionKind.Equilibrium, Stable: false, detail) { Warned = warned }];
    }
}
