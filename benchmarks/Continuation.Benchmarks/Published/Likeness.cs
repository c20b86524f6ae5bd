using Named = System.Collections.Generic.Dictionary<string, double?>;

namespace Continuation.Benchmarks;

/// <summary>Decides whether a piece of a diagram is what the oracle found.</summary>
internal sealed class Likeness
{
    // How far a branch may bend beyond its two samples, as a share of all that a state covers over the parameter's range.
    private const double Bending = 0.02;

    // The same for a cycle's period, as a share of it.
    private const double PeriodShare = 0.03;

    // An observed envelope comes from a finite run, which misses rare extremes. As a share of the envelope's width.
    private const double ObservedShare = 0.15;

    // An observation lies at another value. Its envelope may move this many times as fast as a steady sweep of the state's span,
    private const double Pace = 2;

    // but by no more than this share of the span, or a distant observation would match anything.
    private const double MostMovement = 0.2;

    // For a state that is the same at all values: a share of its size, and a floor for one that is zero.
    private const double SizeShare = 1e-3, Zero = 1e-9;

    private readonly IReadOnlyList<string> states;
    private readonly double[] span;
    private readonly double width;

    public Likeness(IReadOnlyList<string> states, Bounds range, Fate[] fates)
    {
        (this.states, width) = (states, range.High - range.Low);
        Fate[] bounded = [.. fates.Where(fate => fate.Kind is not (FateKind.Escape or FateKind.Unsettled))];
        span = [.. states.Select((_, i) => bounded.Length == 0 ? 0 : bounded.Max(f => f.Max[i]) - bounded.Min(f => f.Min[i]))];
    }

    /// <summary>What keeps the fate from lying between two neighbouring samples of a branch, or null if it does.</summary>
    public string? Mismatch(Fate fate, PrintedSample a, PrintedSample b)
    {
        if (fate.Period is { } period && !Between(period, a.Period, b.Period, PeriodShare * period))
            return "the period";
        return Mismatch(fate, (a.Min ?? a.State, b.Min ?? b.State), (a.Max ?? a.State, b.Max ?? b.State), i => Bending * span[i]);
    }

    /// <summary>What keeps the fate from having an observation's envelope, or null if it has.</summary>
    public string? Mismatch(Fate fate, PrintedObservation seen)
    {
        if (seen is not { Min: { } min, Max: { } max })
            return "having an envelope";
        double movement = Math.Min(Pace * Math.Abs(seen.Parameter - fate.Parameter) / width, MostMovement);
        return Mismatch(
            fate, (min, min), (max, max), i => ObservedShare * (fate.Max[i] - fate.Min[i]) + (Bending + movement) * span[i]);
    }

    private static bool Between(double value, double? a, double? b, double slack) =>
        (value >= a - slack || value >= b - slack) && (value <= a + slack || value <= b + slack);

    private string? Mismatch(Fate fate, (Named A, Named B) min, (Named A, Named B) max, Func<int, double> slack)
    {
        bool Fits(int i, double value, (Named A, Named B) ends) =>
            Between(value, ends.A[states[i]], ends.B[states[i]], slack(i) + SizeShare * Math.Abs(value) + Zero);
        return Enumerable.Range(0, states.Count)
            .Where(i => !Fits(i, fate.Min[i], min) || !Fits(i, fate.Max[i], max))
            .Select(i => $"{states[i]}, {Wording.Range(min.A[states[i]], max.A[states[i]])} "
                + $"against {Wording.Range(fate.Min[i], fate.Max[i])}")
            .FirstOrDefault();
    }
}
