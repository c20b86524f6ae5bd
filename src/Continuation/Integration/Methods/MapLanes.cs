using Continuation.Expressions;
using Continuation.Kernels;
using Continuation.LinearAlgebra;

namespace Continuation.Integration.Methods;

/// <summary>
/// Iterates a map in every lane. Its <see cref="LaneSystem"/> has the next values in place of rates. A lane that would leave the
/// finite numbers stays where it is, and so does its time.
/// </summary>
internal sealed class MapLanes : Lanes
{
    // Squares of states below this are still numbers.
    private const double Largest = 1e150;

    private readonly Kernel step;

    public MapLanes(LaneSystem system, int lanes)
        : base(system, lanes, 1)
    {
        var time = Expression.Symbol("t");
        var size = system.Rates.Aggregate(Expression.Zero, (sum, next) => sum + Expression.Abs(next));
        var defined = Expression.Apply(Operation.Less, size, Largest);
        step = new(
            [.. system.States, .. system.Coefficients, time],
            [.. Vectors.Indices(0, StepRow), FirstOwnRow],
            [.. system.Rates.Zip(system.States, (next, old) => Expression.Select(defined, next, old)), time + defined],
            [.. Vectors.Indices(0, system.Size), FirstOwnRow],
            lanes,
            KernelTarget.Automatic);
    }

    /// <summary>The steps that each lane has taken.</summary>
    public Span<double> Time => Rows[FirstOwnRow];

    /// <summary>The operations of one step, as in <see cref="Kernel.Operations"/>.</summary>
    public int Operations => step.Operations;

    public void Start(int lane, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters)
    {
        SetState(lane, state);
        SetParameters(lane, parameters);
        Time[lane] = 0;
    }

    public void Step() => step.Run(Rows);
}
