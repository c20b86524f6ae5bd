namespace Continuation.Benchmarks;

/// <summary>How a diagram accounts for a fate, from best to worst.</summary>
internal enum Verdict
{
    Followed,
    Observed,

    /// <summary>An observation has the envelope but not the kind, as for a periodic window within chaos.</summary>
    OtherKind,
    Lacking,

    /// <summary>The oracle did not settle, so nothing is asked of the diagram.</summary>
    Unsettled,
}

/// <summary>A verdict, and what the diagram has at that value.</summary>
internal sealed record Finding(Verdict Verdict, string There);

/// <summary>Looks for each of the oracle's fates in a diagram.</summary>
internal sealed class Scorer(DiagramRun run, Likeness likeness)
{
    public Finding Judge(Fate fate)
    {
        if (fate.Kind == FateKind.Unsettled)
            return new(Verdict.Unsettled, "");
        if (run.Diagram is not { } diagram)
            return new(Verdict.Lacking, $"no result ({run.Failure})");
        if (diagram.Regimes.FirstOrDefault(r => r.Low <= fate.Parameter && fate.Parameter <= r.High) is not { } regime)
            return new(Verdict.Lacking, "no regime");

        Finding[] findings =
        [
            .. diagram.Branches.SelectMany(branch => Stretches(fate, branch, regime)),
            .. Near(fate.Parameter, diagram, regime).Select(seen => Judge(fate, seen)),
        ];
        return findings.Length == 0
            ? new(Verdict.Lacking, "nothing stable or observed")
            : new(findings.Min(finding => finding.Verdict), string.Join("; ", findings.Select(finding => finding.There)));
    }

    /// <summary>The observations that stand for a value, and the regime's nearest. Without that list, the regime's.</summary>
    private static IEnumerable<PrintedObservation> Near(double value, PrintedDiagram diagram, PrintedRegime regime)
    {
        if (diagram.Observations is not { } all)
            return regime.Observed ?? [];
        var nearest = all.Where(seen => regime.Low <= seen.Parameter && seen.Parameter <= regime.High)
            .GroupBy(seen => seen.Parameter).MinBy(group => Math.Abs(group.Key - value));
        return all.Where(seen => seen.Low <= value && value <= seen.High).Union(nearest?.AsEnumerable() ?? []);
    }

    /// <summary>A finding for each stable stretch of the branch that spans the fate's value.</summary>
    private IEnumerable<Finding> Stretches(Fate fate, PrintedBranch branch, PrintedRegime regime)
    {
        foreach (var (a, b) in branch.Samples.Zip(branch.Samples.Skip(1)))
        {
            if (!(a.Stable || b.Stable) || (a.Parameter - fate.Parameter) * (b.Parameter - fate.Parameter) > 0)
                continue;
            bool sameKind = (fate.Kind, branch.Kind) is (FateKind.Equilibrium, "equilibrium") or (FateKind.Cycle, "cycle");
            bool listed = regime.Attractors.Any(attractor => attractor.Branch == branch.Id);
            string? mismatch = sameKind ? likeness.Mismatch(fate, a, b) : "kind";
            string there = $"stable {branch.Id}{Wording.Period(a.Period, b.Period)}"
                + (mismatch is null ? "" : $" (differs in {mismatch})") + (listed ? "" : " (not among the regime's attractors)");
            yield return new(mismatch is null && listed ? Verdict.Followed : Verdict.Lacking, there);
        }
    }

    private Finding Judge(Fate fate, PrintedObservation seen)
    {
        var verdict = (fate.Kind, seen.Kind) switch
        {
            (FateKind.Escape, "unbounded") or (FateKind.Cycle, "cycle") or (FateKind.Irregular, "chaos" or "torus") =>
                Verdict.Observed,
            (FateKind.Cycle, "chaos" or "torus") or (FateKind.Irregular, "cycle") => Verdict.OtherKind,
            _ => Verdict.Lacking,
        };
        string? mismatch = verdict == Verdict.Lacking ? "kind"
            : fate.Kind == FateKind.Escape ? null : likeness.Mismatch(fate, seen);
        string there = $"observed {seen.Kind}{Wording.Period(seen.Period, seen.Period)} at {Wording.Number(seen.Parameter)}";
        return mismatch is null ? new(verdict, there) : new(Verdict.Lacking, $"{there} (differs in {mismatch})");
    }
}
