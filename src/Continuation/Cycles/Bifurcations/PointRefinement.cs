using Continuation.Arclength;
using Continuation.Cycles.Discretization;

namespace Continuation.Cycles.Bifurcations;

/// <summary>Brings a bifurcation of cycles to full accuracy: the secant method along the family, on a finer mesh.</summary>
internal static class PointRefinement
{
    /// <summary>No point is known better than this share of the parameter's scale.</summary>
    public const double LeastError = 1e-13;

    // As arclengths: the secant's first step, a step that changes nothing, and one that has left the point behind.
    private const double FirstStep = 1e-7, Converged = 1e-13, Astray = 1e-3;

    // The secant method starts very near the zero.
    private const int MostIterations = 3;

    // Halving the mesh usually divides its error by this: a method of order 8 has no more than order 5 left on a stiff orbit.
    private const double Gain = 30;

    // That holds once halving cuts the wanted refinement to this share. Until then a stiff mode rings along the orbit.
    private const double Asymptotic = 0.6;

    // Halving has not helped at all if it leaves this share.
    private const double Stuck = 0.8;

    // The mesh is halved until its error is this share of the parameter's scale, or it would have too many segments.
    private const double MeshTolerance = 1e-10;
    private const int MostSegments = 1000;

    /// <summary>
    /// The zero of a test near a point that was located, and the error of its parameter. Null if there is none.
    /// </summary>
    /// <param name="curve">The cycles' equations.</param>
    /// <param name="located">The zero on the family's own mesh.</param>
    /// <param name="test">What vanishes there.</param>
    /// <param name="chord">The test's slope over the whole step, which its noise cannot spoil.</param>
    public static (CyclePoint Cycle, double Error)? Of(
        CycleCurve curve, CyclePoint located, Func<CyclePoint, double> test, double chord)
    {
        if (Mesh.Refine(curve, located) is not { } origin
            || curve.Step(origin, FirstStep, Arc<CyclePoint>.Tolerance) is not { } beside)
        {
            return null;
        }

        List<(double Place, CyclePoint Cycle, double Value)> tried =
            [(0, origin, test(origin)), (FirstStep, beside, test(beside))];
        double Slope(Index a, Index b) => (tried[a].Value - tried[b].Value) / (tried[a].Place - tried[b].Place);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double step = -tried[^1].Value / Slope(^1, ^2), s = tried[^1].Place + step;
            bool isUseful = Math.Abs(step) > Converged && Math.Abs(s) < Astray;
            if (!isUseful || curve.Step(origin, s, Arc<CyclePoint>.Tolerance) is not { } point)
                break;
            tried.Add((s, point, test(point)));
        }

        // What the finer mesh has changed bounds the error before it, and so the error that is left.
        var (_, best, residual) = tried.MinBy(each => Math.Abs(each.Value));
        double ofMesh = curve.Problem.IsMap ? 0 : Math.Abs(best.Parameter - located.Parameter);
        if (WantsFinerMesh(located, origin, ofMesh) && Of(curve, best, test, chord) is { } finer)
            return finer;

        // The first step is so short that its guess is exact.
        double ofRounding = (beside.Correction + LeastError) * located.ParameterScale;

        // Once the secant method has converged, the test's values are its noise.
        double noise = Math.Max(Math.Abs(residual), Math.Abs(tried[^1].Value));

        // Where halving does not help, its change says nothing, and the multipliers' own estimate has to serve.
        if (origin.Refinement.Max() > Stuck * located.Refinement.Max() && double.IsFinite(best.Noise))
            noise = Math.Max(noise, best.Noise);
        double ofTest = noise / Math.Min(Math.Abs(Slope(0, 1)), Math.Abs(chord)) * Math.Abs(best.Tangent[^1]);
        return (best, ofMesh + ofRounding + Math.Min(double.IsNaN(ofTest) ? 0 : ofTest, Astray * located.ParameterScale));
    }

    /// <summary>Whether a halved mesh is to be halved again, given by how much it has moved the parameter.</summary>
    public static bool WantsFinerMesh(CyclePoint coarse, CyclePoint halved, double change)
    {
        bool asymptotic = halved.Refinement.Max() <= Asymptotic * coarse.Refinement.Max();
        double likelyError = change / (asymptotic ? Gain : 1);
        return likelyError > MeshTolerance * coarse.ParameterScale && 2 * halved.Orbit.Segments <= MostSegments;
    }
}
