namespace Continuation.Tests;

public class PlantedPointTests
{
    private const int Cases = 15, MostStates = 10;

    private static readonly DiagramOptions NoCycles = new() { Cycles = false };

    [Fact]
    public void A_fold_is_recovered() => Property.Holds(Cases, draw =>
    {
        double drift = draw.Signed(0.3, 3), a = draw.Signed(0.3, 3);
        var system = new PlantedSystem(draw, 1, MostStates, (y, mu) => [drift * mu + a * y[0] * y[0]]);
        var point = OnlyPoint(system, PointType.LP);
        Coefficient(point, "a", a / Stretch(system));
        Near.Equal([.. system.Basis.Column(0) / Stretch(system)], point.Direction.Values, 0, 1e-8);
    });

    [Fact]
    public void A_transcritical_point_is_recovered() => Property.Holds(Cases, draw =>
    {
        double slope = draw.Signed(0.3, 3), a = draw.Signed(0.3, 3);
        var system = new PlantedSystem(draw, 1, MostStates, (y, mu) => [(slope * mu + a * y[0]) * y[0]]);
        var point = OnlyPoint(system, PointType.BP);
        Assert.Equal(("transcritical", 2), (point.Kind, point.Branches.Count));
        Coefficient(point, "slope", slope);
        Coefficient(point, "a", a / Stretch(system));
    });

    [Fact]
    public void A_pitchfork_is_recovered() => Property.Holds(Cases, draw =>
    {
        double slope = draw.Signed(0.3, 3), c = draw.Signed(0.3, 3);
        var system = new PlantedSystem(draw, 1, MostStates, (y, mu) => [(slope * mu + c * y[0] * y[0]) * y[0]]);
        var point = OnlyPoint(system, PointType.BP);
        Assert.Equal(("pitchfork", c < 0 ? "super" : "sub", 2), (point.Kind, point.Criticality, point.Branches.Count));
        Coefficient(point, "slope", slope);
        Coefficient(point, "c", c / Math.Pow(Stretch(system), 2));
    });

    [Fact]
    public void A_Hopf_point_is_recovered() => Property.Holds(Cases, draw =>
    {
        double slope = draw.Signed(0.3, 3), omega = draw.Magnitude(0.3, 3);
        double cubic = draw.Signed(0.3, 3), twist = draw.Between(0, 1);
        var system = new PlantedSystem(draw, 2, MostStates, (y, mu) =>
        {
            var square = y[0] * y[0] + y[1] * y[1];
            return PlantedSystem.Spiral(y, slope * mu + cubic * square, omega + twist * square);
        });
        var point = OnlyPoint(system, PointType.H);
        Assert.Equal((cubic < 0 ? "super" : "sub", true), (point.Criticality, point.Liu?.Holds));
        Coefficient(point, "omega", omega);
        Coefficient(point, "slope", slope);

        // q = (M₀ − iM₁)/N with N² = |M₀|² + |M₁|², so the coordinate along q is (y₀ + iy₁)·N/2.
        double norm = double.Hypot(system.Basis.Column(0).L2Norm(), system.Basis.Column(1).L2Norm());
        Coefficient(point, "l1", 4 * cubic / (norm * norm));
    });

    private static SpecialPoint OnlyPoint(PlantedSystem system, PointType type)
    {
        var point = system.DiagramWith([type], NoCycles).Points[0];
        Near.Equal(system.Origin, point.Parameters["p"], 0, 1e-11, "the parameter");
        Near.Equal(system.Centre, point.State.Values, 0, 1e-9);
        return point;
    }

    private static void Coefficient(SpecialPoint point, string name, double expected) =>
        Near.Equal(expected, point.Coefficients[name], 1e-8, what: name);

    /// <summary>u/y₀, where u is measured along the unit vector whose largest entry is positive.</summary>
    private static double Stretch(PlantedSystem system) =>
        Math.CopySign(system.Basis.Column(0).L2Norm(), system.Basis.Column(0).MaxBy(Math.Abs));
}
