namespace Continuation;

/// <summary>A stretch of a trajectory, in a chart's coordinates, and whether it has settled on a cycle.</summary>
/// <param name="chart">The coordinates.</param>
/// <param name="room">For a time and a state at each of its steps.</param>
internal sealed class Track(Chart chart, ArraySegment<double> room)
{
    // A return this near, against the loop's size, closes it; and all the drift still to come must be less than Remaining.
    private const double Closing = 0.02, Remaining = 0.05;

    private readonly int n = chart.Size;
    private readonly int capacity = room.Count / (chart.Size + 1);
    private double parameter;

    public Chart Chart => chart;

    public double Parameter => parameter;

    public int Count { get; private set; }

    /// <summary>The last coordinates, and then the parameter.</summary>
    public double[] Last => [.. Coordinates[^n..], parameter];

    public double LastStep => Count > 1 ? Times[^1] - Times[^2] : 0;

    private ReadOnlySpan<double> Times => room.AsSpan(0, Count);

    private ReadOnlySpan<double> Coordinates => room.AsSpan(capacity, Count * n);

    /// <summary>Adds a state whose coordinates are <paramref name="stride"/> apart, if time has moved on.</summary>
    public void Add(double time, ReadOnlySpan<double> u, int stride = 1)
    {
        Span<double> all = room;
        if (Count > 0 && !(time > all[Count - 1]))
            return;
        for (int i = 0; i < n; i++)
            all[capacity + Count * n + i] = u[i * stride];
        all[Count++] = time;
    }

    public void Restart(double p) => (parameter, Count) = (p, 0);

    /// <summary>The least and greatest of the problem's states over some steps.</summary>
    public (double[] Min, double[] Max) Extent(Range steps)
    {
        var (first, count) = steps.GetOffsetAndLength(Count);
        var coordinates = Coordinates.Slice(first * n, count * n);
        double[] min = coordinates[..n].ToArray(), max = coordinates[..n].ToArray();
        for (int at = n; at < coordinates.Length; at += n)
        {
            for (int i = 0; i < min.Length; i++)
                (min[i], max[i]) = (double.MinNative(min[i], coordinates[at + i]), double.MaxNative(max[i], coordinates[at + i]));
        }

        for (int i = 0; i < n; i++)
            (min[i], max[i]) = (chart.ToState(i, min[i]), chart.ToState(i, max[i]));
        return (min, max);
    }

    /// <summary>
    /// The last loop, if the loops before it came ever closer to it. A slow spiral into a focus does too, but the drift that
    /// it has left is its whole radius. Distances are measured against the given extremes.
    /// </summary>
    public Loop? Loop(double[] min, double[] max)
    {
        double share = Enumerable.Range(0, n).Max(i => (max[i] - min[i]) / chart.Problem.Scale[i]);
        double[] unit = Vectors.Of(n, i => Math.Max(max[i] - min[i], 1e-2 * Math.Min(share, 1) * chart.Problem.Scale[i]));

        // The section is normal to the flow at the last point but one, in the coordinates that are not dying out.
        int last = Count - 2;
        ReadOnlySpan<double> times = Times, all = Coordinates;
        double[] home = State(times[last]), before = State(times[last - 1]), after = State(times[last + 1]);
        double[] normal = Vectors.Of(n, i => (after[i] - before[i]) / (unit[i] * unit[i]) * (chart.Logarithmic[i] ? home[i] : 1));
        double Height(ReadOnlySpan<double> u) => Vectors.Dot(normal, u);
        double level = Height(all[(last * n)..]), upper = Height(all[((last - 1) * n)..]) - level;

        List<(int Step, double Time, double Gap)> returns = [];
        for (int k = last - 2; k > 0 && returns.Count < 2; k--)
        {
            double lower = Height(all[(k * n)..]) - level;
            if (lower < 0 && upper >= 0)
            {
                double slope = (upper - lower) / (times[k + 1] - times[k]), time = times[k] - lower / slope;
                for (int pass = 0; pass < 2; pass++)
                    time = Math.Clamp(time - (Height(At([time])) - level) / slope, times[k], times[k + 1]);
                if (OrbitGeometry.Gap(State(time), home, unit) is var gap && gap < (returns.Count == 0 ? Closing : 3 * Closing))
                    returns.Add((k, time, gap));
            }

            upper = lower;
        }

        if (returns is not [var (step, start, near), var (_, earlier, far)]
            || Math.Abs((start - earlier) / (times[last] - start) - 1) > 0.05)
        {
            return null;
        }

        double ratio = near / (far - near);
        return near < 2e-4
            || (ratio is > 0 and < 1 && near * ratio / (1 - ratio) < Remaining) ? new(this, step, start, times[last]) : null;
    }

    /// <summary>
    /// The times of the steps between two others, counted from the first, and at least <paramref name="fewest"/> of them.
    /// </summary>
    public double[] Steps(double start, double end, int fewest)
    {
        double[] steps =
            [0, .. Times.ToArray().Where(time => time > start && time < end).Skip(1).Select(time => time - start), end - start];
        while (steps.Length <= fewest)
            steps = [0, .. steps.Zip(steps.Skip(1)).SelectMany(pair => new[] { (pair.First + pair.Second) / 2, pair.Second })];
        return steps;
    }

    /// <summary>The coordinates at each of the times, one after another, from the cubic through the nearest steps.</summary>
    public double[] At(double[] wanted)
    {
        var u = new double[wanted.Length * n];
        ReadOnlySpan<double> times = Times, coordinates = Coordinates;
        for (int at = 0; at < wanted.Length; at++)
        {
            int found = times.BinarySearch(wanted[at]), first = Math.Clamp((found >= 0 ? found : ~found - 1) - 1, 0, Count - 4);
            for (int j = first; j < first + 4; j++)
            {
                double weight = 1;
                for (int k = first; k < first + 4; k++)
                    weight *= k == j ? 1 : (wanted[at] - times[k]) / (times[j] - times[k]);
                for (int i = 0; i < n; i++)
                    u[at * n + i] += weight * coordinates[j * n + i];
            }
        }

        return u;
    }

    private double[] State(double time) => chart.ToPoint(At([time]), parameter);
}
