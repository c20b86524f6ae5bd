namespace Continuation;

/// <summary>One turn of a track round a cycle: its first step, and the times at which it starts and ends.</summary>
internal sealed record Loop(Track Track, int FirstStep, double Start, double End)
{
    // A state that stays below this share of its natural size has died out, and is taken to be absent.
    private const double Extinct = 1e-7;

    public (double[] Min, double[] Max) Extent => Track.Extent(FirstStep..);

    /// <summary>The cycle near it, taken once round. Null if Newton's method finds none.</summary>
    /// <param name="curve">The cycles' equations.</param>
    /// <param name="backwards">Whether the track ran against the flow.</param>
    public CyclePoint? Solve(CycleCurve curve, bool backwards = false)
    {
        var (min, max) = Extent;
        double[] Cleared(double[] extreme) =>
            Vectors.Of(extreme.Length, i => Math.Max(max[i], -min[i]) < Extinct * curve.Problem.Scale[i] ? 0 : extreme[i]);
        var chart = curve.Atlas.Around(Cleared(min), Cleared(max), Track.Parameter);
        double[] steps = Track.Steps(Start, End, Mesh.FewestSegments);
        var guess = Mesh.Guess(
            chart,
            backwards ? [.. steps.Reverse().Select(time => steps[^1] - time)] : steps,
            Track.Parameter,
            times => chart.Convert(
                Track.Chart, Track.At(Array.ConvertAll(times, time => backwards ? End - time : Start + time))));
        if (curve.Settle(guess) is not { } rough || CycleSwitching.Tidy(curve, rough) is not { } cycle)
            return null;
        return OrbitGeometry.Turns(cycle) is > 1 and var turns ? CycleSwitching.Shorten(curve, cycle, 1.0 / turns, null) : cycle;
    }
}
