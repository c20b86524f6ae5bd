using System.Buffers;

namespace Continuation;

/// <summary>Looks for stable cycles that no known family holds, by integrating an ensemble of starts until they settle.</summary>
internal sealed class CycleSearch(Problem problem, CycleFamilies known, CancellationToken cancellation)
{
    private const int ParameterValues = 8, Lanes = Rows.LaneMultiple;

    // A trajectory only has to find the cycle's basin. It is looked at after each round, and each round is twice as long.
    private const double Tolerance = 1e-5, Stillness = 1e-4;
    private const int FirstRound = 64, Rounds = 7, StiffRounds = 6, MostStiff = 32;

    private readonly int n = problem.Size;

    /// <summary>Loops, each checked against the families that are known when it is asked for.</summary>
    public IEnumerable<Loop> Find(IEnumerable<double> values)
    {
        // Logarithms only where the domain says that negative states are not wanted.
        var interior = new bool[n];
        double[] signs = [.. problem.Reduction.Kept.Select(state => problem.Domain.Low[state] >= 0 ? 1.0 : -1), 0];
        var chart = known.Curve.Atlas.Of(known.Curve.Atlas.PositiveStates(signs, interior), interior);
        double[] floor = Vectors.Of(n, i => chart.Logarithmic[i] ? 1 : 1e-3 * problem.Scale[i]);

        var starts = EquilibriumBranches.Spread(problem, ParameterValues)
            .Concat([problem.Start[^1], .. values]).Concat(Gaps()).Distinct()
            .SelectMany(Starts)
            .Select(z => (double[])[.. Vectors.Of(n, i => chart.FromState(i, z[i])), z[n]]);
        List<(double[] Start, double Step)> stiff = [];
        int each = (n + 1) * (FirstRound << (Rounds - 1));
        double[] room = ArrayPool<double>.Shared.Rent(Lanes * each);
        var tracks = Vectors.Of(Lanes, lane => new Track(chart, new(room, lane * each, each)));
        foreach (var loop in Explicit(chart, floor, tracks, new(starts), stiff).Concat(Implicit(chart, floor, tracks[0], stiff)))
        {
            var ((min, max), p) = (loop.Extent, loop.Track.Parameter);
            if (!IsKnown(p, loop.End - loop.Start, min, max) && problem.Contains([.. min, p]) && problem.Contains([.. max, p]))
                yield return loop;
        }

        ArrayPool<double>.Shared.Return(room);
    }

    /// <summary>
    /// The initial state, two random ones of the natural size and far beyond it, and some near equilibria, since a cycle
    /// seldom lies far from one: just beside the unstable ones, and well away from any.
    /// </summary>
    private IEnumerable<double[]> Starts(double p, int index)
    {
        var (search, interior) = (known.Equilibria.Search, new bool[n]);
        yield return search.Start(interior, p, 0);
        yield return search.Start(interior, p, 1 + 15 * index);
        yield return search.Start(interior, p, 3 + 15 * index);
        var rests = known.Equilibria.Trails.SelectMany(trail => trail.Legs).Where(leg => leg.Spans(p)).Select(leg => leg.From)
            .OrderBy(rest => rest.Position.Count(entry => entry == 0))
            .ThenByDescending(rest => rest.Eigenvalues.Count(value => value.Real > 0 && value.Imaginary > 0));
        foreach (var rest in rests.Take(2))
        {
            double share = Test.AllNegative(rest.Growth) ? 0.5 : 0.03;
            yield return Vectors.Sum([.. rest.Position.AsSpan(0, n), p], share,
                Vectors.Sum(search.Start(interior, p, 3), -1, [.. rest.Position.AsSpan(0, n), p]));
        }
    }

    /// <summary>The middle of each wide interval of the parameter in which nothing known is stable.</summary>
    private IEnumerable<double> Gaps()
    {
        static IEnumerable<(double Low, double High)> Stable<TPoint>(IEnumerable<Trail<TPoint>> trails)
            where TPoint : CurvePoint => trails.SelectMany(trail => trail.Legs)
            .Where(IsStable)
            .Select(leg =>
                (Math.Min(leg.From.Parameter, leg.To.Point.Parameter), Math.Max(leg.From.Parameter, leg.To.Point.Parameter)));

        double reached = problem.Low;
        foreach (var (low, high) in Stable(known.Equilibria.Trails).Concat(Stable(known.Trails))
            .Append((problem.High, problem.High)).OrderBy(span => span.Item1))
        {
            if (low - reached > 0.02 * problem.ParameterScale(low))
                yield return (low + reached) / 2;
            reached = Math.Max(reached, high);
        }
    }

    private IEnumerable<Loop> Explicit(
        Chart chart, double[] floor, Track[] all, Queue<double[]> starts, List<(double[] Start, double Step)> stiff)
    {
        var lanes = new AdaptiveLanes(new(chart.Field), Tableau.DormandPrince5, new(Tolerance, floor), Lanes);
        var (tracks, rounds) = (new Track?[Lanes], new int[Lanes]);
        while ((starts.Count > 0 || Array.Exists(tracks, track => track is not null)) && !cancellation.IsCancellationRequested)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                if (tracks[lane] is null && starts.TryDequeue(out double[]? z))
                {
                    lanes.Start(lane, z.AsSpan(0, n), z.AsSpan(n), 1e100);
                    (tracks[lane], rounds[lane]) = (all[lane], 0);
                    all[lane].Restart(z[n]);
                }
            }

            for (int step = 0; step < FirstRound; step++)
            {
                lanes.Attempt();
                lanes.Commit();
                ReadOnlySpan<double> states = lanes.Method.Rows.Range(0, n), times = lanes.Time;
                for (int lane = 0; lane < Lanes; lane++)
                    tracks[lane]?.Add(times[lane], states[lane..], Lanes);
            }

