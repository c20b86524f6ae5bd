using Continuation.Cycles.Discretization;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Bifurcations;

/// <summary>Solves for a cycle that goes once round the clock, from a guess on which the other states stand still.</summary>
internal static class ConstantGuess
{
    public static CyclePoint? Solve(CycleCurve curve, double[] z)
    {
        var problem = curve.Problem;
        int n = problem.Size, segments = problem.IsMap ? 1 : Mesh.FewestSegments;
        var coordinates = curve.Chooser.At(z, problem.Angles.Winding(Vectors.Unit(n, n - 1)));

        // Waves switch at round phases, on which no node should lie.
        double frequency = problem.Field.Evaluate(z)[^1], phase = problem.IsMap ? 0 : Vectors.Arbitrary(0) / segments;
        double[] States(double[] times) => Vectors.Of(times.Length * n, at =>
            at % n == n - 1 ? phase + frequency * times[at / n] : coordinates.FromState(at % n, z[at % n]));
        var guess = Mesh.Discretize(coordinates, Vectors.Of(segments + 1, k => k / (segments * frequency)), z[^1], States);
        return curve.SolveAtParameter(guess) is { } rough ? CycleSwitching.Rediscretize(curve, rough) : null;
    }
}
