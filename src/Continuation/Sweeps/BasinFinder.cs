using Continuation.LinearAlgebra;

namespace Continuation.Sweeps;

/// <summary>Tells attractors apart by the range of each state on them, and by their periods.</summary>
/// <param name="system">Gives the size at which each state matters, and the angles.</param>
internal sealed class BasinFinder(SweepSystem system)
{
    /// <summary>More attractors than this are a continuum, as where a quantity is conserved.</summary>
    public const int MostAttractors = 40;

    // Two values are the same within this share of their size and their state's scale. A cell at rest may still be creeping.
    private const double SameValue = 1e-3;

    // The extremes of two cycles agree to the first share of their range, and those of irregular motion to the second.
    private const double SameCycle = 0.01, SameIrregular = 0.3;

    private readonly double[] scale = system.Scale;
    private readonly List<SweepCell> examples = [];
    private readonly List<long> counts = [];
    private Basin[]? inOrderFound;

    public bool IsContinuum => examples.Count > MostAttractors;

    public void Add(SweepCell cell)
    {
        if (IsContinuum || !HasSettled(cell))
            return;
        int found = IndexOf(cell);
        if (found >= 0)
        {
            counts[found]++;
            return;
        }

        examples.Add(cell);
        counts.Add(1);
    }

    /// <summary>The basins, once all of so many cells have been added.</summary>
    public Basin[] Finish(long cells)
    {
        int[] ranked = IsContinuum ? [] : [.. Enumerable.Range(0, examples.Count).OrderByDescending(k => counts[k])];
        inOrderFound = [.. ranked.Order().Select(k =>
            new Basin($"A{Array.IndexOf(ranked, k) + 1}", examples[k], counts[k], (double)counts[k] / cells))];
        return Array.ConvertAll(ranked, k => inOrderFound[k]);
    }

    public Basin? Of(SweepCell cell) =>
        inOrderFound is [_, ..] && IndexOf(cell) is >= 0 and var found ? inOrderFound[found] : null;

    /// <summary>The value at which a state has ended. That of an angle is principal.</summary>
    public double Final(SweepCell cell, int state) => system.Angles.Principal(state, cell.Final[state]);

    /// <summary>Whether a state has died out, or is zero but for rounding.</summary>
    public bool IsNegligible(int state, double value) => Math.Abs(value) <= SameValue * scale[state];

    private static bool HasSettled(SweepCell cell) => cell.Outcome is Outcome.Equilibrium or Outcome.Cycle or Outcome.Irregular;

    // The first match counts, so a cell finds the same attractor whenever it is asked.
    private int IndexOf(SweepCell cell)
    {
        for (int k = 0; k < examples.Count; k++)
        {
            if (AreAlike(examples[k], cell))
                return k;
        }

        return -1;
    }

    private bool AreAlike(SweepCell a, SweepCell b)
    {
        if (a.Outcome != b.Outcome || Math.Abs((a.Period / b.Period ?? 1) - 1) > SameCycle)
            return false;
        double share = a.Outcome == Outcome.Irregular ? SameIrregular : SameCycle;
        var (one, other) = (Extent(a, near: null), Extent(b, near: a));
        for (int i = 0; i < scale.Length; i++)
        {
            double size = system.Angles.Holds(i) ? 0 : Math.Abs(a.Final[i]);
            double slack = (SameValue * (scale[i] + size)) + (share * (one.Max[i] - one.Min[i]));
            if (!(Math.Abs(one.Min[i] - other.Min[i]) <= slack && Math.Abs(one.Max[i] - other.Max[i]) <= slack))
                return false;
        }

        return true;
    }

    /// <summary>
    /// A cell's extremes, moved by whole turns to be near another's. An angle that goes round has just one turn.
    /// </summary>
    private (IReadOnlyList<double> Min, IReadOnlyList<double> Max) Extent(SweepCell cell, SweepCell? near)
    {
        if (!system.Angles.Any)
            return (cell.Min.Values, cell.Max.Values);

        double[] least = [.. cell.Min.Values], min = system.Angles.Nearest(least, [.. (near ?? cell).Min.Values]);
        double[] max = Vectors.Sum([.. cell.Max.Values], 1, Vectors.Sum(min, -1, least));
        return system.Angles.WithWholeTurns((min, max), turn => cell.Max[turn.Pivot] - cell.Min[turn.Pivot] >= turn.Length);
    }
}
