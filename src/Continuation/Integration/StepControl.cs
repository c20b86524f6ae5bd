namespace Continuation;

/// <summary>What the steps of an adaptive method keep to.</summary>
/// <param name="Tolerance">The error of a step is kept below tolerance·(|x| + floor) in each state.</param>
/// <param name="Floor">For each state, the size below which its error is absolute.</param>
internal sealed record StepControl(double Tolerance, double[] Floor)
{
    /// <summary>The budget of steps for one trajectory.</summary>
    public const int MostSteps = 100_000_000;

    /// <summary>The floor of a state, as a share of its natural scale.</summary>
    public const double UsualFloor = 1e-3;

    public double LongestStep { get; init; } = double.PositiveInfinity;

    /// <summary>The natural scale of the first states, in which a <see cref="Runaway"/> is looked for.</summary>
    public double[] Scale { get; init; } = [];

    /// <summary>A state that is a factor of its own rate keeps its digits however small, so that it cannot cross zero.</summary>
    public static double FloorOf(Expression state, Expression rate, double scale) =>
        scale * (Graph.Quotient(rate, state) is null ? UsualFloor : 1e-100);
}
