using Continuation.LinearAlgebra;

namespace Continuation.Problems.Structure;

/// <summary>
/// A shift of the states after which the equations are the same: a whole turn of one angle, or of several together.
/// </summary>
/// <param name="Pivot">The state by which its turns are counted. No other turn moves it.</param>
/// <param name="Shift">How far each state moves.</param>
/// <param name="Low">Where the pivot's principal interval begins: at 0, or half a turn below.</param>
internal sealed record Turn(int Pivot, double[] Shift, double Low)
{
    public double Length => Shift[Pivot];

    /// <summary>
    /// By how many turns a value of the pivot is beyond its principal interval. Both 0 and π count as inside theirs.
    /// </summary>
    public double Laps(double value)
    {
        const double Rounding = 1e-9;
        return Math.Floor((value - Low) / Length + (Low == 0 ? Rounding : -Rounding));
    }
}

/// <summary>
/// The turns of a model's states. Points that are whole turns apart are one. A vector may have entries after the states.
/// </summary>
internal sealed class Angles(Turn[] turns)
{
    public static Angles None { get; } = new([]);

    public Turn[] Turns => turns;

    public bool Any => turns.Length > 0;

    /// <summary>Whether some turn moves a state.</summary>
    public bool Holds(int state)
    {
        foreach (var turn in turns)
        {
            if (turn.Shift[state] != 0)
                return true;
        }

        return false;
    }

    /// <summary>How often each turn is made in a change of the states, to the nearest whole number.</summary>
    public int[] Winding(double[] change) => Array.ConvertAll(turns, turn => (int)Math.Round(change[turn.Pivot] / turn.Length));

    /// <summary>The change of so many states in a winding.</summary>
    public double[] Shift(int[] winding, int size)
    {
        var shift = new double[size];
        foreach (var (count, turn) in winding.Zip(turns))
            Vectors.AddScaled(shift, count, turn.Shift);
        return shift;
    }

    /// <summary>The copy of z that is nearest to another point. It is the same array if z itself is.</summary>
    public double[] Nearest(double[] z, ReadOnlySpan<double> other)
    {
        foreach (var turn in turns)
            z = Moved(z, Math.Round((other[turn.Pivot] - z[turn.Pivot]) / turn.Length), turn);
        return z;
    }

    /// <summary>The copy of z whose angles are in their principal intervals. It is the same array if z itself is.</summary>
    public double[] Principal(double[] z)
    {
        foreach (var turn in turns)
            z = Moved(z, -turn.Laps(z[turn.Pivot]), turn);
        return z;
    }

    /// <summary>One state's value alone, within its principal interval if it is an angle.</summary>
    public double Principal(int state, double value)
    {
        if (Array.Find(turns, each => each.Shift[state] != 0) is not { } turn)
            return value;

        double ratio = Math.Abs(turn.Shift[state]) / turn.Length;
        return value - turn.Laps(value / ratio) * ratio * turn.Length;
    }

    /// <summary>The copy of some extremes whose middle is principal.</summary>
    public (double[] Min, double[] Max) Principal((double[] Min, double[] Max) extent)
    {
        var (min, max) = extent;
        foreach (var turn in turns)
        {
            double laps = turn.Laps((min[turn.Pivot] + max[turn.Pivot]) / 2);
            (min, max) = (Moved(min, -laps, turn), Moved(max, -laps, turn));
        }

        return (min, max);
    }

    /// <summary>Gives each angle that goes round its principal interval as its extremes, in place.</summary>
    public (double[] Min, double[] Max) WithWholeTurns((double[] Min, double[] Max) extent, Predicate<Turn> goesRound)
    {
        foreach (var turn in turns.Where(turn => goesRound(turn)))
        {
            foreach (var (i, shift) in turn.Shift.Index().Where(each => each.Item != 0))
            {
                extent.Min[i] = Math.Abs(shift) * turn.Low / turn.Length;
                extent.Max[i] = extent.Min[i] + Math.Abs(shift);
            }
        }

        return extent;
    }

    /// <summary>The same turns, in the user's states.</summary>
    public Angles Expanded(Reduction reduction) =>
        new(Array.ConvertAll(turns, turn => new Turn(reduction.Kept[turn.Pivot], reduction.Direction(turn.Shift), turn.Low)));

    private static double[] Moved(double[] z, double count, Turn turn)
    {
        if (count == 0 || !double.IsFinite(count))
            return z;
        double[] moved = [.. z];
        Vectors.AddScaled(moved.AsSpan(0, turn.Shift.Length), count, turn.Shift);
        return moved;
    }
}
