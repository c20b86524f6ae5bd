using Continuation.Benchmarks;

namespace Continuation.Tests;

/// <summary>A short run of the random models, and the proof that each oracle notices a diagram that is wrong.</summary>
[Trait("Length", "Long")]
public class RandomModelTests
{
    // Equilibria at x = ±√p, of which the positive one is stable.
    private const string Fold = "par p=1, delta=0\nx'=p-delta-x^2\ny'=x-y\ninit x=1, y=1";

    // A stable cycle of radius √p.
    private const string Hopf = "par p=1\nx'=(p-x^2-y^2)*x-y\ny'=(p-x^2-y^2)*y+x\ninit x=0.5, y=0.5";

    public static TheoryData<int> Seeds =>
    [
        .. Enumerable.Range(100, 12),
        325, // Rounding moves a fold of cycles.
        498, // A huge multiplier changes its sign at a fold, but it is the next one that passes −1.
        1114, // A cycle has a small basin.
        1381, // Closed branches crowd into 2% of the range.
        2290, // A multiplier passes −1 and comes back within a step.
        2888, // A Hopf point, a fold and a neutral saddle share a step.
        3843, // A branch leaves the range, and comes back behind a steep gate.
    ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARandomModelHasNoSilentDifference(int seed) => Assert.Empty(Trial.Of(RandomModel.Draw(seed)).Silent);

    [Fact]
    public void TheProvedListNoticesMissingAndFalseEquilibria()
    {
        var drawn = Written(Fold);
        Assert.Equal([], Causes(ProvedList.Compare(drawn, DiagramOf(drawn), 0.3)));
        Assert.Equal(
            [Cause.MissedEquilibrium, Cause.MissedEquilibrium], Causes(ProvedList.Compare(drawn, Shifted(drawn, 0.5), 0.3)));
        Assert.Equal(
            [Cause.FalseEquilibrium, Cause.FalseEquilibrium], Causes(ProvedList.Compare(drawn, Shifted(drawn, -0.5), -0.3)));
    }

    [Fact]
    public void SimulationNoticesAMissingCycle()
    {
        var drawn = Written(Hopf);
        Assert.Equal([], Causes(new PlainSimulation(drawn, DiagramOf(drawn)).Compare(0.3)));
        var bare = DiagramOf(drawn, new() { Cycles = false });
        Assert.Equal([Cause.MissedAttractor], Causes(new PlainSimulation(drawn, bare).Compare(0.3)));
    }

    [Fact]
    public void AnotherRangeNoticesAPointThatMovesOrVanishes()
    {
        var drawn = Written(Fold);
        var narrow = DiagramOf(drawn, new() { Vary = [new("p", -0.1, 0.1)] });
        Assert.Equal([], Causes(OtherRange.Compare(drawn, narrow, DiagramOf(drawn))));
        Assert.Equal([Cause.MovedPoint], Causes(OtherRange.Compare(drawn, narrow, Shifted(drawn, 1e-8))));
        Assert.Equal([Cause.MissedPoint], Causes(OtherRange.Compare(drawn, narrow, Shifted(drawn, 0.5))));
    }

    [Fact]
    public void AnEnclosureNoticesAnErrorThatIsTooSmall()
    {
        var drawn = Written(Fold);
        var diagram = DiagramOf(drawn, new() { Certify = true });
        Assert.Equal([], Causes(StatedErrors.Compare(diagram, diagram.Points.Single())));
        var moved = Shifted(drawn, 1e-8).Points.Single();
        moved.Proof = diagram.Points.Single().Proof;
        Assert.Equal([Cause.UnderstatedError], Causes(StatedErrors.Compare(diagram, moved)));
    }

    private static RandomModel Written(string text) =>
        new("written", 0, Model.Parse($"#@ vary p=-1:1\n{text}"), [new("x", -3, 3), new("y", -3, 3)], [1, 1]);

    private static Diagram DiagramOf(RandomModel drawn, DiagramOptions? options = null) =>
        Diagram.Compute(drawn.Model, options, TestContext.Current.CancellationToken);

    private static Diagram Shifted(RandomModel drawn, double delta) =>
        DiagramOf(drawn, new() { Set = new Dictionary<string, double> { ["delta"] = delta } });

    private static Cause[] Causes(IEnumerable<Difference>? differences)
    {
        Assert.NotNull(differences);
        return [.. differences.Where(difference => !difference.Warned).Select(difference => difference.Cause)];
    }
}
