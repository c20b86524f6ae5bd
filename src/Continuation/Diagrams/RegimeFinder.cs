namespace Continuation;

/// <summary>Cuts the range into intervals on which the same stretches of branches are stable.</summary>
internal static class RegimeFinder
{
    public static List<Regime> Find(Problem problem, IEnumerable<Branch> branches)
    {
        var stretches = branches.SelectMany(StableStretches).ToList();

        // Ends that differ only by the error of their points are one.
        List<double> cuts = [problem.Low];
        foreach (double p in stretches.SelectMany(stretch => new[] { stretch.Low, stretch.High }).Append(problem.High).Order())
        {
            if (p - cuts[^1] > 1e-10 * problem.ParameterScale(p))
                cuts.Add(p);
        }

        cuts[^1] = problem.High;
        return [.. cuts.Zip(cuts.Skip(1), (low, high) => new Regime(low, high, Attractors(stretches, (low + high) / 2)))];
    }

    private static List<Solution> Attractors(List<Stretch> stretches, double p) =>
    [
        .. stretches
            .Where(stretch => stretch.Low < p && p < stretch.High)
            .Select(stretch =>
                stretch.Samples.Where(sample => sample.Stable).MinBy(sample => Math.Abs(sample.Parameters[0] - p))!),
    ];

    private static IEnumerable<Stretch> StableStretches(Branch branch)
    {
        var samples = branch.Samples;
        List<List<Solution>> runs = [];
        for (int i = 0; i < samples.Count; i++)
        {
            if (!samples[i].Stable)
                continue;
            if (i == 0 || !samples[i - 1].Stable)
                runs.Add(i == 0 ? [] : [samples[i - 1]]);
            runs[^1].Add(samples[i]);
            if (i + 1 < samples.Count && !samples[i + 1].Stable)
                runs[^1].Add(samples[i + 1]);
        }

        // A closed branch starts in the middle of a stretch.
        if (runs.Count > 1 && branch.Ends[0].Reason == EndReason.Closed && samples[0].Stable && samples[^1].Stable)
            runs = [[.. runs[^1], .. runs[0]], .. runs[1..^1]];
        return runs.Select(run =>
            new Stretch(run.Min(sample => sample.Parameters[0]), run.Max(sample => sample.Parameters[0]), run));
    }

    private sealed record Stretch(double Low, double High, List<Solution> Samples);
}
