using Continuation.Arclength;
using Continuation.Cycles;
using Continuation.Problems;

namespace Continuation.Diagrams.Building;

/// <summary>
/// The warnings of a diagram: one for each cause, with the first place where it occurs and what to try. The branches' ends have
/// the detail.
/// </summary>
internal sealed class DiagramWarnings(Problem problem)
{
    /// <summary>Nobody reads more warnings than this, so the last one holds all the rest.</summary>
    private const int MostWarnings = 5;

    // Against the parameter's scale: what lies nearer than the first to an end, or than the second to a point, is that.
    private const double AtEnd = 1e-6, AtPoint = 1e-4;

    private readonly List<(Cause Cause, string Where)> found = [];

    /// <summary>In the order of their weight.</summary>
    private enum Cause
    {
        Unsettled,
        Spectrum,
        NoDerivative,
        Undefined,
        Budget,
        Stalled,
        NoStart,
        NoSolution,
        Unconfirmed,
        Degenerate,
        Touch,
        Unsearched,
        Deferred,
    }

    /// <summary>Says where a branch stopped early.</summary>
    public void InspectEnds<TPoint>(string id, TracedBranch<TPoint> branch, Func<TPoint, bool> isReachable)
        where TPoint : CurvePoint
    {
        foreach (var side in branch.Sides.Where(side => side.End!.Reason is >= EndReason.Undefined and not EndReason.Interrupted))
        {
            var (tip, end) = (branch.Tip(side), side.End!);
            var cause = end.Reason switch
            {
                EndReason.Undefined => Cause.Undefined,
                EndReason.Stalled => Cause.Stalled,
                _ => Cause.Budget,
            };
            if (end.Reason == EndReason.Deferred)
                NotFollowed(id, tip.Parameter);
            else if (isReachable(tip))
                found.Add((cause, $"Branch {id} {end.Message}"));
        }
    }

    /// <summary>The same, and where its stability is not explained by its special points.</summary>
    public void Inspect<TPoint>(string id, TracedBranch<TPoint> branch, Func<TPoint, bool> isReachable)
        where TPoint : CurvePoint
    {
        InspectEnds(id, branch, isReachable);

        // What happens right at a corner that ends the branch has just been said.
        bool IsNews(double p) => !Array.Exists(branch.Sides, side => side.End!.Reason == EndReason.Undefined
            && Math.Abs(branch.Tip(side).Parameter - p) < AtEnd * problem.Parameter.Scale(p));
        var unexplained = branch.UnexplainedChanges().Where(change => isReachable(change.After));
        var changes = branch.Unconfirmed.Union(unexplained.Select(change => change.After.Parameter)).Where(IsNews).ToList();
        found.AddRange(changes.Select(p =>
            (Cause.Unconfirmed, $"On branch {id}, stability changes near {problem.Parameter.Describe(p)}")));

        string touch = branch is TracedBranch<CyclePoint>
            ? "a multiplier touches the unit circle"
            : "an eigenvalue touches the imaginary axis";
        var explained = branch.Samples.Where(sample => sample.Event is not null)
            .Select(sample => sample.Parameter).Concat(changes).ToList();
        foreach (double p in branch.Touches.Where(p =>
            IsNews(p) && explained.TrueForAll(other => Math.Abs(p - other) > AtPoint * problem.Parameter.Scale(p))))
        {
            explained.Add(p);
            found.Add((Cause.Touch, $"On branch {id}, {touch} at {problem.Parameter.Describe(p)}"));
        }

        if (branch.Samples.Find(sample => !sample.Point.Stability.IsComplete) is { } unsure)
            found.Add((Cause.Spectrum, $"On branch {id}, from {problem.Parameter.Describe(unsure.Parameter)}"));
        if (branch.Start.Growth.Length == 0)
            found.Add((Cause.NoDerivative, $"The equations have no derivative on branch {id}"));
    }

    public void Inspect(string id, Bifurcation point)
    {
        if (point.Warning is not null)
            found.Add((Cause.Degenerate, $"{id} at {problem.Parameter.Describe(point.Parameter)} {point.Warning}"));
    }

