using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>
/// Rings of genes that activate or repress the next, some with a second input. The parameter is the first promoter's strength.
/// </summary>
internal static class GeneCircuits
{
    /// <summary>With corners, ramps stand in for the Hill functions.</summary>
    public static Sketch Draw(Dice dice, int size, bool corners)
    {
        // Identical genes draw the same numbers, and have pitchforks.
        int? twins = !corners && size < 4 && dice.Chance(0.2) ? dice.Whole(0, int.MaxValue - 1) : null;

        string Control(Dice own, int gene, bool activates)
        {
            double threshold = own.Size(0.5, 2), steepness = own.Whole(2, 6) + (own.Chance(0.1) ? 0.5 : 0);
            string power = Invariant($"(u{gene}/{threshold})^{steepness}");
            if (corners)
                return Invariant($"max(0,min(1,0.5{(activates ? '+' : '-')}{steepness / 4}*(u{gene}/{threshold}-1)))");
            return activates ? $"{power}/(1+{power})" : $"1/(1+{power})";
        }

        SketchedState Gene(int i)
        {
            var own = twins is { } seed ? new Dice(seed) : dice;
            string strength = i == 0 || twins is not null ? "q" : Invariant($"{own.Size(2, 8)}");
            string control = Control(own, (i + size - 1) % size, activates: own.Chance(0.35));
            if (own.Chance(1.2 / size))
            {
                int second = own.Chance(0.6) ? i : (i + own.Whole(1, size - 1)) % size;
                control += Invariant($"*({own.Size(0.05, 0.4)}+{Control(own, second, activates: true)})");
            }

            string rate = Invariant($"{own.Size(0.3, 3)}*({own.Size(0.01, 0.2)}+{strength}*{control}-u{i})");

            // The leak keeps equilibria above this limit, and a fractional power has no proof at zero.
            return new(rate, dice.Size(0.1, 4), 0.001, 50);
        }

        return new([.. Enumerable.Range(0, size).Select(Gene)], dice.Chance(0.5) ? 0 : dice.Size(0.05, 0.5), dice.Size(5, 20));
    }
}
