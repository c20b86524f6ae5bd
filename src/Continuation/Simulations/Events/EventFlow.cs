using Continuation.Integration.Flows;
using Continuation.LinearAlgebra;

namespace Continuation.Simulations.Events;

/// <summary>
/// A flow with events. A step ends at the first instant at which one is carried out, found by bisection on the dense output
/// down to neighbouring numbers, and the flow starts again from the new state.
/// </summary>
internal sealed class EventFlow : Flow
{
    // A step is looked at in so many places, in case a trigger comes and goes within it.
    private const int Looks = 4;

    private readonly Func<double[], double, Flow> begin;
    private readonly EventQueue queue;
    private readonly int n;
    private Flow inner;
    private double[] sides;
    private bool wasStiff;

    // After an event: the states and then the time.
    private double[]? jump;

    /// <param name="begin">Starts the flow from a point at a time.</param>
    /// <param name="queue">The events.</param>
    /// <param name="z">The point at time 0, whose first entries are the model's states.</param>
    /// <param name="n">The number of those.</param>
    public EventFlow(Func<double[], double, Flow> begin, EventQueue queue, double[] z, int n)
    {
        (this.begin, this.queue, this.n) = (begin, queue, n);
        double[] point = [.. z[..n], 0];
        queue.Process(point);
        sides = queue.Formulas.Sides(point);
        inner = begin([.. point[..n], .. z[n..]], 0);
    }

    public override double Time => jump?[^1] ?? inner.Time;

    public override double[] Position => jump is null ? inner.Position : [.. jump[..n], .. Clock(jump[^1])];

    public override double Proposal => inner.Proposal;

    public override bool HasJumped => jump is not null;

    public override bool IsStiff => wasStiff || inner.IsStiff;

    public override bool Step(double end)
    {
        if (jump is not null)
            (wasStiff, inner, jump) = (IsStiff, begin(Position, Time), null);

        double from = inner.Time;
        if (queue.Failure is not null || !inner.Step(Math.Min(end, queue.NextTime)))
            return false;

        // An event that is triggered now may be due before the step's end.
        while (jump is null && from < inner.Time)
        {
            from = FirstChange(from, Math.Min(inner.Time, queue.NextTime));
            double[] point = At(from);
            jump = queue.Process(point) || queue.Failure is not null ? point : null;
            sides = queue.Formulas.Sides(point);
        }

        return true;
    }

    /// <summary>At the time of a jump, this is the state before it.</summary>
    public override void Interpolate(double at, Span<double> state) => inner.Interpolate(at, state);

    /// <summary>What follows the model's states in a point: the clock if there is one, and the parameter.</summary>
    private double[] Clock(double time) => inner.Position.Length > n + 1 ? [time, 0] : [0];

    private double[] At(double time)
    {
        double[] z = [.. inner.Position];
        if (time < inner.Time)
            inner.Interpolate(time, z);
        return [.. z[..n], time];
    }

    private bool HasChanged(double time) => !queue.Formulas.Sides(At(time)).SequenceEqual(sides);

    /// <summary>The first time in an interval at which a comparison has changed, or else its end.</summary>
    private double FirstChange(double from, double to)
    {
        for (int look = 1; look <= Looks; look++)
        {
            double before = double.Lerp(from, to, (look - 1.0) / Looks), after =
                look == Looks ? to : double.Lerp(from, to, (double)look / Looks);
            if (!(after > from) || !HasChanged(after))
                continue;

            // Beside time 0 numbers are far denser than any event needs.
            while ((before + after) / 2 is var middle && middle > before && middle < after && after > Vectors.Epsilon * to)
                (before, after) = HasChanged(middle) ? (before, middle) : (middle, after);
            return after;
        }

        return to;
    }
}
