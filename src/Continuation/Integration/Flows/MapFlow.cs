using Continuation.Problems;

namespace Continuation.Integration.Flows;

/// <summary>The orbit of a map. Each step takes one unit of time.</summary>
/// <param name="map">Its next values.</param>
/// <param name="z">Its start.</param>
internal sealed class MapFlow(VectorField map, double[] z) : Flow
{
    private readonly double[] next = new double[map.Size];
    private double time;

    public override double Time => time;

    public override double[] Position { get; } = [.. z];

    public override double Proposal => 1;

    public override bool HasDenseOutput => false;

    public override bool Step(double end)
    {
        if (!map.Evaluate(Position, next))
            return false;

        next.CopyTo(Position, 0);
        time++;
        return true;
    }

    public override void Interpolate(double at, Span<double> state) =>
        throw new NotSupportedException("A map has no state between its steps.");
}
