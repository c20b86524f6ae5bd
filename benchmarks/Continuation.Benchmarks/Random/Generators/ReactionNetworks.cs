using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>
/// Mass-action networks around an autocatalytic step. Only the feed adds molecules, so orbits are bounded. A closed network is
/// fed from its last species, and conserves the total.
/// </summary>
internal static class ReactionNetworks
{
    public static Sketch Draw(Dice dice, int size)
    {
        bool closed = size > 2 && dice.Chance(0.3);
        string[] rates = [.. Enumerable.Repeat("", size)];
        int Any() => dice.Whole(0, size - 1);
        void React(int[] from, int[] to, double constant, string factor = "")
        {
            string flux = Invariant($"{constant}{factor}") + string.Concat(from.Select(i => $"*u{i}"));
            for (int i = 0; i < size; i++)
            {
                int gain = to.Count(species => species == i) - from.Count(species => species == i);
                if (gain != 0)
                    rates[i] += (gain > 0 ? "+" : "-") + (Math.Abs(gain) > 1 ? $"{Math.Abs(gain)}*" : "") + flux;
            }
        }

        int[] pool = closed ? [size - 1] : [];
        React(pool, [0], closed ? 0.3 : 1, "*q");
        React([0], pool, dice.Size(0.001, 0.4));
        React([1], pool, dice.Size(0.5, 1.5));
        if (dice.Chance(0.8))
            React([0, 1, 1], [1, 1, 1], dice.Size(0.5, 3));
        else
            React([0, 1], [1, 1], dice.Size(0.3, 3));
        if (dice.Chance(0.7))
            React([0], [1], dice.Size(1e-5, 0.1));

        for (int i = 2; i < size - pool.Length; i++)
        {
            int source = dice.Whole(0, i - 1);
            int[] parts = !closed && dice.Chance(0.4) ? [source, source] : [source];
            double speed = dice.Chance(0.3) ? dice.Size(10, 1e6) : 1;
            React(parts, [i], Dice.Rounded(speed * dice.Size(0.02, 0.5)));
            React([i], parts, Dice.Rounded(speed * dice.Size(0.05, 5)));
            React([i], pool, dice.Size(0.02, 1));
        }

        for (int extra = dice.Whole(0, size - 1); extra > 0; extra--)
            React([Any(), Any()], [Any(), Any()], dice.Size(1e-4, 1));
        return new(
            [.. rates.Select(rate => new SketchedState(rate.TrimStart('+'), dice.Size(0.3, 3), 0, 100))],
            dice.Size(0.01, 0.1), dice.Size(1.5, 5));
    }
}
