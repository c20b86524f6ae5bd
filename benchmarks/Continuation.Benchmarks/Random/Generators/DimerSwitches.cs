using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>
/// A gene that its own dimer turns on, with binding decades faster than decay and states decades apart. Further states delay
/// the protein. The parameter is the leak or the promoter's strength.
/// </summary>
internal static class DimerSwitches
{
    public static Sketch Draw(Dice dice, int size)
    {
        bool variesLeak = dice.Chance(0.5);
        double strength = dice.Size(3, 300), leak = dice.Size(1e-4, 0.1);
        double release = dice.Size(10, 1e6), bound = dice.Size(0.01, 100);
        string made = variesLeak ? Invariant($"q+{strength}") : Invariant($"{leak}+q");
        made += Invariant($"*u1/({bound}+u1)");
        string binding = Invariant($"{release}*({bound}*u0^2-u1)");

        List<SketchedState> delays = [];
        for (int i = 2; i < size; i++)
        {
            delays.Add(new(Invariant($"{dice.Size(0.3, 100)}*({made}-u{i})"), 0, 0, 1e3));
            made = $"u{i}";
        }

        SketchedState monomer = new($"{made}-u0-2*{binding}", dice.Size(1e-3, 0.1), 0, 1e3, Size: 0.1);
        SketchedState dimer = new(binding, dice.Size(1e-6, 1e-3), 0, 1e6 * bound, Size: 0.01 * bound);
        return new([monomer, dimer, .. delays], 0, variesLeak ? dice.Size(0.01, 1) : strength);
    }
}
