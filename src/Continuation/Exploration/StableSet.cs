using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Equilibria;
using Continuation.Equilibria.Searching;
using Continuation.Exploration.Merging;
using Continuation.Problems;
using Continuation.Survey;

namespace Continuation.Exploration;

/// <summary>What is known to be stable and reachable at one moment of the exploration.</summary>
internal sealed class StableSet
{
    /// <summary>Simulation cannot tell an interval narrower than this share of the parameter's scale from its ends.</summary>
    public const double Sliver = 1e-6;

    private readonly Problem problem;
    private readonly List<(BranchSample<CyclePoint> From, BranchSample<CyclePoint> To)> cycles = [];

    public StableSet(EquilibriumBranches equilibria, Families families)
    {
        problem = equilibria.Problem;
        foreach (var stretch in equilibria.Branches.SelectMany(branch => branch.StableStretches()))
            Add(stretch, equilibria.Reachability);
        foreach (var stretch in families.Wanted.SelectMany(family => family.Branch.StableStretches()))
        {
            Add(stretch, equilibria.Reachability);
            cycles.AddRange(stretch.Zip(stretch.Skip(1)));
        }
    }

    /// <summary>The ends of each stable stretch, each with a state there, and then the parameter.</summary>
    public List<(double[] Low, double[] High)> Spans { get; } = [];

    /// <summary>The intervals into which the stretches cut the range, and whether nothing known is stable in each.</summary>
    public List<(double Low, double High, bool NothingStable)> Intervals
    {
        get
        {
            var cuts = Cuts(problem, Spans.SelectMany(span => new[] { span.Low[^1], span.High[^1] }));
            return [.. cuts.Zip(cuts.Skip(1), (low, high) => (low, high, !Covers((low + high) / 2)))];
        }
    }

    /// <summary>The ends of the range and the given values between them, less those that would leave a sliver.</summary>
    public static List<double> Cuts(Problem problem, IEnumerable<double> values)
    {
        List<double> cuts = [problem.Parameter.Low];
        foreach (double p in values.Where(p => p < problem.Parameter.High).Append(problem.Parameter.High).Order())
        {
            if (p - cuts[^1] > Sliver * problem.Parameter.Scale(p))
                cuts.Add(p);
        }

        cuts[^1] = problem.Parameter.High;
        return cuts;
    }

    /// <summary>Whether a stretch starts at exactly this value, upwards (1) or downwards (−1).</summary>
    public bool GoesOn(double p, int way) => Spans.Exists(span => (way > 0 ? span.Low : span.High)[^1] == p);

    public bool Covers(double p) => CountAt(p) > 0;

    public int CountAt(double p) => Spans.Count(span => span.Low[^1] <= p && p <= span.High[^1]);

    /// <summary>Whether a cycle that was seen looks like a stable one of a family, or like a mirror image of one.</summary>
    /// <param name="seen">The cycle.</param>
    /// <param name="reach">How far from its value of the parameter the other may be.</param>
    public bool Resembles(LimitSet seen, double reach = 0) => CyclesAt(seen.Parameter, reach).Any(pair =>
        Math.Min(pair.From.Spikes, pair.To.Spikes) <= seen.Spikes && seen.Spikes <= Math.Max(pair.From.Spikes, pair.To.Spikes)
        && problem.Symmetries.Where(symmetry => SymmetryMap.Fits(symmetry, pair.From)).Prepend(null)
            .Any(symmetry => CycleComparison.Resembles(pair.From, pair.To, seen.Period!.Value, seen.Extent, symmetry)
                && (!problem.IsMap || CycleComparison.Visits(pair.From, pair.To, symmetry?.Move(seen.End) ?? seen.End))));

    /// <summary>Whether a stable cycle of about this period is known there.</summary>
    public bool HasPeriod(double p, double period) =>
        CyclesAt(p).Any(pair => CycleComparison.HasPeriod(pair.From, pair.To, period));

    private IEnumerable<(CyclePoint From, CyclePoint To)> CyclesAt(double p, double reach = 0) => cycles
        .Where(pair => Math.Min(pair.From.Parameter, pair.To.Parameter) - reach <= p
            && p <= Math.Max(pair.From.Parameter, pair.To.Parameter) + reach)
        .Select(pair => (pair.From.Point, pair.To.Point));

    private void Add<TPoint>(List<BranchSample<TPoint>> stretch, Reachability reachability)
        where TPoint : CurvePoint
    {
        double[] End(BranchSample<TPoint> sample) => [.. sample.Point.Variables.AsSpan(..^1), sample.Parameter];
        if (reachability.Includes(stretch[stretch.Count / 2].Point.Variables))
            Spans.Add((End(stretch.MinBy(sample => sample.Parameter)!), End(stretch.MaxBy(sample => sample.Parameter)!)));
    }
}
