namespace Continuation;

/// <summary>
/// Many initial-value problems of one system, in the lanes of kernels and on several threads. No lane affects another, so
/// a result depends neither on the threads nor on which problems shared a vector.
/// </summary>
/// <param name="system">The equations.</param>
/// <param name="problems">A row for each problem: its state, which is replaced by the final one, and then its parameters.</param>
internal sealed class Ensemble(LaneSystem system, double[] problems)
{
    // A lane that has finished or failed is noticed within this many steps.
    private const int Burst = 8;

    private readonly int n = system.Size, width = system.Size + system.Preparation.InputCount;

    public int Count => problems.Length / width;

    /// <summary>
    /// Enough vectors to hide each other's latency, and few enough for their rows to stay in the nearest cache.
    /// </summary>
    public static int LaneCount(int rows) => Math.Clamp(3000 / rows / Rows.LaneMultiple, 1, 8) * Rows.LaneMultiple;

    public void Rk4(double step, long steps, int threads)
    {
        int lanes = LaneCount(4 * n), next = -lanes;
        Workers.Run(Math.Min(threads, (Count + lanes - 1) / lanes), () =>
        {
            var method = new FusedRk4(system, step, lanes);
            for (int first; (first = Interlocked.Add(ref next, lanes)) < Count;)
            {
                for (int lane = 0; lane < lanes; lane++)
                {
                    int index = Math.Min(first + lane, Count - 1);
                    method.SetState(lane, State(index));
                    method.SetParameters(lane, Parameters(index));
                }

                for (long k = 0; k < steps; k++)
                    method.Step();
                for (int lane = 0; lane < Math.Min(lanes, Count - first); lane++)
                    method.GetState(lane, State(first + lane));
            }
        });
    }

    /// <summary>
    /// Each lane has its own step size, and takes the next problem when it is done. Returns the time that each reached.
    /// </summary>
    public double[] Adaptive(Tableau tableau, double tolerance, double[] floor, double time, long mostSteps, int threads)
    {
        int count = LaneCount(n * (tableau.Stages + 4)), next = -1;
        var reached = new double[Count];
        Workers.Run(Math.Min(threads, (Count + count - 1) / count), () =>
        {
            var lanes = new AdaptiveLanes(system, tableau, tolerance, floor, count);
            var (held, since) = (Vectors.Of(count, _ => -1), new long[count]);
            for (long steps = 0, busy = 1; busy > 0; steps += Burst)
            {
                busy = 0;
                for (int lane = 0; lane < count; lane++)
                {
                    double now = lanes.Time[lane];
                    if (held[lane] >= 0
                        && (now >= time || !(now + lanes.Proposal[lane] > now) || steps - since[lane] >= mostSteps))
                    {
                        lanes.Method.GetState(lane, State(held[lane]));
                        (reached[held[lane]], held[lane]) = (now, -1);
                    }

                    if (held[lane] < 0 && Volatile.Read(ref next) < Count
                        && Interlocked.Increment(ref next) is var index && index < Count)
                    {
                        lanes.Start(lane, State(index), Parameters(index), time);
                        (held[lane], since[lane]) = (index, steps);
                    }

                    busy += held[lane] >= 0 ? 1 : 0;
                }

                for (int k = 0; k < Burst && busy > 0; k++)
                {
                    lanes.Attempt();
                    lanes.Commit();
                }
            }
        });
        return reached;
    }

    private Span<double> State(int index) => problems.AsSpan(index * width, n);

    private Span<double> Parameters(int index) => problems.AsSpan(index * width + n, width - n);
}
