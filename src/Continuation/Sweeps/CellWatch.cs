using Continuation.Integration;
using Continuation.LinearAlgebra;

namespace Continuation.Sweeps;

/// <summary>
/// What is gathered of one trajectory while it is observed: a <see cref="Signal"/> of each state, and the outputs' extents.
/// </summary>
internal sealed class CellWatch
{
    private readonly SweepSystem system;
    private readonly double[] row;
    private readonly double start, period;

    // That of the system's gauge, if it has angles.
    private readonly Signal? gauge;

    // The number of the period at whose end the next sample is due.
    private double due;

    /// <param name="system">The equations.</param>
    /// <param name="row">The state at first, and then the parameters.</param>
    /// <param name="start">The time then. All others are counted from it.</param>
    public CellWatch(SweepSystem system, double[] row, double start)
    {
        (this.system, this.row, this.start, period) = (system, row, start, system.Period(row));
        due = Math.Floor(start / period) + 1;
        double tolerance = system.Control.Tolerance;
        Signals = Vectors.Of(system.Scale.Length, i => new Signal(row[i], tolerance, system.Control.Floor[i]));

        double[] outputs = system.Outputs(row.AsSpan(0, system.Size), row);
        Extents = Array.ConvertAll(outputs[..system.OwnOutputs], value => (value, value));
        gauge = system.Angles.Any ? new(outputs[^1], tolerance, floor: 1) : null;
    }

    public Signal[] Signals { get; }

    public (double Least, double Greatest)[] Extents { get; }

    /// <summary>Infinite if the trajectory is not sampled.</summary>
    public double NextSample => system.IsSampled ? due * period - start : double.PositiveInfinity;

    public void Turned(int state, TurningPoint turn) => Add(Signals[state], turn);

    public void Moved(int output, Motion from, Motion to)
    {
        if (output < Extents.Length)
            Reach(output, Motion.Extent(from, to));
        else if (from.TurnsBefore(to))
            Add(gauge!, TurningPoint.Between(from, to));
    }

    /// <summary>Takes the samples within a step, given the states and then the outputs at its ends.</summary>
    public void Strobe(Motion[] from, Motion[] to)
    {
        for (; NextSample <= to[0].Time; due++)
        {
            for (int i = 0; i < Signals.Length; i++)
                Signals[i].AddSample(TurningPoint.At(NextSample, from[i], to[i]));
            gauge?.AddSample(TurningPoint.At(NextSample, from[^1], to[^1]));
        }
    }

    /// <summary>Takes a point of a map's orbit.</summary>
    public void Visit(double time, ReadOnlySpan<double> state)
    {
        for (int i = 0; i < Signals.Length; i++)
            Signals[i].AddSample(new(time, state[i], IsPeak: true, Sag: 0));

        double[] outputs = ReachOutputs(state);
        gauge?.AddSample(new(time, outputs[^1], IsPeak: true, Sag: 0));
    }

    /// <summary>Takes the last state, and returns the model's outputs there.</summary>
    public double[] End(ReadOnlySpan<double> state)
    {
        for (int i = 0; i < Signals.Length; i++)
            Signals[i].End(state[i]);

        double[] outputs = ReachOutputs(state);
        gauge?.End(outputs[^1]);
        return outputs[..Extents.Length];
    }

    /// <summary>An angle that goes round never repeats itself, so the gauge is judged in its place.</summary>
    public Attractor Judge(double duration)
    {
        var round = Array.FindAll(system.Angles.Turns, turn => Signals[turn.Pivot].Max - Signals[turn.Pivot].Min >= turn.Length);
        bool GoesRound(int i) => Array.Exists(round, turn => turn.Shift[i] != 0);
        var attractor = Attractor.Of(
            Vectors.Of(Signals.Length, i => GoesRound(i) ? gauge! : Signals[i]),
            Vectors.Of(Signals.Length, i => GoesRound(i) ? 1 : system.Scale[i]),
            duration);

        if (attractor.Outcome != Outcome.Cycle || !system.IsSampled)
            return attractor;
        return system.IsMap && attractor.Loops == 1
            ? new(Outcome.Equilibrium)
            : attractor with { Period = attractor.Loops * period };
    }

    private void Add(Signal signal, TurningPoint turn)
    {
        if (!system.IsSampled)
            signal.Add(turn);
        else if (double.IsFinite(turn.Value))
            signal.Reach(turn.Value);
    }

    private double[] ReachOutputs(ReadOnlySpan<double> state)
    {
        double[] outputs = system.Outputs(state, row);
        for (int i = 0; i < Extents.Length; i++)
            Reach(i, (outputs[i], outputs[i]));
        return outputs;
    }

    private void Reach(int output, (double Least, double Greatest) extent) => Extents[output] =
        (double.MinNumber(Extents[output].Least, extent.Least), double.MaxNumber(Extents[output].Greatest, extent.Greatest));
}
