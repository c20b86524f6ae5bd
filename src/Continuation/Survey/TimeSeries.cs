using System.Buffers;
using System.Runtime.Intrinsics;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Survey;

/// <summary>A stretch of a trajectory, in the coordinates of the survey.</summary>
internal sealed class TimeSeries(Coordinates coordinates, double parameter)
{
    // Between steps, a state comes from the polynomial through so many of them.
    private const int Stencil = 6;

    // A step below this share of the time keeps only a digit or two.
    private const double Lost = 1e-14;

    private const int LeastCapacity = 128;

    // A multiple of the lanes in a vector.
    private const int StepsInBlock = 8;

    private readonly int n = coordinates.Size;
    private double[] times = [], values = [];
    private int capacity;

    public Coordinates Coordinates => coordinates;

    public double Parameter => parameter;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Times => times.AsSpan(0, Count);

    /// <summary>Whether its time has grown so large that a step was all but lost in the rounding.</summary>
    public bool LosesTime { get; private set; }

    public ReadOnlySpan<double> this[Index step] => values.AsSpan(step.GetOffset(Count) * n, n);

    /// <summary>The whole turns that are added to each new step, if any.</summary>
    public double[]? Laps { get; set; }

    /// <summary>Adds a state whose coordinates are <paramref name="stride"/> apart, if time has moved on.</summary>
    public void Add(double time, ReadOnlySpan<double> u, int stride = 1)
    {
        int count = Count;
        double step = count > 0 ? time - times[count - 1] : double.PositiveInfinity;
        if (!(step > 0))
            return;
        if (step < Lost * time)
            LosesTime = true;
        if (count == capacity)
            Reserve(Math.Max(LeastCapacity, 2 * count));
        var state = values.AsSpan(count * n, n);
        for (int i = 0; i < state.Length; i++)
            state[i] = u[i * stride];
        if (Laps is not null)
            Vectors.AddScaled(state, 1, Laps);
        times[count] = time;
        Count = count + 1;
    }

    /// <summary>Forgets all but so many of the last steps.</summary>
    public void KeepLast(int count)
    {
        int first = Math.Max(Count - count, 0);
        Count -= first;
        Array.Copy(times, first, times, 0, Count);
        Array.Copy(values, first * n, values, 0, Count * n);
    }

    /// <summary>Forgets every step, and hands the memory on to other series.</summary>
    public void Release()
    {
        (Count, LosesTime) = (0, false);
        Reserve(0);
    }

    /// <summary>A copy of the steps from one to another, with those beside them that interpolation needs.</summary>
    public TimeSeries Copy(int first, int last)
    {
        var copy = new TimeSeries(coordinates, parameter);
        for (int k = Math.Max(first - Stencil, 0); k <= Math.Min(last + Stencil, Count - 1); k++)
            copy.Add(times[k], this[k]);
        return copy;
    }

    /// <summary>A step as a point of the problem.</summary>
    public double[] Point(Index step) => coordinates.ToPoint(this[step], parameter);

    /// <summary>
    /// The least and greatest of the problem's states over some steps. An angle that goes round has its principal interval.
    /// </summary>
    public (double[] Min, double[] Max) Extent(Range steps)
    {
        var (first, count) = steps.GetOffsetAndLength(Count);
        ReadOnlySpan<double> all = values.AsSpan(first * n, count * n);
        double[] min = all[..n].ToArray(), max = all[..n].ToArray();

        // Blocks of steps are compared entry by entry, a vector at a time. That leaves one block, and the steps after the last.
        int length = Math.Min(count, StepsInBlock) * n, at = length;
        Span<double> lows = all[..length].ToArray(), highs = all[..length].ToArray();
        for (; at + length <= all.Length && count > StepsInBlock; at += length)
        {
            for (int j = 0; j < length; j += Vector256<double>.Count)
            {
                var entries = Vector256.Create(all[(at + j)..]);
                Vector256.MinNative(Vector256.Create<double>(lows[j..]), entries).CopyTo(lows[j..]);
                Vector256.MaxNative(Vector256.Create<double>(highs[j..]), entries).CopyTo(highs[j..]);
            }
        }

        for (int i = 0; i < n; i++)
        {
            for (int j = i; j < length; j += n)
                (min[i], max[i]) = (double.MinNative(min[i], lows[j]), double.MaxNative(max[i], highs[j]));
            for (int j = at + i; j < all.Length; j += n)
                (min[i], max[i]) = (double.MinNative(min[i], all[j]), double.MaxNative(max[i], all[j]));
            (min[i], max[i]) = (coordinates.ToState(i, min[i]), coordinates.ToState(i, max[i]));
        }

        return WithWholeTurns(coordinates.Problem.Angles, (min, max));
    }

