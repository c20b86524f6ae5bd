namespace Continuation.Tests;

/// <summary>
/// Models from the literature, against closed forms and against integration, which shares no method with continuation.
/// </summary>
[Trait("Length", "Long")]
public class LiteratureTests
{
    private static readonly string Folder = Repository.PathOf("examples/literature");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder).Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    public static TheoryData<string, PointType, double[]> ClosedForms => new()
    {
        { "rosenzweig-macarthur", PointType.BP, [0.2 / (0.5 - 0.2)] },
        { "rosenzweig-macarthur", PointType.H, [1 + 2 * 0.2 / (0.5 - 0.2)] },
        { "allee-predator", PointType.H, [(1 + 0.2) / 2] },
        { "may-leonard", PointType.H, [2 - 0.6] },
        { "coupled-brusselators", PointType.H, [1 + 4, 1 + 4 + 2 * (0.02 + 0.2)] },
        { "selkov", PointType.H, [Math.Sqrt((0.84 - 0.6) / 2), Math.Sqrt((0.84 + 0.6) / 2)] },
        { "gray-scott", PointType.LP, [(0.6 - Math.Sqrt(0.2)) / 8, (0.6 + Math.Sqrt(0.2)) / 8] },
        { "hiv", PointType.BP, [(3e-3 + 0.02) * (2.4 + 2.4e-2) / (3e-3 * 2.4e-2)] },
        { "seir-measles", PointType.BP, [(45.6 + 0.02) * (73 + 0.02) / 45.6] },
        { "sirs-nonlinear", PointType.LP, [4 * (1 + 1 / 0.05)] },
        { "fitzhugh-nagumo", PointType.H, [NagumoHopf(0.08, -1), NagumoHopf(0.08, 1)] },
        { "fitzhugh-nagumo-stiff", PointType.H, [NagumoHopf(1e-4, -1), NagumoHopf(1e-4, 1)] },
    };

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void Points_are_where_the_closed_forms_put_them(string name, PointType type, double[] expected)
    {
        var found = Compute(name, new() { Cycles = false }).Points.Where(point => point.Type == type).ToList();
        Assert.Equal(expected.Length, found.Count);
        Assert.All(expected.Zip(found), pair => Assert.Equal(1, pair.Second.Parameters[0] / pair.First, 1e-12));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_branch_is_complete_and_its_stable_samples_persist(string name)
    {
        var diagram = Compute(name);
        string[] expected = name switch
        {
            // Both species die out at the origin, where the equations are undefined.
            "ratio-dependent" => ["Nothing settled", "undefined"],
            "may-leonard" => ["Nothing settled"],
            _ => [],
        };

        // Chaos has windows without end, and the unstable sides of the narrowest may be left.
        bool chaotic = diagram.Observations.Any(seen => seen.Kind == ObservationKind.Chaos);
        bool IsAllowed(string warning) => chaotic && warning.EndsWith("--thorough follows them.", StringComparison.Ordinal);
        string[] warnings = [.. diagram.Warnings.Where(warning => !IsAllowed(warning))];
        Assert.True(warnings.Length == expected.Length, string.Join('\n', warnings));
        Assert.All(expected.Zip(warnings), pair => Assert.Contains(pair.First, pair.Second));
        Regimes.AssertTile(diagram);
        foreach (var sample in diagram.Regimes.Where(regime => regime.High - regime.Low > 1e-3 * regime.High)
            .SelectMany(regime => regime.Attractors))
        {
            var set = sample.State.Concat(sample.Parameters).ToDictionary();
            double time = sample.Period ?? 3 / -sample.Eigenvalues[0].Real;
            var final = Simulation.Compute(diagram.Model, new() { Set = set, Time = time, Tolerance = 1e-11 },
                TestContext.Current.CancellationToken).Trajectories[0].Final!;
            double floor = 1e-9 * sample.Max.Values.Max(Math.Abs);
            Assert.All(final, state => Assert.Equal(
                sample.State[state.Key], state.Value,
                1e-4 * Math.Max(Math.Abs(sample.Max[state.Key]), Math.Abs(sample.Min[state.Key])) + floor));
        }
    }

    [Theory]
    [InlineData("fitzhugh-nagumo")]
    [InlineData("fitzhugh-nagumo-stiff")]
    public void A_canard_has_its_one_fold_on_each_side_of_the_symmetry(string name)
    {
        // (v, w, I) → (−v, 2a/b − w, 2a/b − I) maps the model to itself, and both Hopf points are subcritical.
        var diagram = Compute(name);
        Assert.Equal([PointType.LPC, PointType.H, PointType.H, PointType.LPC], diagram.Points.Select(point => point.Type));
        Assert.Equal(2 * 0.7 / 0.8, diagram.Points[0].Parameters[0] + diagram.Points[3].Parameters[0], 1e-8);
        Assert.Single(diagram.Branches, branch => branch.Kind == SolutionKind.Cycle);
    }

    [Theory]
    [InlineData("oregonator")]
    [InlineData("oregonator-tyson")]
    public void A_stiff_canard_folds_once_for_each_subcritical_Hopf_point(string name)
    {
        var points = Compute(name).Points;
        Assert.All(points, point => Assert.Contains(point.Type, new[] { PointType.H, PointType.LPC }));
        Assert.Equal(points.Count(point => point.Criticality == "sub"), points.Count(point => point.Type == PointType.LPC));
    }

    [Theory]
    [InlineData("allee-predator", "heteroclinic")]
    [InlineData("gray-scott", "saddle")]
    [InlineData("wang-buzsaki", "snic")]
    public void An_unbounded_period_has_its_kind(string name, string kind) =>
        Assert.Equal(kind, Assert.Single(Compute(name).Points, point => point.Type == PointType.HOM).Kind);

    // The trace 1 − v² − εb vanishes.
    private static double NagumoHopf(double epsilon, double side)
    {
        double v = side * Math.Sqrt(1 - epsilon * 0.8);
        return (v + 0.7) / 0.8 - v + v * v * v / 3;
    }

    private static Diagram Compute(string name, DiagramOptions? options = null) =>
        Diagram.Compute(Model.Load(Path.Combine(Folder, name + ".ode")), options, TestContext.Current.CancellationToken);
}
