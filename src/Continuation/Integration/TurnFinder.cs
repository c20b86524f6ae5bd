using System.Runtime.InteropServices;
using Continuation.Expressions;
using Continuation.Integration.Methods;
using Continuation.Kernels;
using Continuation.LinearAlgebra;
using static Continuation.Expression;

namespace Continuation.Integration;

/// <summary>Finds the turns of states in every lane. A kernel notices the few steps that hold one.</summary>
internal sealed class TurnFinder
{
    private readonly Lanes source;
    private readonly IEnsembleWatcher watcher;
    private readonly Rows rows;
    private readonly Kernel kernel;
    private readonly bool accelerations;

    // The rows are the coefficients, all states, any stages, the time of the next strobe, the time, a block for now, one for the
    // step before, and the flags. A block is the time, and the values, rates and accelerations of what is watched: some states,
    // and the outputs.
    private readonly int stateRow, now, before, flagRow, states, watched;

    /// <summary>Accelerations are worth their cost if the steps are too long for a cubic.</summary>
    public TurnFinder(Lanes source, IEnsembleWatcher watcher, bool accelerations)
    {
        var system = source.System;
        this.source = source;
        this.watcher = watcher;
        this.accelerations = accelerations;
        states = watcher.States;
        watched = states + system.Outputs.Length;

        Expression time = Symbol("t"), due = Symbol("due");
        Expression[] RatesFrom(Expression[] slopes) =>
            [.. slopes[..states], .. Derivatives.Along(system.Outputs, system.States, slopes)];
        Expression[] last = Symbols("last", 1 + watched * (accelerations ? 3 : 2)), rates = RatesFrom(system.Rates), stages = [];
        if (source is Rosenbrock { Tableau.EndSlope: var weights })
        {
            // A stiff equation magnifies the error of the state, so after its start the rate comes from the step's stages.
            stages = Symbols("k", weights.Length * system.Size);
            Expression Slope(int i) =>
                weights.Select((weight, s) => weight * stages[s * system.Size + i]).Aggregate((a, b) => a + b);
            Expression atStart = Apply(Operation.Equal, time, 0), rejected = Apply(Operation.Equal, time, last[0]);
            Expression[] exact = rates, staged = RatesFrom(Vectors.Of(system.Size, Slope));
            rates = Vectors.Of(watched, i => Select(atStart, exact[i], Select(rejected, last[1 + watched + i], staged[i])));
        }

        Expression[] given = [.. system.Coefficients, .. system.States, .. stages, due, time];
        var secondDerivatives = accelerations ? Derivatives.Along(rates, system.States, system.Rates) : [];
        Expression[] block = [time, .. system.States[..states], .. system.Outputs, .. rates, .. secondDerivatives];
        stateRow = system.Coefficients.Length;
        now = given.Length;
        before = now + block.Length;
        flagRow = before + block.Length;
        rows = new(flagRow + 1, source.Count);

        // The kernel moves the block for now to that for the step before, and counts the rates that changed their sign.
        static Expression Rises(Expression rate) => Apply(Operation.Less, 0, rate);
        var lastRates = last[(1 + watched)..];
        var flag = rates.Zip(lastRates, (a, b) => Abs(Rises(a) - Rises(b))).Aggregate(Zero, (a, b) => a + b);

        // An output may also jump, against its rate.
        for (int i = states; i < watched; i++)
            flag += Abs(Rises(block[1 + i] - last[1 + i]) - Rises(rates[i])) * Rises(Abs(block[1 + i] - last[1 + i]));
        if (watcher.Strobes)
            flag += Apply(Operation.LessOrEqual, due, time);

        kernel = new(
            [.. given, .. last], Vectors.Indices(0, before),
            [.. block, .. last, flag], Vectors.Indices(now, flagRow + 1 - now),
            source.Count, KernelTarget.Automatic);
    }

    /// <summary>Where the caller puts the time of each lane.</summary>
    public Span<double> Time => rows[now - 1];

    private Span<double> Due => rows[now - 2];

    /// <summary>Takes note of where the lanes are, after some have started new problems.</summary>
    public void Begin()
    {
        source.Rows.Range(source.System.Size, stateRow).CopyTo(rows.Range(0, stateRow));
        Due.Clear();
        Evaluate();
    }

    /// <summary>Reports the turns of the last step. A lane whose problem is negative is idle.</summary>
    public void Step(ReadOnlySpan<int> problems)
    {
        Evaluate();
        var flags = MemoryMarshal.Cast<double, long>(rows[flagRow]);
        for (int lane = 0; lane < flags.Length; lane++)
        {
            int unflagged = flags[lane..].IndexOfAnyExcept(0);
            if (unflagged < 0)
                return;
            lane += unflagged;
            if (problems[lane] >= 0)
                Report(lane, problems[lane]);
        }
    }

    private void Report(int lane, int problem)
    {
        for (int i = 0; i < watched; i++)
        {
            Motion from = At(before, i, lane), to = At(now, i, lane);
            if (i >= states)
                watcher.Moved(problem, i - states, from, to);
            else if (from.TurnsBefore(to))
                watcher.Turned(problem, i, TurningPoint.Between(from, to));
        }

        if (watcher.Strobes && Due[lane] <= Time[lane])
            Due[lane] = watcher.Strobe(problem, Block(before, lane), Block(now, lane));
    }

    private Motion[] Block(int block, int lane) => Vectors.Of(watched, i => At(block, i, lane));

    private void Evaluate()
    {
        int n = source.System.Size;
        source.Rows.Range(0, n).CopyTo(rows.Range(stateRow, n));
        if (source is Rosenbrock { Tableau.Stages: var stages } method)
            source.Rows.Range(method.StageRow(0), stages * n).CopyTo(rows.Range(stateRow + n, stages * n));
        kernel.Run(rows);
    }

    private Motion At(int block, int state, int lane) => new(
        rows[block, lane],
        rows[block + 1 + state, lane],
        rows[block + 1 + watched + state, lane],
        accelerations ? rows[block + 1 + 2 * watched + state, lane] : double.NaN);
}
