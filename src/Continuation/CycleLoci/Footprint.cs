using Continuation.Arclength;
using Continuation.CycleLoci.Homoclinics;
using Continuation.Cycles;
using Continuation.LinearAlgebra;
using Continuation.Loci;

namespace Continuation.CycleLoci;

/// <summary>
/// Tells points of curves of cycles apart without regard to mesh, phase or mirror image: by their parameters, their period and
/// the length of their orbits. The two sides of a homoclinic curve that turns back may differ in nothing but that.
/// </summary>
internal static class Footprint
{
    // What the coarsest mesh can tell apart.
    private const double Same = 1e-4;

    // A step strays from its chord by less than this share of that.
    private const double Bulge = 0.3;

    /// <summary>The point of a subarc that is the same as another, if there is one.</summary>
    public static CyclePoint? Find(Subarc<CyclePoint> subarc, CyclePoint target)
    {
        double[] from = Offset(subarc.From, target), to = Offset(subarc.To.Point, target), chord = Vectors.Sum(to, -1, from);
        if (Vectors.Norm(to) < Same)
            return subarc.To.Point;
        double length = Vectors.Norm(chord), share = -Vectors.Dot(from, chord) / (length * length);
        if (!(share is > 0 and < 1 && Vectors.Norm(Vectors.Sum(from, share, chord)) < Bulge * length + Same))
            return null;
        var found = subarc.Arc.Locate(point => Vectors.Dot(Offset(point, target), chord), subarc.From, subarc.To.Point, Same / 2);
        return found is not null && Vectors.Norm(Offset(found, target)) < Same ? found : null;
    }

    public static bool LiesOn(TracedBranch<CyclePoint> branch, CyclePoint point) =>
        Vectors.Norm(Offset(branch.Start, point)) < Same || branch.Subarcs.Any(subarc => Find(subarc, point) is not null);

    /// <summary>Whether a subarc goes back over the one before, as it does on the mirror image of its cycles.</summary>
    public static bool Retraces(Subarc<CyclePoint> before, Subarc<CyclePoint> subarc) =>
        Vectors.Norm(Offset(before.From, subarc.From)) > 2 * Same && Find(subarc, before.From) is not null;

    // A response may be constant, so with a clock its distance from the origin counts too.
    private static double Extension(CyclePoint point)
    {
        var (problem, (min, max)) = (point.Problem, point.Extent);
        double Reach(int i) => problem.FullAngles.Holds(i) ? 1 : Math.Abs(min[i] + max[i]) / problem.FullScale[i];
        return point.Length + (problem.HasClock ? Enumerable.Range(0, min.Length).Sum(Reach) : 0);
    }

    private static double[] Offset(CyclePoint point, CyclePoint from) =>
    [
        .. PlaneGeometry.Offset(from.Problem, point.Variables, from.Variables),
        from.Singularity is Connection ? 0 : Math.Log(point.Period / from.Period),
        Math.Log(Extension(point) / Extension(from)),
    ];
}
