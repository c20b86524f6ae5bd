using System.Runtime.InteropServices;
using static Continuation.Expression;

namespace Continuation;

/// <summary>Finds the turns of states in every lane. A kernel notices the few steps that hold one.</summary>
internal sealed class TurnFinder
{
    private readonly Lanes source;
    private readonly IEnsembleWatcher watcher;
    private readonly Rows rows;
    private readonly Kernel kernel;
    private readonly bool accelerations;

    // The rows are the coefficients, a block for now, a block for the step before, and the flags. A block is the states,
    // the time, and the rates and accelerations of those that are watched.
    private readonly int now, block, timeOffset, rateOffset, watched;

    /// <summary>Accelerations are worth their cost if the steps are too long for a cubic.</summary>
    public TurnFinder(Lanes source, IEnsembleWatcher watcher, bool accelerations)
    {
        var system = source.System;
        (this.source, this.watcher, this.accelerations, watched) = (source, watcher, accelerations, watcher.States);
        Expression[] rates = system.Rates[..watched], before = Symbols("f", watched);
        Expression[] motion = accelerations ? [.. rates, .. Derivatives.Along(rates, system.States, system.Rates)] : rates;
        (now, timeOffset, rateOffset) = (system.Coefficients.Length, system.Size, system.Size + 1);
        block = rateOffset + motion.Length;
        rows = new(FlagRow + 1, source.Count);

        static Expression Rises(Expression rate) => Apply(Operation.Less, 0, rate);
        var flag = rates.Zip(before, (a, b) => Abs(Rises(a) - Rises(b))).Aggregate(Zero, (sum, changed) => sum + changed);
        kernel = new(
            [.. system.Coefficients, .. system.States, .. before],
            [.. Lanes.Span(0, now + system.Size), .. Lanes.Span(now + block + rateOffset, watched)],
            [.. motion, flag],
            [.. Lanes.Span(now + rateOffset, motion.Length), FlagRow],
            source.Count,
            KernelTarget.Automatic);
    }

    /// <summary>Where the caller puts the time of each lane.</summary>
    public Span<double> Time => rows[now + timeOffset];

    private int FlagRow => now + 2 * block;

    /// <summary>Takes note of where the lanes are, after some have started new problems.</summary>
    public void Begin()
    {
        source.Rows.Range(source.System.Size, now).CopyTo(rows.Range(0, now));
        Evaluate();
        Remember();
    }

    /// <summary>Reports the turns of the last step. A lane whose problem is negative is idle.</summary>
    public void Step(ReadOnlySpan<int> problems)
    {
        Evaluate();
        var flags = MemoryMarshal.Cast<double, long>(rows[FlagRow]);
        for (int lane = 0; flags[lane..].IndexOfAnyExcept(0) is >= 0 and var ahead; lane++)
        {
            lane += ahead;
            for (int i = 0; i < watched && problems[lane] >= 0; i++)
            {
                if (rows[now + rateOffset + i, lane] > 0 != rows[now + block + rateOffset + i, lane] > 0)
                    watcher.Turned(problems[lane], i, Turn.Between(At(now + block, i, lane), At(now, i, lane)));
            }
        }

        Remember();
    }

    private void Evaluate()
    {
        source.Rows.Range(0, source.System.Size).CopyTo(rows.Range(now, source.System.Size));
        kernel.Run(rows);
    }

    private void Remember() => rows.Range(now, block).CopyTo(rows.Range(now + block, block));

    private Motion At(int first, int state, int lane) => new(
        rows[first + timeOffset, lane],
        rows[first + state, lane],
        rows[first + rateOffset + state, lane],
        accelerations ? rows[first + rateOffset + watched + state, lane] : double.NaN);
}
