namespace Continuation.Tests;

/// <summary>Neurons, bursters and the like, whose unstable branches may be left, or stall deep in a spiral.</summary>
[Trait("Length", "Long")]
public class PublishedTests
{
    public static TheoryData<string> Cases => [.. ReferenceCase.Names.Except(ReferenceCase.CompleteNames)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_diagram_has_the_known_points_and_attractors(string name)
    {
        var known = ReferenceCase.Load(name);
        var options = known.DiagramOptions();
        var diagram = Diagram.Compute(Model.Load(known.Model), options with { At = [] }, TestContext.Current.CancellationToken);
        List<string> faults = [.. new ReferenceCheck(known, diagram, new()).FaultsOverRange, .. FigureFaults.Of(diagram)];

        // A second run takes seconds, so it is kept for the cases that count their solutions.
        if (known.CycleCounts.Length + known.Equilibria.Length > 0)
            faults.AddRange(ReferenceCheck.Of(known, options).FaultsAtValues);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Regimes.AssertTile(diagram);
    }
}
