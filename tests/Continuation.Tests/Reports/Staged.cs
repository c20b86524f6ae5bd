namespace Continuation.Tests;

/// <summary>A diagram that is written down, not computed, so that it has one of everything that a report must show.</summary>
internal static class Staged
{
    private static readonly string[] P = ["p"], X = ["x"];

    /// <summary>
    /// Over p from 0 to 10: a reachable equilibrium x = 1 up to p = 2; two close folds on an unreachable one near x = −100; a
    /// cycle with three spikes up to p = 3; and beyond that what simulation saw, which reaches from x = 0 to x = p.
    /// </summary>
    public static Diagram Diagram { get; } = Build();

    public static Solution Sample(string branch, double p, double x, bool stable = true, string? point = null)
    {
        bool cycle = branch.StartsWith("cy", StringComparison.Ordinal);
        return new()
        {
            Kind = cycle ? SolutionKind.Cycle : SolutionKind.Equilibrium,
            Branch = branch,
            Point = point,
            Parameters = new(P, [p]),
            State = new(X, [x]),
            Stable = stable,
            Reachable = x >= 0,
            Period = cycle ? 20 : null,
            Spikes = cycle ? 3 : null,
        };
    }

    public static Branch Branch(params Solution[] samples) =>
        new() { Id = samples[0].Branch, Kind = samples[0].Kind, From = "search", Samples = samples };

    public static SpecialPoint Point(PointType type, Solution at) =>
        new() { Id = at.Point!, Type = type, Branches = [at.Branch], Solution = at };

    private static Diagram Build()
    {
        Solution rest = Sample("eq1", 0, 1), burst = Sample("cy1", 2, 2), negative = Sample("eq2", 0, -100);
        Solution[] folds = [Sample("eq2", 1, -101, false, "LP1"), Sample("eq2", 1.01, -102, false, "LP2")];
        var doubling = Sample("cy1", 3, 2, false, "PD1");
        Observation[] seen =
        [
            Seen(ObservationKind.Chaos, 3.5), Seen(ObservationKind.Chaos, 4.5), Seen(ObservationKind.Cycle, 5.5),
            Seen(ObservationKind.Chaos, 6.5), Seen(ObservationKind.Torus, 7.5), Seen(ObservationKind.Unsettled, 8.5),
            Seen(ObservationKind.Unbounded, 9.5),
        ];
        return new(Model.Parse("par p=0\nx'=x*(1-x)"), new() { Vary = [new("p", 0, 10)], Thorough = true })
        {
            Branches = [Branch(rest, Sample("eq1", 2, 1)), Branch([negative, .. folds]), Branch(burst, doubling)],
            Points = [Point(PointType.LP, folds[0]), Point(PointType.LP, folds[1]), Point(PointType.PD, doubling)],
            Observations = seen,
            Regimes =
            [
                new(0, 1, [rest, negative]), new(1, 2, [rest]), new(2, 3, [burst]), new(3, 5, []) { Observed = [seen[0]] },
                .. seen[2..].Select(each => new Regime(each.Low, each.High, []) { Observed = [each] }),
            ],
        };
    }

    private static Observation Seen(ObservationKind kind, double p) => new()
    {
        Kind = kind,
        Parameters = new(P, [p]),
        Low = p - 0.5,
        High = p + 0.5,
        Min = new(X, [0]),
        Max = new(X, [kind is ObservationKind.Unbounded or ObservationKind.Unsettled ? 1e9 : p]),
        Period = kind == ObservationKind.Cycle ? 40 : null,
        Spikes = kind == ObservationKind.Cycle ? 5 : null,
        Exponent = kind == ObservationKind.Chaos ? 0.0712 : null,
    };
}
