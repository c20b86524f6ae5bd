using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Orbits;
using Continuation.Equilibria;
using Continuation.Equilibria.Bifurcations;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation.Exploration.Merging;

/// <summary>The special points on cycles. Each is kept once, however many families meet it.</summary>
internal sealed class PointRegister(EquilibriumBranches equilibria)
{
    // Two points are one if they agree this well. A branch point is only interpolated.
    private const double SamePoint = 1e-5, SameBranchPoint = 1e-3;

    // Their periods and shapes may differ this many times as much as their parameters.
    private const double ShapeFactor = 10;

    private readonly Problem problem = equilibria.Problem;
    private readonly List<CycleBifurcation> points = [];

    /// <summary>The one object that stands for a point, however often it is met.</summary>
    public CycleBifurcation Register(CycleBifurcation point)
    {
        var same = Known(point.Type, point.Cycle, 1, point.Type == PointType.BPC ? SameBranchPoint : SamePoint);
        if (same is null)
            points.Add(point);
        point.Original = same == point ? null : same;
        return same ?? point;
    }

    public Bifurcation Image(Bifurcation point, Symmetry symmetry, SymmetryMap mirror)
    {
        double[] z = symmetry.Move(point.Position);
        return point switch
        {
            CycleBifurcation { Cycle: var cycle } =>
                Register(CycleBifurcation.At(
                    point.Type, mirror.Of(cycle), point.Error, point.Coefficients, point.Criticality, point.Kind)),
            EquilibriumBifurcation => HopfPointAt(z),
            _ => new()
            {
                Type = point.Type,
                Kind = point.Kind,
                Error = point.Error,
                Position = z,
                Focus =
                point.Focus,
                Coefficients = point.Coefficients
            },
        };
    }

    /// <summary>The known point of a type at a cycle whose period is a share of this one's, if any.</summary>
    public CycleBifurcation? Known(PointType type, CyclePoint cycle, double share, double tolerance, params int[] absent)
    {
        double[] z = cycle.Variables;
        Array.ForEach(absent, state => z[state] = 0);
        return points
            .Where(point => point.Type == type
                && Math.Abs(point.Parameter - cycle.Parameter) < tolerance * problem.Parameter.Scale(point.Parameter)
                && Math.Abs(point.Cycle.Period / (share * cycle.Period) - 1) < ShapeFactor * tolerance
                && OrbitGeometry.Distance(point.Cycle, z) < ShapeFactor * tolerance)
            .MinBy(point => Math.Abs(point.Parameter - cycle.Parameter));
    }

    /// <summary>The image of a Hopf point, whose branch the search may have missed.</summary>
    private EquilibriumBifurcation HopfPointAt(double[] z)
    {
        equilibria.Grow([.. z]);
        return equilibria.Points.Where(point => point.Type == PointType.H)
            .MinBy(point => problem.Scaling.Distance(z, point.Position))!;
    }
}
