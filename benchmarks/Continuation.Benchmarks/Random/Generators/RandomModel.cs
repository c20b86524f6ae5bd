using System.Text;
using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>A drawn model, with the box in which its equilibria matter and the typical size of each state.</summary>
internal sealed record RandomModel(string Kind, int Seed, Model Model, Bounds[] Box, double[] Sizes)
{
    // Each state, the parameter and time get a unit up to this many decades from the natural one.
    private const int Decades = 4;

    // This share of the models beyond the plane has one state that is faster than the rest, by up to this factor.
    private const double StiffShare = 0.25, MostStiffness = 1e9;

    // The other models also get their branches among negative states, which cost far more than they tell.
    private const double NonnegativeShare = 0.8;

    private static readonly (string Kind, Func<Dice, int, Sketch> Draw)[] Generators =
    [
        ("mass-action", ReactionNetworks.Draw),
        ("gene-circuit", (dice, size) => dice.Chance(0.3)
            ? DimerSwitches.Draw(dice, size)
            : GeneCircuits.Draw(dice, size, corners: false)),
        ("food-web", (dice, size) => FoodWebs.Draw(dice, size, corners: false)),
        ("conductance", Membranes.Draw),
        ("piecewise", (dice, size) => dice.Chance(0.5)
            ? GeneCircuits.Draw(dice, size, corners: true)
            : FoodWebs.Draw(dice, size, corners: true)),
    ];

    public static IReadOnlyList<string> Kinds { get; } = [.. Generators.Select(generator => generator.Kind)];

    public Bounds Range => Model.Vary[0];

    /// <summary>The kind and the seed fix the model. Without a kind, the seeds take the kinds in turn.</summary>
    public static RandomModel Draw(int seed, string? kind = null)
    {
        kind ??= Kinds[seed % Kinds.Count];
        var dice = new Dice(seed);

        // Small models are the likelier: they are quick, and their faults are easy to read.
        int size = Math.Min(dice.Whole(2, 5), dice.Whole(2, 6));
        var sketch = Generators.Single(generator => generator.Kind == kind).Draw(dice, size);
        if (size > 2 && dice.Chance(StiffShare))
            sketch = sketch.Stiffened(dice.Size(10, MostStiffness));
        double[] units = [.. sketch.States.Select(_ => dice.PowerOfTen(Decades))];
        return new(
            kind, seed, Model.Parse(TextOf(sketch, units, dice), $"{kind}-{seed}"),
            [.. sketch.States.Select((state, i) => new Bounds($"x{i}", state.Low * units[i], state.High * units[i]))],
            [.. sketch.States.Select((state, i) => state.Size * units[i])]);
    }

    public bool Holds(IReadOnlyList<double> state) =>
        Box.Zip(state, (box, x) => box.Low <= x && x <= box.High).All(holds => holds);

    private static string TextOf(Sketch sketch, double[] units, Dice dice)
    {
        double unit = dice.PowerOfTen(Decades), low = Dice.Rounded(sketch.Low * unit), high = Dice.Rounded(sketch.High * unit);
        var text = new StringBuilder();
        void Line(FormattableString line) => text.Append(Invariant(line)).Append('\n');

        Line($"#@ vary p={low}:{high}");
        if (sketch.States.All(state => state.Low >= 0) && dice.Chance(NonnegativeShare))
            Line($"#@ nonnegative");
        Line($"par p={Dice.Rounded(dice.Between(low, high))}, pace={dice.PowerOfTen(Decades)}");
        Line($"q=p/{unit}");
        foreach (var (i, stateUnit) in units.Index())
            Line($"u{i}=x{i}/{stateUnit}");
        foreach (var (i, state) in sketch.States.Index())
            Line($"x{i}'={units[i]}*pace*({state.Rate})");
        foreach (var (i, state) in sketch.States.Index())
            Line($"init x{i}={Dice.Rounded(state.Start * units[i])}");
        return text.ToString();
    }
}
