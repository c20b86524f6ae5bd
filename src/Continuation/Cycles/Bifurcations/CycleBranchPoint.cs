using Continuation.Arclength;
using Continuation.Cycles.Discretization;
using Continuation.Cycles.NormalForms;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Bifurcations;

/// <summary>
/// Locates a branch point of cycles, where the corrector is singular, by Lagrange's cubic through two cycles on each side of it.
/// </summary>
internal static class CycleBranchPoint
{
    /// <summary>Nearer than this to a branch point, the mesh's own asymmetry sends the corrector onto the other family.</summary>
    public const double Clearance = 4e-3;

    // A map has only rounding to keep clear of. At this share of the clearance, that is as large as the cubic's error.
    private const double WithoutMesh = 0.05;

    // The cycles are spaced by the step's length over this, but by no more than the clearance and no less than half of it.
    private const double GapsPerStep = 10;

    // The zero is first located to within the spacing over this, so that it lies between the inner two cycles.
    private const double PrecisionsPerGap = 4;

    // The limits of Brent's method on the cubic, which costs next to nothing.
    private const double RootTolerance = 1e-14;
    private const int MostIterations = 200;

    // Where the mesh cannot be refined its error remains, and is taken to be this share of the parameter's scale.
    private const double UnrefinedError = 1e-6;

    /// <summary>
    /// The branch point on a step at which a test vanishes, with its cycle on the step's own mesh. Null if the cycles beside it
    /// do not show one.
    /// </summary>
    public static BranchSample<CyclePoint>? Interpolate(
        CycleCurve curve, Arc<CyclePoint> arc, Func<CyclePoint, double> test, double clearance = Clearance)
    {
        clearance *= curve.Problem.IsMap ? WithoutMesh : 1;
        double gap = Math.Clamp(arc.Length / GapsPerStep, clearance / 2, clearance);
        var rough = arc.Locate(test, gap / (PrecisionsPerGap * arc.Length));
        double centre = rough is null ? arc.Length / 2 : arc.PlaceOf(rough);
        double[] places = [centre - 2 * gap, centre - gap, centre + gap, centre + 2 * gap];
        CyclePoint[] points = [.. places.Select(arc.At).OfType<CyclePoint>()];
        if (Between(curve, places, points, test, arc.Start) is not { } located)
            return null;

        var (best, ofMesh) = (located, UnrefinedError * located.Cycle.ParameterScale);
        for (bool halve = true; halve;)
        {
            CyclePoint[] halved = [.. points.Select(point => Halved(curve, point)).OfType<CyclePoint>()];
            if (Between(curve, places, halved, test, halved.FirstOrDefault()) is not { } finer)
                break;
            ofMesh = Math.Abs(finer.Cycle.Parameter - best.Cycle.Parameter);
            halve = PointRefinement.WantsFinerMesh(points[0], halved[0], ofMesh);
            (points, best) = (halved, finer);
        }

        double error = best.Error + ofMesh + PointRefinement.LeastError * best.Cycle.ParameterScale;
        var point = CycleBifurcation.At(PointType.BPC, best.Cycle, error);
        return new(located.Cycle, curve.Problem.IsMap ? Classified(curve, point, points[1], points[2]) : point);
    }

    /// <summary>
    /// A map's branch point with its kind, which the quadratic term tells. A pitchfork is supercritical if the critical
    /// multiplier is below 1 on the family that turns there.
    /// </summary>
    private static CycleBifurcation Classified(CycleCurve curve, CycleBifurcation point, CyclePoint before, CyclePoint after)
    {
        var form = CycleNormalForm.Of(point.Cycle.Orbit, point.Cycle.Scale, 1);
        if (form.Coefficient.Count == 0)
            return point;
        if (form.Degeneracy.Sign != 0)
            return CycleBifurcation.At(point.Type, point.Cycle, point.Error, kind: PointKind.Transcritical);

        var turning = before.Fold.Opposes(after.Fold) ? after : CycleSwitching.Starts(curve, point).FirstOrDefault();
        Criticality? criticality = turning?.Growth.MinBy(rate => Math.Abs(rate.Value)).Sign switch
        {
            < 0 => Criticality.Super,
            > 0 => Criticality.Sub,
            0 => Criticality.Degenerate,
            null => null,
        };
        return CycleBifurcation.At(point.Type, point.Cycle, point.Error, criticality: criticality, kind: PointKind.Pitchfork);
    }

    /// <summary>
    /// Without logarithms, a family passes through a face. Rounding must not put the point there outside the domain.
    /// </summary>
    private static void SnapToFace(Orbit orbit)
    {
        for (int k = 0; k < orbit.Segments; k++)
        {
            double[] z = orbit.Point(k);
            orbit.Coordinates.Problem.Faces.Snap(z);
            z.AsSpan(0, orbit.Size).CopyTo(orbit.Node(k));
        }
    }

    /// <summary>Multipliers lag behind the cycle by Newton's last correction, so one more is made.</summary>
    private static CyclePoint? Halved(CycleCurve curve, CyclePoint point) =>
        Mesh.Refine(curve, point) is { } halved ? curve.Correct(halved) : null;

    /// <summary>The cycle at the zero of the cubic through the test's values, and the error that the cubic leaves.</summary>
    private static (CyclePoint Cycle, double Error)? Between(
        CycleCurve curve, double[] places, CyclePoint[] points, Func<CyclePoint, double> test, CyclePoint? near)
    {
        if (near is null || points.Length < places.Length || !(test(points[1]) * test(points[2]) < 0))
            return null;

        double[] values = [.. points.Select(test)];
        double Zero(Range used) => MathNet.Numerics.RootFinding.Brent.FindRoot(
            s => Interpolation.Lagrange(places[used], values[used], s), places[1], places[2], RootTolerance, MostIterations);
        double zero = Zero(..);
        double[] weights = Vectors.Of(places.Length, j => Interpolation.Lagrange(places, Vectors.Unit(places.Length, j), zero));
        double[] z = [.. points[0].Position];
        for (int j = 1; j < points.Length; j++)
            Vectors.AddScaled(z, weights[j], Vectors.Sum(points[j].Position, -1, points[0].Position));
        if (curve.Problem.IsMap)
            SnapToFace(new(near.Propagator, z));
        double[] direction = Vectors.Sum(points[2].Position, -1, points[1].Position);
        if (curve.ExamineAsGiven(new(near.Propagator, z), direction, near) is not { } cycle)
            return null;

        // The cubic's error is taken to be below its own last term.
        double quadratic = Interpolation.Lagrange(places[1..], [.. points[1..].Select(point => point.Parameter)], Zero(1..));
        return (cycle, Math.Abs(quadratic - cycle.Parameter));
    }
}
