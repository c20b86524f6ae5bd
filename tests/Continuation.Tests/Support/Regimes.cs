namespace Continuation.Tests;

internal static class Regimes
{
    /// <summary>The one regime that has this value inside it.</summary>
    public static Regime RegimeAt(this Diagram diagram, double p) =>
        Assert.Single(diagram.Regimes, regime => regime.Low < p && p < regime.High);

    /// <summary>The regimes must fill the range without gaps, and none may be blank or a sliver.</summary>
    public static void AssertTile(Diagram diagram)
    {
        var (_, low, high) = diagram.Options.Vary.Single();
        double[] lows = [.. diagram.Regimes.Select(regime => regime.Low), high];
        Assert.Equal([low, .. diagram.Regimes.Select(regime => regime.High)], lows);
        foreach (var regime in diagram.Regimes)
        {
            string name = $"The regime from {regime.Low} to {regime.High}";
            Assert.True(regime.Attractors.Count + regime.Observed.Count > 0, $"{name} is blank.");
            Assert.True(regime.High - regime.Low > 1e-7 * Math.Abs(regime.High), $"{name} is a sliver.");
        }
    }
}
