using Continuation.LinearAlgebra;

namespace Continuation.Sweeps;

/// <summary>One trajectory on its way through the transient and the observation to a <see cref="SweepCell"/>.</summary>
internal sealed class CellRun(SweepPlan plan, SweepSystem system, NamedValues values)
{
    // An orbit diagram has room for about so many points, and shows nothing more with more in one cell.
    private const int PeaksInAll = 200_000, FewestPeaks = 4, MostPeaks = 128;

    // Only the cells that are in lanes have one, which keeps memory small.
    private CellWatch? watch;

    /// <summary>The state at the start of the present stage, and then the parameters.</summary>
    public double[] Row { get; } = system.Row(values);

    public bool Stiff { get; set; }

    /// <summary>Null until the trajectory has ended.</summary>
    public SweepCell? Cell { get; private set; }

    /// <summary>That of the stage which begins at a time.</summary>
    public CellWatch Watch(double start) => watch ??= new(system, Row, start);

    /// <summary>Drops what was observed, so that another method can do the stage again.</summary>
    public void Forget() => watch = null;

    /// <summary>Ends a trajectory that cannot go on.</summary>
    public void Stop(ReadOnlySpan<double> state, double time, Outcome outcome, bool observed)
    {
        if (!observed)
            state.CopyTo(Row);
        Conclude(Watch(time), Watch(time).End(state), new(outcome), stopped: time, lyapunov: null);
    }

    /// <summary>Ends a trajectory that has been observed to the end.</summary>
    public void Finish(ReadOnlySpan<double> state, double start, double duration)
    {
        // With a Lyapunov exponent, the last state is the logarithm of the tangent's growth.
        double? lyapunov = plan.Options.Lyapunov ? (state[^1] - Row[state.Length - 1]) / duration : null;
        var seen = Watch(start);
        double[] outputs = seen.End(state);
        Conclude(seen, outputs, seen.Judge(duration), stopped: null, lyapunov);
    }

    private void Conclude(CellWatch seen, double[] outputs, Attractor attractor, double? stopped, double? lyapunov)
    {
        var all = seen.Signals;
        var names = plan.Model.States;
        int PeakCount(int i) => attractor.Outcome is Outcome.Irregular or Outcome.Unsettled
            ? (int)Math.Clamp(PeaksInAll / plan.Grid.Count, FewestPeaks, MostPeaks)
            : attractor.Rhythms?[i]?.Peaks ?? 0;
        Cell = new()
        {
            Parameters = values,
            Outcome = attractor.Outcome,
            Final = names.With(Array.ConvertAll(all, signal => signal.Final)),
            Min = names.With(Array.ConvertAll(all, signal => signal.Min)),
            Max = names.With(Array.ConvertAll(all, signal => signal.Max)),
            Outputs = plan.Outputs(outputs),
            MinOutputs = plan.Outputs(Array.ConvertAll(seen.Extents, extent => extent.Least)),
            MaxOutputs = plan.Outputs(Array.ConvertAll(seen.Extents, extent => extent.Greatest)),
            Period = attractor.Period,
            Loops = attractor.Loops,
            Lyapunov = lyapunov,
            Stiff = Stiff,
            Stopped = stopped,
            Peaks = values.Count == 1 ? Vectors.Of(all.Length, i =>
                Array.ConvertAll(all[i].LastPeaks(PeakCount(i)), peak => system.Angles.Principal(i, peak))) : [],
        };
        Forget();
    }
}
