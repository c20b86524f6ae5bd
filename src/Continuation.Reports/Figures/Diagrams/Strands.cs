namespace Continuation.Reports.Figures.Diagrams;

/// <summary>A family of a map's cycles as one line for each of their points.</summary>
internal static class Strands
{
    // So many points decide how a cycle is turned.
    private const int Witnesses = 3;

    private const int LongestUnstable = 4;

    /// <summary>A line through one point of each of some consecutive cycles.</summary>
    /// <param name="First">The number of the first cycle.</param>
    /// <param name="Points">The number of the point in each one's course.</param>
    internal sealed record Strand(int First, List<int> Points);

    /// <summary>Whether a step along a family is drawn. The many lines of long unstable cycles would hide all else.</summary>
    public static bool Draws(Solution from, Solution to) => from.Stable || to.Stable || from.Period <= LongestUnstable;

    /// <summary>The lines through some cycles. One breaks where an angle comes round.</summary>
    public static List<Strand> Through(IReadOnlyList<Solution> cycles, NamedValues angles)
    {
        int count = cycles.Max(cycle => (int)cycle.Period!.Value);
        double[] turns = [.. cycles[0].State.Keys.Select(name => angles.GetValueOrDefault(name))];
        NamedValues At(int k, int point) => cycles[k].Course!.States[Index(k, point)];
        int Index(int k, int point) => point % (int)cycles[k].Period!.Value;

        // Any of its points may come first in a cycle's course, so each is turned to match the one before.
        var shifts = new int[cycles.Count];
        for (int k = 1; k < cycles.Count; k++)
        {
            double Mismatch(int shift) =>
                Enumerable.Range(0, Math.Min(count, Witnesses)).Sum(point =>
                    Distance(At(k - 1, point + shifts[k - 1]), At(k, point + shift), turns));
            shifts[k] = Enumerable.Range(0, count).MinBy(Mismatch);
        }

        List<Strand> strands = [];
        for (int point = 0; point < count; point++)
        {
            for (int k = 0; k < cycles.Count; k++)
            {
                if (k == 0 || ComesRound(At(k - 1, point + shifts[k - 1]), At(k, point + shifts[k]), turns))
                    strands.Add(new(k, []));
                strands[^1].Points.Add(Index(k, point + shifts[k]));
            }
        }

        return strands;
    }

    /// <summary>The same as branches whose samples are single points.</summary>
    public static IEnumerable<Branch> Of(Branch family, NamedValues angles) =>
        from strand in family.Samples.Count > 0 && family.Samples.All(cycle => cycle.Course is not null)
            ? Through(family.Samples, angles)
            : []
        select new Branch
        {
            Id = family.Id,
            Kind = family.Kind,
            Ends = family.Ends,
            Samples = [.. strand.Points.Select((point, k) => Point(family.Samples[strand.First + k], point))],
        };

    private static Solution Point(Solution cycle, int point) => new()
    {
        Branch = cycle.Branch,
        Point = cycle.Point,
        Parameters = cycle.Parameters,
        State = cycle.Course!.States[point],
        Outputs = cycle.Course.Outputs[point],
        Stable = cycle.Stable,
        Reachable = cycle.Reachable,
        Period = cycle.Period,
        IsOfMap = true,
    };

    /// <summary>The turn of a state that is no angle is 0.</summary>
    private static double Distance(NamedValues a, NamedValues b, double[] turns)
    {
        double sum = 0;
        for (int i = 0; i < turns.Length; i++)
            sum += Math.Abs(turns[i] > 0 ? Math.IEEERemainder(a[i] - b[i], turns[i]) : a[i] - b[i]);
        return sum;
    }

    private static bool ComesRound(NamedValues a, NamedValues b, double[] turns)
    {
        for (int i = 0; i < turns.Length; i++)
        {
            if (turns[i] > 0 && Math.Abs(a[i] - b[i]) > turns[i] / 2)
                return true;
        }

        return false;
    }
}