    /// <summary>The same for the user's states, of which a conserved total may have eliminated some.</summary>
    public (double[] Min, double[] Max) FullExtent(Range steps)
    {
        var reduction = coordinates.Problem.Reduction;
        var angles = coordinates.Problem.FullAngles;
        if (reduction.Totals.Count == 0)
            return angles.Principal(Extent(steps));
        var (first, count) = steps.GetOffsetAndLength(Count);
        double[][] states = Vectors.Of(count, k => reduction.State(Point(first + k)));
        double[] min = Vectors.Of(states[0].Length, i => states.Min(state => state[i]));
        double[] max = Vectors.Of(states[0].Length, i => states.Max(state => state[i]));
        return angles.Principal(WithWholeTurns(angles, (min, max)));
    }

    /// <summary>
    /// The times of the steps between two others, counted from the first, and at least <paramref name="fewest"/> of them.
    /// </summary>
    public double[] Steps(double start, double end, int fewest)
    {
        if (coordinates.Problem.IsMap)
            return Vectors.Of((int)Math.Round(end - start) + 1, k => (double)k);

        int After(double time) => Times.BinarySearch(time) is var found && found >= 0 ? found + 1 : ~found;
        var inner = Times[After(start)..After(end)].ToArray().Where(time => time < end).Skip(1);
        double[] steps = [0, .. inner.Select(time => time - start), end - start];
        while (steps.Length <= fewest)
            steps = [0, .. steps.Zip(steps.Skip(1)).SelectMany(pair => new[] { (pair.First + pair.Second) / 2, pair.Second })];
        return steps;
    }

    /// <summary>The coordinates at each of the times, one after another.</summary>
    public double[] At(double[] wanted)
    {
        var u = new double[wanted.Length * n];
        for (int at = 0; at < wanted.Length; at++)
        {
            int found = Times.BinarySearch(wanted[at]), before = found >= 0 ? found : ~found - 1;
            Interpolate(before, wanted[at], u.AsSpan(at * n, n));
        }

        return u;
    }

    /// <summary>The coordinates at a time between a step and the next.</summary>
    public void Interpolate(int step, double time, Span<double> u)
    {
        // Times are taken in units of the stencil's length, so that their products stay in range.
        int first = Math.Clamp(step + 1 - Stencil / 2, 0, Count - Stencil);
        var knots = times.AsSpan(first, Stencil);
        double perLength = 1 / (knots[^1] - knots[0]);
        u.Clear();
        for (int j = 0; j < Stencil; j++)
        {
            double above = 1, below = 1;
            for (int k = 0; k < Stencil; k++)
            {
                if (k != j)
                    (above, below) = (above * ((time - knots[k]) * perLength), below * ((knots[j] - knots[k]) * perLength));
            }

            Vectors.AddScaled(u, above / below, this[first + j]);
        }
    }

    private static (double[] Min, double[] Max) WithWholeTurns(Angles angles, (double[] Min, double[] Max) extent)
    {
        // The steps of one period may fall a little short of its turn.
        const double Nearly = 0.98;
        return angles.WithWholeTurns(extent, turn => extent.Max[turn.Pivot] - extent.Min[turn.Pivot] > Nearly * turn.Length);
    }

    // Fresh memory costs more than the steps that fill it, so it is pooled.
    private void Reserve(int steps)
    {
        static double[] Moved(double[] old, int used, int length)
        {
            double[] next = ArrayPool<double>.Shared.Rent(length);
            old.AsSpan(0, used).CopyTo(next);
            ArrayPool<double>.Shared.Return(old);
            return next;
        }

        (times, values, capacity) = (Moved(times, Count, steps), Moved(values, Count * n, steps * n), steps);
    }
}
