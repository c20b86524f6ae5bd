using Continuation.Integration.Flows;

namespace Continuation.Simulations;

/// <summary>The samples of one trajectory: at each step or at a fixed spacing, and thinned if they become too many.</summary>
/// <param name="start">The model's states at time 0.</param>
/// <param name="spacing">The time between samples, or 0 for one at each step.</param>
/// <param name="end">The final time, whose sample is always kept.</param>
/// <param name="outputCount">How many outputs each sample will have.</param>
internal sealed class Sampler(double[] start, double spacing, double end, int outputCount)
{
    /// <summary>A series has at least so many samples, to draw well.</summary>
    public const int FewestSamples = 500;

    // Beyond so many numbers a series is thinned, to fit in memory. A sample costs a few more than its states and outputs.
    private const int MostNumbers = 4_000_000, Overhead = 4;

    // Between these a decimal holds fifteen digits of a time, and some of them are after the point.
    private const double LeastRounded = 1e-9, LargestRounded = 1e15;

    private readonly int n = start.Length;
    private readonly int mostSamples = Math.Max(2 * FewestSamples, MostNumbers / (start.Length + outputCount + Overhead));
    private long offered;

    public List<TimedState> Samples { get; private set; } = [new(0, start)];

    /// <summary>One sample in so many is kept.</summary>
    public long Stride { get; private set; } = 1;

    /// <summary>Whether times are made the decimals that they stand for, so that 3 × 0.1 is not after an event at 0.3.</summary>
    public bool Rounds { get; init; }

    private double NextTime => Rounds && (offered + 1) * spacing is > LeastRounded and < LargestRounded and var time
        ? (double)(decimal)time
        : (offered + 1) * spacing;

    /// <summary>How far the next step may go. A flow that cannot interpolate must land on each sample.</summary>
    public double Limit(Flow flow) => spacing > 0 && !flow.HasDenseOutput ? NextTime : double.PositiveInfinity;

    /// <summary>Takes the samples that fall within the flow's last step.</summary>
    public void Record(Flow flow)
    {
        while (spacing > 0 && NextTime <= flow.Time && NextTime < end - Flow.Sliver * spacing)
            Offer(flow, NextTime);
        if (spacing == 0 && flow.HasJumped)
            Offer(flow, flow.Time, beforeJump: true);
        if (spacing == 0 || flow.Time == end)
            Offer(flow, flow.Time);
    }

    private void Offer(Flow flow, double time, bool beforeJump = false)
    {
        offered++;
        if (offered % Stride != 0 && time < end)
            return;
        double[] state = [.. flow.Position];
        if (time < flow.Time || beforeJump)
            flow.Interpolate(time, state);
        Samples.Add(new(time, state[..n]));
        if (time < end && Samples.Count > mostSamples)
        {
            Samples = [.. Samples.Where((_, k) => k % 2 == 0)];
            Stride *= 2;
        }
    }
}
