using Continuation.Problems;
using Continuation.Survey;

namespace Continuation.Exploration;

/// <summary>
/// Lays the simulations over the intervals of what is stable. Each stands for the values to which it is the nearest.
/// </summary>
/// <param name="stable">What has been followed.</param>
/// <param name="limitSets">Every simulation so far.</param>
/// <param name="isAccountedFor">Whether a stable branch holds what one settled on.</param>
/// <param name="problem">The model.</param>
internal sealed class Coverage(StableSet stable, List<LimitSet> limitSets, Func<LimitSet, bool> isAccountedFor, Problem problem)
{
    // Cycles whose periods differ by more than this factor are different behaviours, and not steps of one comb.
    private const double OtherPeriod = 1.6;

    // Two simulations at one value have found the same if their extremes agree to this share of the range.
    private const double SameExtent = 0.25;

    // A gap of this share of a state's natural size is no remnant of a transient.
    private const double Clearance = 0.1;

    public List<Interval> Intervals => field ??= stable.Intervals.ConvertAll(each =>
        new Interval(each.Low, each.High, each.NothingStable, Values(each.Low, each.High, each.NothingStable)));

    public List<ObservedInterval> Observed => [.. Intervals.SelectMany(ObservedIn)];

    /// <summary>Whether two simulations at neighbouring values show one behaviour.</summary>
    public static bool Alike(LimitSet a, LimitSet b) => a.Kind == b.Kind
        && (a.Kind != ObservationKind.Cycle || Math.Abs(Math.Log(a.Period!.Value / b.Period!.Value)) < Math.Log(OtherPeriod));

    /// <summary>Whether two simulations have about the same extremes in most states.</summary>
    public static bool Overlap(LimitSet a, LimitSet b) => 2 * a.StatesAlike(b, SameExtent) > a.Extent.Min.Length;

    private static bool IsAttractor(LimitSet seen) =>
        seen.Kind is ObservationKind.Cycle or ObservationKind.Torus or ObservationKind.Chaos;

    private bool Same(LimitSet a, LimitSet b) => Alike(a, b) && (!IsAttractor(a) || (Overlap(a, b) && !Apart(a, b)));

    /// <summary>Whether some state stays clear in one of them of all that it does in the other.</summary>
    private bool Apart(LimitSet a, LimitSet b) => Enumerable.Range(0, a.Extent.Min.Length).Any(i =>
        Math.Max(a.Extent.Min[i] - b.Extent.Max[i], b.Extent.Min[i] - a.Extent.Max[i]) > Clearance * problem.FullScale[i]);

    private static IEnumerable<ObservedInterval> ObservedIn(Interval interval)
    {
        var values = interval.Values;
        for (int k = 0; k < values.Count; k++)
        {
            double low = k == 0 ? interval.Low : (values[k - 1].Parameter + values[k].Parameter) / 2;
            double high = k + 1 == values.Count ? interval.High : (values[k].Parameter + values[k + 1].Parameter) / 2;
            foreach (var seen in values[k].News)
                yield return new(seen, low, high);
        }
    }

    private List<SimulatedValue> Values(double low, double high, bool nothingStable)
    {
        var parameter = problem.Parameter;
        var values = limitSets.Where(seen => low <= seen.Parameter && seen.Parameter <= high)
            .GroupBy(seen => seen.Parameter, (p, all) => new SimulatedValue(p, News([.. all], nothingStable)))
            .OrderBy(each => each.Parameter).ToList();
        double Inset(double p) => Math.Min(p - low, high - p) / parameter.Scale(p);

        // Right at a bifurcation, the approach to a known attractor is too slow to be recognised.
        bool IsOffBifurcation(double p) => p == parameter.Low || p == parameter.High || Inset(p) > StableSet.Sliver;
        if (!nothingStable)
            return values.FindAll(each => IsOffBifurcation(each.Parameter));

        // Beside a bifurcation everything is slow, so a simulation that has not settled counts only where it stands for more.
        values.RemoveAll(each => each.News.Count == 0);
        var telling =
            values.FindAll(each => each.News[0].Kind != ObservationKind.Unsettled || Inset(each.Parameter) >= Audit.EndZone);
        return telling.Count > 0 ? telling : values;
    }

    /// <summary>
    /// The attractors that no branch holds. An escape counts if a user would meet it or nothing else was seen, and so does
    /// leaving the domain where nothing is stable. Failing all that, nothing has settled.
    /// </summary>
    private List<LimitSet> News(List<LimitSet> all, bool nothingStable)
    {
        bool IsInside(LimitSet seen) => problem.Domain.Contains(seen.Extent) && problem.Amounts?.Allow(seen.End) != false;
        List<LimitSet> news = [];
        var attractors = all.FindAll(seen => IsAttractor(seen) && IsInside(seen) && !isAccountedFor(seen));
        foreach (var seen in attractors.Concat(attractors.SelectMany(Images)))
        {
            // Each run through chaos meets other rare extremes, and so does its mirror image.
            int known = news.FindIndex(other => Same(other, seen));
            if (known < 0)
                news.Add(seen);
            else if (seen.Kind == ObservationKind.Chaos)
                news[known] = news[known].Including(seen.Extent);
        }

        bool nothing = nothingStable && news.Count == 0;
        bool Escapes(LimitSet seen) =>
            seen.Kind == ObservationKind.Unbounded ? seen.Start.Natural || nothing : nothing && !IsInside(seen);
        if (all.Find(Escapes) is { } gone)
            news.Add(gone with { Kind = ObservationKind.Unbounded, Period = null, Spikes = null, Exponent = null });
        else if (nothing && all.Find(seen => !IsAttractor(seen)) is { } restless)
            news.Add(restless with { Kind = ObservationKind.Unsettled });
        return news;
    }

    /// <summary>The mirror images of an attractor attract too.</summary>
    private IEnumerable<LimitSet> Images(LimitSet seen) => problem.Symmetries
        .Where(symmetry => symmetry.KeepsEliminatedStates(problem))
        .Select(symmetry => seen with { End = symmetry.Move(seen.End), Extent = symmetry.Apply(problem, seen.Extent) });

    /// <summary>An interval on which the same stretches are stable, with the values that were simulated in it, rising.</summary>
    public sealed record Interval(double Low, double High, bool NothingStable, List<SimulatedValue> Values);

    /// <summary>A value of the parameter, and what was seen there that no branch accounts for.</summary>
    public sealed record SimulatedValue(double Parameter, List<LimitSet> News);
}
