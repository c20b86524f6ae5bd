using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>A logistic resource, and consumers that each eat one or two species below them. The parameter enriches it.</summary>
internal static class FoodWebs
{
    /// <summary>With corners, feeding saturates abruptly, as in Holling's type I.</summary>
    public static Sketch Draw(Dice dice, int size, bool corners)
    {
        // Each rate is per head.
        string[] growth = new string[size];
        growth[0] = dice.Chance(0.2) ? Invariant($"(1-u0/q)*(u0-{dice.Size(0.02, 0.15)})/(u0+0.2)") : "1-u0/q";
        for (int i = 1; i < size; i++)
        {
            int[] diet = [.. new[] { dice.Whole(Math.Max(0, i - 2), i - 1), dice.Whole(0, i - 1) }.Distinct()];
            double pace = dice.Size(0.2, 1.5);
            growth[i] = Invariant($"-{Dice.Rounded(pace * dice.Between(0.1, 0.5), digits: 3)}");
            if (dice.Chance(0.8))
                growth[i] += Invariant($"-{dice.Size(0.01, 0.2)}*u{i}");
            foreach (int prey in diet)
            {
                double half = dice.Size(0.2, 1.5);
                string attack = corners ? Invariant($"{pace}/max({half},u{prey})") : Invariant($"{pace}/({half}+u{prey})");
                growth[prey] += $"-u{i}*{attack}";
                growth[i] += Invariant($"+{dice.Size(0.4, 1)}*u{prey}*{attack}");
            }
        }

        return new(
            [.. growth.Select((rate, i) => new SketchedState($"u{i}*({rate})", dice.Size(0.2, 1), 0, 30))],
            dice.Size(0.05, 0.3), dice.Size(1.5, 4));
    }
}
