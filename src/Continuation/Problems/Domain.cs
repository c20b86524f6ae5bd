using Continuation.LinearAlgebra;

namespace Continuation.Problems;

/// <summary>The box of the user's states that have meaning.</summary>
internal sealed class Domain
{
    // A state may be outside by this much of its scale, through rounding alone.
    private const double Slack = 1e-13;

    private readonly double[] scale;

    public Domain(NamedValues states, Predicate<int> isNonnegative, IReadOnlyList<Bounds> box, double[] scale)
    {
        this.scale = scale;
        Low = Vectors.Of(scale.Length, i => isNonnegative(i) ? 0 : double.NegativeInfinity);
        High = Vectors.Of(scale.Length, _ => double.PositiveInfinity);
        foreach (var (name, low, high) in box)
        {
            int i = states.IndexOf(name);
            Low[i] = Math.Max(Low[i], low);
            High[i] = high;
            if (Low[i] > high)
                throw new ModelException($"The box of '{name}' is negative, but the states are to be nonnegative.");
        }
    }

    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>How far inside its bounds one state is, relative to its scale.</summary>
    public double Margin(int state, double value) =>
        Math.Min(value - Low[state], High[state] - value) / Math.Max(scale[state], Math.Abs(value));

    /// <summary>The same for a state that swings between extremes.</summary>
    public double Margin(int state, (double[] Min, double[] Max) extent) =>
        Math.Min(Margin(state, extent.Min[state]), Margin(state, extent.Max[state]));

    /// <summary>The state that is furthest outside, or −1.</summary>
    public int Violated(ReadOnlySpan<double> state)
    {
        int worst = -1;
        double least = -Slack;
        for (int i = 0; i < Low.Length; i++)
        {
            double margin = Margin(i, state[i]);
            if (margin < least)
                (worst, least) = (i, margin);
        }

        return worst;
    }

    public bool Contains((double[] Min, double[] Max) extent) => Violated(extent.Min) < 0 && Violated(extent.Max) < 0;

    /// <summary>Removes the rounding that puts a state just outside an edge. Adding 0 turns −0 into 0.</summary>
    public double[] Clamp(double[] state) => Vectors.Of(state.Length, i => Math.Clamp(state[i], Low[i], High[i]) + 0.0);
}
