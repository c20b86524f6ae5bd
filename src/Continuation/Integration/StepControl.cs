namespace Continuation;

/// <summary>What the steps of an adaptive method keep to.</summary>
/// <param name="Tolerance">The error of a step is kept below tolerance·(|x| + floor) in each state.</param>
/// <param name="Floor">For each state, the size below which its error is absolute.</param>
internal sealed record StepControl(double Tolerance, double[] Floor)
{
    /// <summary>The budget of steps for one trajectory.</summary>
    public const int MostSteps = 100_000_000;

    public double LongestStep { get; init; } = double.PositiveInfinity;

    /// <summary>The natural scale of the first states, in which a <see cref="Runaway"/> is looked for.</summary>
    public double[] Scale { get; init; } = [];
}

/// <summary>Tells a trajectory that cannot finish within its budget long before it has spent it.</summary>
internal struct Pace
{
    /// <summary>The steps between two looks.</summary>
    public const int Interval = 256;

    // A fast layer takes fewer steps than so many looks.
    private const int MostSlowLooks = 80;

    private double time;
    private int slowLooks;

    /// <summary>How many more steps it would take at the pace since the last look.</summary>
    public double StepsLeft { get; private set; }

    public readonly bool IsHopeless => slowLooks >= MostSlowLooks;

    public void Look(double now, double end)
    {
        (StepsLeft, time) = (Interval * (end - now) / (now - time), now);
        slowLooks = StepsLeft > StepControl.MostSteps ? slowLooks + 1 : 0;
    }
}