            for (int lane = 0; lane < Lanes; lane++)
            {
                if (tracks[lane] is not { } track || !int.IsPow2(++rounds[lane]))
                    continue;

                // Steps at the edge of stability crawl, so standing still proves nothing about them.
                bool crawls = track.Count >= 8 && track.LastStep * chart.Field.FastestRate(track.Last) > 2;
                bool last = rounds[lane] == 1 << (Rounds - 1);
                var (over, loop) = Judge(chart, track, crawls);
                if (loop is not null)
                    yield return loop;
                else if (!over && crawls && last)
                    stiff.Add((track.Last, track.LastStep));
                tracks[lane] = over || last ? null : track;
            }
        }
    }

    private IEnumerable<Loop> Implicit(Chart chart, double[] floor, Track track, List<(double[] Start, double Step)> stiff)
    {
        // Large models would spend all their time here.
        int budget = Math.Min(MostStiff, 20_000 / (n * n * n));
        foreach (var (start, step) in stiff.Where((_, index) =>
            index * budget / stiff.Count != (index + 1) * budget / stiff.Count))
        {
            var flow = new RadauIntegrator(chart.Field, start, Tolerance, floor, step);
            track.Restart(start[n]);
            for (int round = 0; round < StiffRounds && !cancellation.IsCancellationRequested; round++)
            {
                while (track.Count < FirstRound << round && flow.Time < 1e100 && flow.Step(1e100))
                    track.Add(flow.Time, flow.Position);
                var (over, loop) = Judge(chart, track, crawls: false);
                if (loop is not null)
                    yield return loop;
                if (over || track.Count < FirstRound << round)
                    break;
            }
        }
    }

    /// <summary>Whether a trajectory needs no more steps, and the loop that it has settled on, if that is why.</summary>
    private (bool Over, Loop? Loop) Judge(Chart chart, Track track, bool crawls)
    {
        if (track.Count < 8)
            return (true, null);
        var (min, max) = track.Extent((track.Count / 2)..);
        double[] scale = problem.ScaleAt(chart.ToPoint(track.Last, track.Parameter));
        bool gone = !Enumerable.Range(0, n).All(i => scale[i] < 1e7 * problem.Scale[i]);
        double size = Enumerable.Range(0, n).Max(i => (max[i] - min[i]) / scale[i]);
        if (gone || (size < Stillness && !crawls) || IsCaptured(track, min, max, size))
            return (true, null);

        // Steps at the edge of stability jitter by more than the tolerance, which can look like a tiny loop.
        return size > (crawls ? 100 : 10) * Stillness && track.Loop(min, max) is { } loop ? (true, loop) : (false, null);
    }

    /// <summary>Whether a trajectory has come close to a known attractor, and need not be followed all the way in.</summary>
    private bool IsCaptured(Track track, double[] min, double[] max, double size)
    {
        if (Cycles(track.Parameter).Any(leg => IsStable(leg) && Resembles(leg, min, max, slack: 0.05)))
            return true;

        // Around a stable equilibrium, it must have shrunk to a small share both of the states' size and of its own start.
        var (least, most) = track.Extent(..Math.Min(track.Count, FirstRound));
        double[] centre = [.. Vectors.Of(n, i => (min[i] + max[i]) / 2), track.Parameter], scale = problem.ScaleAt(centre);
        double first = Enumerable.Range(0, n).Max(i => (most[i] - least[i]) / scale[i]);
        return size < Math.Max(10 * Stillness, 0.02 * Math.Min(1, first))
            && known.Equilibria.Search.From(centre) is { } rest && problem.Distance(rest, centre) < Math.Max(size, Stillness)
            && Test.AllNegative(new LinearStability(problem, rest).Growth);
    }

    /// <summary>
    /// Whether a known family has such a cycle there, or one that it has come from by more doublings than are followed.
    /// </summary>
    private bool IsKnown(double p, double period, double[] min, double[] max) => Cycles(p).Any(leg =>
    {
        var (a, b) = (leg.From, leg.To.Point);
        bool doubled = a.Multipliers[0] is { Angle: Math.PI, Log: > 0 } || b.Multipliers[0] is { Angle: Math.PI, Log: > 0 };
        double turns = doubled ? Math.Pow(2, Math.Round(Math.Log2(period / a.Period))) : 1;
        return (doubled || IsStable(leg)) && Between(period / turns, a.Period, b.Period, 0.05 * a.Period)
            && Resembles(leg, min, max, doubled ? 0.5 : 0.05);
    });

    private IEnumerable<Leg<CyclePoint>> Cycles(double p) =>
        known.Trails.SelectMany(trail => trail.Legs).Where(leg => leg.Spans(p));

    private bool Resembles(Leg<CyclePoint> leg, double[] min, double[] max, double slack)
    {
        var (a, b, sizes) = (leg.From.Extent, leg.To.Point.Extent, OrbitGeometry.Sizes(leg.From));
        for (int i = 0; i < n; i++)
        {
            int state = problem.Reduction.Kept[i];
            if (!Between(min[i], a.Min[state], b.Min[state], slack * sizes[i])
                || !Between(max[i], a.Max[state], b.Max[state], slack * sizes[i]))
            {
                return false;
            }
        }

        return true;
    }

    private static bool Between(double value, double one, double other, double slack) =>
        value > Math.Min(one, other) - slack && value < Math.Max(one, other) + slack;

    private static bool IsStable<TPoint>(Leg<TPoint> leg)
        where TPoint : CurvePoint => Test.AllNegative(leg.From.Growth) || Test.AllNegative(leg.To.Point.Growth);
}
