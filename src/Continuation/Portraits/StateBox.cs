using Continuation.LinearAlgebra;

namespace Continuation.Portraits;

/// <summary>A box of the user's states. Distances in a picture are shares of its sides.</summary>
internal sealed record StateBox(double[] Low, double[] High)
{
    public static StateBox Of(int size, IEnumerable<IReadOnlyList<double>> states)
    {
        double[] low = Vectors.Of(size, _ => double.PositiveInfinity), high = Vectors.Of(size, _ => double.NegativeInfinity);
        foreach (var state in states)
        {
            for (int i = 0; i < size; i++)
                (low[i], high[i]) = (double.MinNumber(low[i], state[i]), double.MaxNumber(high[i], state[i]));
        }

        return new(low, high);
    }

    public double Width(int i) => High[i] - Low[i];

    public double Distance(IReadOnlyList<double> a, IReadOnlyList<double> b)
    {
        double max = 0;
        for (int i = 0; i < Low.Length; i++)
            max = Math.Max(max, Math.Abs(a[i] - b[i]) / Width(i));
        return max;
    }

    /// <summary>How far outside a state is: 0 within.</summary>
    public double Excess(IReadOnlyList<double> state)
    {
        double max = 0;
        for (int i = 0; i < Low.Length; i++)
            max = Math.Max(max, Math.Max(Low[i] - state[i], state[i] - High[i]) / Width(i));
        return max;
    }

    /// <summary>Whether a line passes within a distance of a state.</summary>
    public bool IsNear(IReadOnlyList<NamedValues> line, double[] state, double distance)
    {
        for (int k = 1; k < line.Count; k++)
        {
            // With u along the segment and v from its start to the state, the nearest point is at t = ⟨u, v⟩/⟨u, u⟩.
            double uv = 0, uu = 0, vv = 0;
            for (int i = 0; i < state.Length; i++)
            {
                double u = (line[k][i] - line[k - 1][i]) / Width(i), v = (state[i] - line[k - 1][i]) / Width(i);
                uv += u * v;
                uu += u * u;
                vv += v * v;
            }

            double t = Math.Clamp(uv / uu, 0, 1);
            if (vv - 2 * t * uv + t * t * uu < distance * distance)
                return true;
        }

        return false;
    }
}
