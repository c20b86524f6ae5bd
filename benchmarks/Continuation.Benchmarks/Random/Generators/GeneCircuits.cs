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
        string Control(int gene, bool activates)
        {
            double threshold = dice.Size(0.5, 2), steepness = dice.Whole(2, 6) + (dice.Chance(0.1) ? 0.5 : 0);
            string power = Invariant($"(u{gene}/{threshold})^{steepness}");
            if (corners)
                return Invariant($"max(0,min(1,0.5{(activates ? '+' : '-')}{steepness / 4}*(u{gene}/{threshold}-1)))");
            return activates ? $"{power}/(1+{power})" : $"1/(1+{power})";
        }

        SketchedState Gene(int i)
        {
            string strength = i == 0 ? "q" : Invariant($"{dice.Size(2, 8)}");
            string control = Control((i + size - 1) % size, activates: dice.Chance(0.35));
            if (dice.Chance(1.2 / size))
                control += Invariant($"*({dice.Size(0.05, 0.4)}+{Control(dice.Chance(0.6) ? i : dice.Whole(0, size - 1), true)})");
            string rate = Invariant($"{dice.Size(0.3, 3)}*({dice.Size(0.01, 0.2)}+{strength}*{control}-u{i})");

            // The leak keeps equilibria above this limit, and a fractional power has no proof at zero.
            return new(rate, dice.Size(0.1, 4), 0.001, 50);
        }

        return new([.. Enumerable.Range(0, size).Select(Gene)], dice.Chance(0.5) ? 0 : dice.Size(0.05, 0.5), dice.Size(5, 20));
    }
}
