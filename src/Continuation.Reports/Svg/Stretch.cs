using OxyPlot;

namespace Continuation.Reports;

/// <summary>A part of a branch that is drawn in one style.</summary>
internal sealed record Stretch(SolutionKind Kind, bool Stable, List<Solution> Samples)
{
    /// <summary>The stretches of some branches in the order of drawing, so that what is stable lies on top.</summary>
    public static List<Stretch> Of(IEnumerable<Branch> branches)
    {
        List<Stretch> stretches = [];
        foreach (var branch in branches)
        {
            for (int i = 1; i < branch.Samples.Count; i++)
            {
                bool stable = branch.Samples[i - 1].Stable || branch.Samples[i].Stable;
                if (i == 1 || stretches[^1].Stable != stable)
                    stretches.Add(new(branch.Kind, stable, [branch.Samples[i - 1]]));
                stretches[^1].Samples.Add(branch.Samples[i]);
            }
        }

        return [.. stretches.Where(stretch => !stretch.Stable), .. stretches.Where(stretch => stretch.Stable)];
    }

    /// <summary>One state against the parameter: a line for equilibria, and the least and greatest values for cycles.</summary>
    public static List<DataPoint>[] Lines(SolutionKind kind, IReadOnlyList<Solution> samples, int state)
    {
        List<DataPoint> low = [], high = [];
        foreach (var sample in samples)
        {
            low.Add(new(sample.Parameters[0], sample.Min[state]));
            high.Add(new(sample.Parameters[0], sample.Max[state]));
        }

        return kind == SolutionKind.Cycle ? [low, high] : [high];
    }
}
