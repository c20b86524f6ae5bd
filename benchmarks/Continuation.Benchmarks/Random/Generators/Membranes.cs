using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>
/// A voltage with an instant inward current, a delayed outward one, and weaker currents with a gate each. The parameter is the
/// applied current.
/// </summary>
internal static class Membranes
{
    public static Sketch Draw(Dice dice, int size)
    {
        string Opening(double half, double width) => Invariant($"1/(1+exp(-(u0+{half})/{width}))");
        SketchedState Gate(int i, double half, double width, double time)
        {
            string speed = dice.Chance(0.5) ? Invariant($"*cosh((u0+{half})/{dice.Size(20, 40)})") : "";
            return new(Invariant($"({Opening(half, width)}-u{i}){speed}/{time}"), dice.Size(0.01, 0.5), -0.1, 1.1);
        }

        string currents = Invariant($"q-{dice.Size(5, 9)}*(u0+{dice.Size(75, 82)})")
            + Invariant($"-{dice.Size(15, 24)}*(u0-60)*{Opening(dice.Size(18, 23), dice.Size(12, 16))}")
            + Invariant($"-{dice.Size(8, 14)}*u1*(u0+90)");
        List<SketchedState> gates = [Gate(1, dice.Size(22, 48), dice.Size(4, 8), dice.Size(0.15, 2))];
        for (int i = 2; i < size; i++)
        {
            string drive = dice.Chance(0.7) ? "(u0+90)" : "(u0-50)";
            currents += Invariant($"-{dice.Size(0.2, 3)}*u{i}^{dice.Whole(1, 3)}*{drive}");
            double width = dice.Chance(0.25) ? dice.Size(0.05, 2) : dice.Size(4, 12);
            gates.Add(Gate(i, dice.Size(15, 55), width, dice.Size(0.3, 10)));
        }

        return new([new(currents, -dice.Size(40, 75), -150, 80, Size: 50), .. gates], -dice.Size(10, 100), dice.Size(100, 600));
    }
}
