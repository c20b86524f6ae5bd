using Continuation.Integration.Methods;
using Continuation.Kernels;
using Continuation.LinearAlgebra;

namespace Continuation.Integration;

/// <summary>
/// Many initial-value problems of one system, in the lanes of kernels and on several threads. No lane affects another, so
/// a result depends neither on the threads nor on which problems shared a vector.
/// </summary>
/// <param name="system">The equations.</param>
/// <param name="problems">A row for each problem: its state, which is replaced by the last one, and then its parameters.</param>
/// <param name="threads">At most so many.</param>
internal sealed class Ensemble(LaneSystem system, double[] problems, int threads)
{
    // A lane that has finished or failed is noticed within this many steps.
    private const int Burst = 8;

    // A problem is stiff if its steps are tiny, or at the limit of stability, at so many checks in a row.
    private const int StiffChecks = 3;

    // The problem of a lane that has none.
    private const int Idle = -1;

    // About so many numbers stay in the nearest cache, and so many groups of lanes are enough to hide latency.
    private const int CachedNumbers = 3000, MostLaneGroups = 8;

    // About how many rows a method uses for each state, besides the stages that it stores.
    private const int RowsPerState = 4;

    private readonly int n = system.Size, width = system.Size + system.Preparation.InputCount;

    public IEnsembleWatcher? Watcher { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Whether steps at the limit of stability make a problem stiff even where they are not tiny. An explicit method can
    /// finish such a problem, so this is for a caller that has a faster one.
    /// </summary>
    public bool LeavesMildlyStiff { get; init; }

    /// <summary>The time that each problem reached: the end, unless it left the finite numbers or was stiff.</summary>
    public double[] Reached { get; } = new double[problems.Length / (system.Size + system.Preparation.InputCount)];

    private int Count => Reached.Length;

    /// <summary>Enough vectors to hide each other's latency, and few enough to stay in the nearest cache.</summary>
    public static int LaneCount(int rows) =>
        Math.Clamp(CachedNumbers / rows / Rows.LaneMultiple, 1, MostLaneGroups) * Rows.LaneMultiple;

    public Span<double> State(int index) => problems.AsSpan(index * width, n);

    /// <summary>All lanes take the same steps together, until each is done or a step no longer changes any bit of it.</summary>
    public void Rk4(double step, long steps)
    {
        int laneCount = LanesFor(RowsPerState * n), next = -laneCount;
        Workers.Run(ThreadsFor(laneCount), () =>
        {
            var method = new FusedRk4(system, step, laneCount);
            var turns = FindTurns(method, accelerations: false);
            var before = new Rows(n, laneCount);
            while (true)
            {
                int first = Interlocked.Add(ref next, laneCount);
                if (first >= Count)
                    return;
                RunBatch(method, turns, before, Load(method, first), step, steps);
            }
        });
    }

    /// <summary>Takes so many steps of a map, whose next values stand in the system for its rates.</summary>
    public void Iterate(long steps)
    {
        int laneCount = LanesFor(RowsPerState * n), next = -laneCount;
        Workers.Run(ThreadsFor(laneCount), () =>
        {
            MapLanes map = new(system, laneCount);
            while (Interlocked.Add(ref next, laneCount) is var first && first < Count)
                IterateBatch(map, Load(map, first), steps);
        });
    }

    /// <summary>Each lane has its own step size, and takes the next problem when it is done.</summary>
    /// <param name="tableau">The method.</param>
    /// <param name="control">What its steps keep to.</param>
    /// <param name="time">For how long.</param>
    /// <param name="patience">A stiff problem is left if it would take more steps than this.</param>
    public void Adaptive(Tableau tableau, StepControl control, double time, double patience = StepControl.MostSteps)
    {
        int laneCount = LanesFor(n * (tableau.Stages + RowsPerState)), lastTaken = -1;
        Workers.Run(ThreadsFor(laneCount), () =>
        {
            var lanes = new AdaptiveLanes(system, tableau, control, laneCount);
            var turns = FindTurns(lanes.Method, accelerations: tableau.IsHighOrder);
            int[] held = Vectors.Of(laneCount, _ => Idle);
            var records = new LaneRecord[laneCount];
            while (true)
            {
                Cancellation.ThrowIfCancellationRequested();
                bool started = false;
                for (int lane = 0; lane < laneCount; lane++)
                {
                    if (held[lane] != Idle)
                    {
                        if (Check(lanes, lane, held[lane], ref records[lane], patience) is not { } ending)
                            continue;
                        End(ref held[lane], ending);
                    }

                    held[lane] = TakeProblem(ref lastTaken);
                    if (held[lane] == Idle)
                        continue;
                    lanes.Start(lane, State(held[lane]), Parameters(held[lane]), time);
                    records[lane] = default;
                    started = true;
                }

                if (!AnyBusy(held))
                    return;
                Advance(lanes, turns, held, started);
            }
        });
    }

    private static bool AnyBusy(int[] held) => held.AsSpan().ContainsAnyExcept(Idle);

    /// <summary>Puts consecutive problems in the lanes, and returns each lane's. An idle lane repeats the first.</summary>
    private int[] Load(Lanes method, int first)
    {
        var held = new int[method.Count];
        for (int lane = 0; lane < held.Length; lane++)
        {
            held[lane] = first + lane < Count ? first + lane : Idle;
            int problem = held[lane] == Idle ? first : held[lane];
            method.SetState(lane, State(problem));
            method.SetParameters(lane, Parameters(problem));
        }

        return held;
    }

    /// <summary>Takes fixed steps until the problem in every lane has ended.</summary>
    private void RunBatch(FusedRk4 method, TurnFinder? turns, Rows before, int[] held, double step, long steps)
    {
        turns?.Time.Clear();
        turns?.Begin();
        long done = 0;
        while (AnyBusy(held))
        {
            long nextCheck = Math.Min(done + Pace.Interval, steps);
            for (; done < nextCheck; done++)
            {
                if (done + 1 == nextCheck)
                    method.Rows.Range(0, n).CopyTo(before.Range(0, n));
                method.Step();
                turns?.Time.Fill((done + 1) * step);
                turns?.Step(held);
            }

            Cancellation.ThrowIfCancellationRequested();
            for (int lane = 0; lane < held.Length; lane++)
            {
                if (held[lane] == Idle)
                    continue;
                if (!TrySave(method, lane, held[lane], done * step))
                {
                    End(ref held[lane], Ending.Failed);
                }
                else if (done == steps || IsStill(method.Rows, before, lane))
                {
                    Reached[held[lane]] = steps * step;
                    End(ref held[lane], Ending.Done);
                }
            }
        }
    }

    private void IterateBatch(MapLanes map, int[] held, long steps)
    {
        var state = new double[n];
        map.Time.Clear();
        for (long done = 1; done <= steps; done++)
        {
            Cancellation.ThrowIfCancellationRequested();
            map.Step();
            for (int lane = 0; lane < held.Length && Watcher is { States: > 0 }; lane++)
            {
                map.GetState(lane, state);
                if (held[lane] != Idle && map.Time[lane] == done)
                    Watcher.Visited(held[lane], done, state);
            }
        }

        for (int lane = 0; lane < held.Length && held[lane] != Idle; lane++)
        {
            bool isFinite = TrySave(map, lane, held[lane], map.Time[lane]);
            End(ref held[lane], isFinite && map.Time[lane] == steps ? Ending.Done : Ending.Failed);
        }
    }

    /// <summary>The next problem that no thread has taken, or <see cref="Idle"/>.</summary>
    private int TakeProblem(ref int lastTaken)
    {
        // Idle lanes ask again and again, and must not make the counter overflow.
        if (Volatile.Read(ref lastTaken) >= Count)
            return Idle;
        int problem = Interlocked.Increment(ref lastTaken);
        return problem < Count ? problem : Idle;
    }

    private static void Advance(AdaptiveLanes lanes, TurnFinder? turns, int[] held, bool started)
    {
        if (turns is not null && started)
        {
            lanes.Time.CopyTo(turns.Time);
            turns.Begin();
        }

        for (int k = 0; k < Burst; k++)
        {
            lanes.Attempt();
            lanes.Commit();
            if (turns is null)
                continue;
            lanes.Time.CopyTo(turns.Time);
            turns.Step(held);
        }
    }

    /// <summary>Why a lane ends here, or null if it goes on.</summary>
    private Ending? Check(AdaptiveLanes lanes, int lane, int problem, ref LaneRecord record, double patience)
    {
        double now = lanes.Time[lane], end = lanes.End[lane];
        bool moves = now < end && now + lanes.Proposal[lane] > now;
        record.Bursts++;
        if (moves && record.Bursts % (Pace.Interval / Burst) != 0)
            return null;
        if (!TrySave(lanes.Method, lane, problem, now))
            return Ending.Failed;
        if (!moves)
            return now < end ? Ending.Failed : Ending.Done;

        record.Pace.Update(now, end, State(problem), lanes.Limits.Scale);
        if (record.Pace.HasRunAway)
            return Ending.Failed;
        bool looksStiff = record.Pace.StepsLeft > patience
            && (lanes.HasTinySteps(lane) || (LeavesMildlyStiff && lanes.IsAtStabilityLimit(lane)));
        record.StiffInARow = looksStiff ? record.StiffInARow + 1 : 0;
        return record.StiffInARow == StiffChecks || record.Pace.IsHopeless ? Ending.Stiff : null;
    }

    /// <summary>Keeps a lane's state and time, and returns true, if the state is finite.</summary>
    private bool TrySave(Lanes method, int lane, int problem, double time)
    {
        for (int i = 0; i < n; i++)
        {
            ref double value = ref method.Rows[i, lane];
            if (!double.IsFinite(value))
                return false;

            // A state that dies out is made zero. Further down, arithmetic is a hundred times slower on many processors.
            value = Math.Abs(value) < Vectors.Underflow ? 0 : value;
        }

        method.GetState(lane, State(problem));
        Reached[problem] = time;
        return true;
    }

    private TurnFinder? FindTurns(Lanes method, bool accelerations) =>
        Watcher is { States: > 0 } ? new(method, Watcher, accelerations) : null;

    private bool IsStill(Rows now, Rows before, int lane)
    {
        for (int i = 0; i < n; i++)
        {
            if (now[i, lane] != before[i, lane])
                return false;
        }

        return true;
    }

    private void End(ref int problem, Ending ending)
    {
        Watcher?.Ended(problem, ending, Reached[problem]);
        problem = Idle;
    }

    // Few problems are spread over the threads rather than over one thread's lanes.
    private int LanesFor(int rows) =>
        Math.Min(LaneCount(rows), (Math.Max(Count - 1, 0) / threads / Rows.LaneMultiple + 1) * Rows.LaneMultiple);

    private int ThreadsFor(int laneCount) => Math.Min(threads, (Count + laneCount - 1) / laneCount);

    private Span<double> Parameters(int index) => problems.AsSpan(index * width + n, width - n);

    private struct LaneRecord
    {
        public long Bursts;
        public int StiffInARow;
        public Pace Pace;
    }
}
