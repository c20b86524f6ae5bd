using Named = System.Collections.Generic.Dictionary<string, double?>;

namespace Continuation.Benchmarks;

/// <summary>The keys of a diagram's JSON that the score needs, read as any other program would.</summary>
internal sealed record PrintedDiagram(
    string[] Warnings, PrintedRegime[] Regimes, PrintedBranch[] Branches, PrintedObservation[]? Observations);

internal sealed record PrintedRegime(double Low, double High, PrintedAttractor[] Attractors, PrintedObservation[]? Observed);

internal sealed record PrintedAttractor(string Branch);

internal sealed record PrintedBranch(string Id, string Kind, PrintedSample[] Samples);

internal sealed record PrintedSample(Named Parameters, bool Stable, Named State, Named? Min, Named? Max, double? Period)
{
    public double Parameter => Parameters.Values.Single() ?? double.NaN;
}

internal sealed record PrintedObservation(
    string Kind, Named Parameters, Named? Min, Named? Max, double? Period, double? Low, double? High)
{
    public double Parameter => Parameters.Values.Single() ?? double.NaN;
}