    public void Inspect(Regime regime)
    {
        if (regime.Observed.FirstOrDefault(seen => seen.Kind == ObservationKind.Unsettled) is { } seen)
        {
            found.Add((Cause.Unsettled, FormattableString.Invariant(
                $"Nothing settled in simulation for {regime.Low:G6} < {seen.Parameters.Keys[0]} < {regime.High:G6}")));
        }
    }

    public void NotStarted(string id, Bifurcation point) =>
        found.Add((Cause.NoStart,
            $"The cycles that start at {id}, {problem.Parameter.Describe(point.Parameter)}, could not be computed"));

    public void NotSimulated(double low, double high) => found.Add((Cause.Unsearched, low == high
        ? $"at {problem.Parameter.Describe(low)}"
        : $"between {problem.Parameter.Describe(low)} and {problem.Parameter.Describe(high)}"));

    public void NotFollowed(string what, double p) => NotFollowed($"{what} at {problem.Parameter.Describe(p)}");

    public void NotFollowed(string what) => found.Add((Cause.Deferred, what));

    public void NotSolved(string id, double p) =>
        found.Add((Cause.NoSolution,
            $"Branch {id} passes {problem.Parameter.Describe(p)}, but its solution there could not be computed"));

    /// <summary>Takes over the warnings of one line of a plane. Only on a generic line is a degenerate point news.</summary>
    public void Adopt(DiagramWarnings slice, string line, bool generic) =>
        found.AddRange(slice.found.Where(each => generic || each.Cause is not (Cause.Degenerate or Cause.Touch))
            .Select(each => (each.Cause, line + each.Where)));

    /// <summary>After the given warnings, one for each cause.</summary>
    public List<string> Warnings(IEnumerable<string> given)
    {
        List<string> all =
            [.. given, .. found.GroupBy(each => each.Cause, each => each.Where).OrderBy(group => group.Key).Select(Say)];
        return all.Count <= MostWarnings ? all : [.. all[..(MostWarnings - 1)], string.Join(' ', all[(MostWarnings - 1)..])];
    }

    private string Say(IGrouping<Cause, string> group)
    {
        int more = group.Count() - 1;
        string where = group.First(), others = more == 0 ? "" : $" (and in {more} more {(more == 1 ? "place" : "places")})";
        return group.Key switch
        {
            Cause.Unsettled => $"{where}{others}, and nothing that was followed is stable there. "
                + "Try simulate or sweep with a long --time, or --thorough.",
            Cause.Spectrum => $"{where}{others}, too many eigenvalues are unstable or near the imaginary axis to be sure of them. "
                + $"Stability may be wrong there, and points missing. Try a narrower range, or at most {SizeLimits.MostDense} states.",
            Cause.NoDerivative =>
                $"{where}{others}, so its stability is unknown and it is shown as unstable. Simulate from near it.",
            Cause.NoStart => $"{where}{others}. Try a narrow range around it.",
            Cause.NoSolution => $"{where}{others}. Try a value beside it.",
            Cause.Unconfirmed => $"{where}{others}, but no bifurcation could be confirmed there. "
                + (problem.Field.Switches is not null ? "The equations may have a corner there, or the" : "The")
                + " change is too abrupt to resolve. Try a narrow range around it, or simulate on both sides.",
            Cause.Touch => $"{where}{others} and is not seen to cross it. No bifurcation is reported, but two may lie too close "
                + "to tell apart, or come with the least change of another parameter. Try a narrow range around it.",
            Cause.Unsearched => "The budget for simulations ran short, so attractors with a small basin or in a narrow window "
                + $"may be missing {where}. Try a narrower range, or --thorough.",
            Cause.Deferred =>
                $"Branches that are unstable, unreachable or costly were left: {where}{others}. --thorough follows them.",
            _ => more == 0 ? $"{where}." : $"{where}. The same holds in {more} more {(more == 1 ? "place" : "places")}.",
        };
    }
}
