namespace Continuation.Benchmarks;

/// <summary>One random model's diagram, held against every oracle.</summary>
internal sealed class Trial
{
    // The values of the parameter at which equilibria are listed and the model is simulated.
    private const int Values = 4;

    // Values keep this share of the range from where behaviour changes: transients are slow there, and observed ends are rough.
    private const double Clearance = 0.01;

    // Draws of a value, before its part of the range counts as crowded.
    private const int MostDraws = 10;

    private Trial(RandomModel drawn) => Drawn = drawn;

    public RandomModel Drawn { get; }

    public List<Difference> Differences { get; } = [];

    public IEnumerable<Difference> Silent => Differences.Where(difference => !difference.Warned);

    /// <summary>The special points of the diagram.</summary>
    public int Points { get; private set; }

    /// <summary>The comparisons that could be made: with complete lists,</summary>
    public int Lists { get; private set; }

    /// <summary>with simulations that settled,</summary>
    public int Simulations { get; private set; }

    /// <summary>and with the enclosures of points.</summary>
    public int Enclosures { get; private set; }

    public static Trial Of(RandomModel drawn)
    {
        var trial = new Trial(drawn);
        try
        {
            trial.Run();
        }
        catch (Exception crash) when (crash is not OutOfMemoryException)
        {
            // One model must not end a long run.
            trial.Differences.Add(new(Cause.Crash, double.NaN, SolutionKind.Equilibrium, Stable: false, crash.ToString()));
        }

        return trial;
    }

    private void Run()
    {
        var dice = new Dice(~Drawn.Seed);
        var diagram = Diagram.Compute(Drawn.Model, new() { Certify = true, Threads = 1 });
        var other = Diagram.Compute(Drawn.Model, OtherRange.Choose(diagram, dice));
        Points = diagram.Points.Count;
        Differences.AddRange([.. OtherRange.Compare(Drawn, diagram, other), .. OtherRange.Compare(Drawn, other, diagram)]);
        foreach (var each in new[] { diagram, other })
        {
            foreach (var point in each.Points)
                Enclosures += Record(StatedErrors.Compare(each, point));
        }

        var simulation = new PlainSimulation(Drawn, diagram);
        foreach (var (index, p) in ClearValues(diagram, dice).Index())
        {
            // What defeats one proof mostly defeats the next, and failure is slow.
            if (Lists == index)
                Lists += Record(ProvedList.Compare(Drawn, diagram, p));
            Simulations += Record(simulation.Compare(p));
        }
    }

    /// <summary>Keeps an oracle's differences, and returns the number of comparisons that it made.</summary>
    private int Record(List<Difference>? differences)
    {
        Differences.AddRange(differences ?? []);
        return differences is null ? 0 : 1;
    }

    /// <summary>A value from each equal part of the range.</summary>
    private IEnumerable<double> ClearValues(Diagram diagram, Dice dice)
    {
        double low = Drawn.Range.Low, width = Drawn.Range.High - low;
        double[] changes =
            [.. diagram.Points.Select(point => point.Parameters[0]), .. diagram.Regimes.Select(regime => regime.Low)];
        return Enumerable.Range(0, Values).SelectMany(part => Enumerable.Range(0, MostDraws)
            .Select(_ => Dice.Rounded(low + width * dice.Between(part, part + 1) / Values))
            .Where(p => changes.All(change => Math.Abs(p - change) > Clearance * width))
            .Take(1));
    }
}
