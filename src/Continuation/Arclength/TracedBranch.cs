using Continuation.Problems;

namespace Continuation.Arclength;

/// <summary>A sample of a curve, and the special point that it is, if any.</summary>
internal sealed record BranchSample<TPoint>(TPoint Point, Bifurcation? Event = null)
    where TPoint : CurvePoint
{
    public Bifurcation? Event { get => field?.Original ?? field; } = Event;

    /// <summary>A special point's own value, which is better than its sample's.</summary>
    public double Parameter => Event?.Parameter ?? Point.Parameter;
}

/// <summary>The part of an arc between two samples. There is no fold inside it, so the parameter is monotone.</summary>
internal sealed record Subarc<TPoint>(Arc<TPoint> Arc, TPoint From, BranchSample<TPoint> To)
    where TPoint : CurvePoint
{
    public bool Spans(double p) =>
        Math.Min(From.Parameter, To.Point.Parameter) <= p && p <= Math.Max(From.Parameter, To.Point.Parameter);
}

/// <summary>The part of a branch on one side of its start.</summary>
internal sealed class HalfBranch<TPoint>
    where TPoint : CurvePoint
{
    public List<Subarc<TPoint>> Subarcs { get; } = [];

    /// <summary>The special point at which the branch ends, where that is a limit that no step reaches.</summary>
    public BranchSample<TPoint>? Limit { get; set; }

    /// <summary>Null while it is still being followed.</summary>
    public BranchEnd? End { get; set; }

    public Front<TPoint>? Front { get; set; }

    public IEnumerable<BranchSample<TPoint>> Samples =>
        Limit is null ? Subarcs.Select(subarc => subarc.To) : Subarcs.Select(subarc => subarc.To).Append(Limit);
}

/// <summary>A branch as it was traced, with every step kept, so that any point of it can be computed again.</summary>
internal sealed class TracedBranch<TPoint>(TPoint start, Bifurcation? origin)
    where TPoint : CurvePoint
{
    // A special point stands for every value of the parameter within so many times its estimated error.
    private const double ErrorsAroundPoint = 4;

    public TPoint Start => start;

    /// <summary>The point on another branch beside which it was found, if any.</summary>
    public Bifurcation? Origin => origin;

    public HalfBranch<TPoint> Backward { get; } = new();

    public HalfBranch<TPoint> Forward { get; } = new();

    /// <summary>Parameter values near which stability changed, but no special point could be confirmed.</summary>
    public List<double> Unconfirmed { get; } = [];

    /// <summary>Parameter values at which a growth rate came too near to zero to tell whether it crossed.</summary>
    public List<double> Touches { get; } = [];

    public IEnumerable<Subarc<TPoint>> Subarcs => Backward.Subarcs.Concat(Forward.Subarcs);

    public List<BranchSample<TPoint>> Samples => [.. Backward.Samples.Reverse(), new(start), .. Forward.Samples];

    public HalfBranch<TPoint>[] Sides => [Backward, Forward];

    /// <summary>The last solution of one half.</summary>
    public TPoint Tip(HalfBranch<TPoint> half) => half.Subarcs.Count > 0 ? half.Subarcs[^1].To.Point : start;

    /// <summary>
    /// Whether each of the <see cref="Samples"/> is stable. One whose growth rates are lost in noise is as its neighbours are,
    /// since no special point lies between.
    /// </summary>
    public bool[] StableSamples()
    {
        var samples = Samples;
        bool?[] stable = [.. samples.Select(sample => sample.Event is null ? sample.Point.Stability.Verdict : false)];
        for (int k = 1; k < stable.Length; k++)
        {
            if (samples[k - 1].Event is null)
                stable[k] ??= stable[k - 1];
        }

        for (int k = stable.Length - 2; k >= 0; k--)
            stable[k] ??= stable[k + 1];
        return Array.ConvertAll(stable, verdict => verdict == true);
    }

    /// <summary>The runs of samples between which it is stable: that is so between two if either is.</summary>
    public List<List<BranchSample<TPoint>>> StableStretches()
    {
        var samples = Samples;
        return StableRuns().ConvertAll(run => run.ConvertAll(k => samples[k]));
    }

    /// <summary>The same, by their places among the <see cref="Samples"/>.</summary>
    public List<List<int>> StableRuns()
    {
        bool[] stable = StableSamples();
        List<List<int>> stretches = [];
        for (int k = 0; k < stable.Length; k++)
        {
            if (!stable[k])
                continue;
            if (k == 0)
                stretches.Add([]);
            else if (!stable[k - 1])
                stretches.Add([k - 1]);
            stretches[^1].Add(k);
            if (k + 1 < stable.Length && !stable[k + 1])
                stretches[^1].Add(k + 1);
        }

        // A closed branch starts in the middle of a stretch.
        bool isClosed = Backward.End is { Reason: EndReason.Closed } && Backward.End == Forward.End;
        bool wraps = isClosed && stretches.Count > 1 && stable[0] && stable[^1];
        return wraps ? [[.. stretches[^1], .. stretches[0]], .. stretches[1..^1]] : stretches;
    }

    /// <summary>
    /// Whether a solution is on it. An arc may go on beyond its subarc, out of the range and back, and that does not count.
    /// </summary>
    public bool Contains(double[] z)
    {
        bool Holds(Subarc<TPoint> subarc) =>
            subarc.Arc.Start.Advance(subarc.Arc.Nearest(z)) <= subarc.Arc.PlaceOf(subarc.To.Point) + Arc<TPoint>.Slack
                && subarc.Arc.Contains(z);
        bool isStart = start.Distance(z, start.Position) < Scaling.SameRegularSolution;
        return isStart || Backward.Subarcs.Exists(Holds) || Forward.Subarcs.Exists(Holds);
    }

    /// <summary>
    /// Each solution with exactly this parameter. One that ends a subarc comes twice, and null stands for one that could not
    /// be computed.
    /// </summary>
    public IEnumerable<BranchSample<TPoint>?> At(double p)
    {
        foreach (var half in Sides)
        {
            BranchSample<TPoint> from = new(start);
            foreach (var subarc in half.Subarcs)
            {
                if (Near(from))
                    yield return from;
                else if (Near(subarc.To))
                    yield return subarc.To;
                else if (subarc.Spans(p))
                    yield return subarc.Arc.AtParameter(p, subarc.From, subarc.To.Point) is { } point ? new(point) : null;
                from = subarc.To;
            }
        }

        bool Near(BranchSample<TPoint> sample) =>
            sample.Event is { } point && Math.Abs(point.Parameter - p) <= ErrorsAroundPoint * point.Error;
    }

    /// <summary>The pairs of samples between which stability changes although no special point lies there.</summary>
    public IEnumerable<(TPoint Before, TPoint After)> UnexplainedChanges()
    {
        TPoint? before = null;
        foreach (var (point, special) in Samples)
        {
            if (special is not null || point.Growth.Length == 0)
            {
                before = null;
                continue;
            }

            // A rate that is lost in noise may be on either side, so only what is certain counts.
            if (before is not null && before.Growth.Zip(point.Growth, (a, b) => a.Opposes(b)).Contains(true))
                yield return (before, point);
            else if (before is not null && Uncertain(point) > Uncertain(before))
                continue;
            before = point;
        }

        static int Uncertain(TPoint point) => point.Growth.Count(rate => rate.Sign == 0);
    }
}
