namespace Continuation;

/// <summary>Says where a branch stopped early, and where its stability is not explained by its special points.</summary>
internal static class Audit
{
    public static IEnumerable<string> EarlyEnds<TPoint>(string id, Trail<TPoint> trail)
        where TPoint : CurvePoint =>
        new[] { trail.Backward.End!, trail.Forward.End! }.Where(end => end.Reason >= EndReason.Undefined)
            .Select(end => $"Branch {id} {end.Message}.");

    public static IEnumerable<string> Warnings<TPoint>(Problem problem, string id, Trail<TPoint> trail)
        where TPoint : CurvePoint
    {
        var early = new[] { trail.Backward, trail.Forward }.Where(side => side.End!.Reason >= EndReason.Undefined).ToList();
        foreach (string warning in EarlyEnds(id, trail))
            yield return warning;

        // What happens right at a corner that ends the branch has just been said.
        bool IsNews(double p) => !early.Exists(side => side.Legs.Count > 0 && side.End!.Reason == EndReason.Undefined
            && Math.Abs(side.Legs[^1].To.Point.Parameter - p) < 1e-6 * problem.ParameterScale(p));
        string Places(List<double> values) =>
            problem.Describe(values[0]) + (values.Count > 1 ? $" (and in {values.Count - 1} more places)" : "");

        var changes = trail.Unconfirmed.Union(trail.UnexplainedChanges().Select(change => change.After.Parameter))
            .Where(IsNews).ToList();
        if (changes.Count > 0)
        {
            yield return $"On branch {id}, stability changes near {Places(changes)}, but no bifurcation could be confirmed "
                + "there. The equations may have a corner there, or the change is too abrupt to resolve. Try a narrow range "
                + "around it, or simulate on both sides.";
        }

        bool IsApart(double p, double other) => Math.Abs(p - other) > 1e-4 * problem.ParameterScale(p);
        var explained = trail.Stations.Where(station => station.Event is not null)
            .Select(station => station.Event!.Parameter).Concat(changes).ToList();
        List<double> touches = [];
        foreach (double p in trail.Touches.Where(p => IsNews(p) && explained.Concat(touches).All(other => IsApart(p, other))))
            touches.Add(p);
        if (touches.Count > 0)
        {
            yield return $"On branch {id}, an eigenvalue touches the imaginary axis at {Places(touches)} and does not cross it. "
                + "No bifurcation is reported, but the least change of another parameter may bring two. "
                + "Try a narrow range around it.";
        }

        if (trail.Start.Growth.Length == 0)
        {
            yield return $"The equations have no derivative on branch {id}, "
                + "so its stability is unknown and it is shown as unstable. Simulate from near it.";
        }
    }
}
