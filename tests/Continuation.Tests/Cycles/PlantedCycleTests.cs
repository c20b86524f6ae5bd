using System.Numerics;
using static Continuation.Tests.PlantedSystem;

namespace Continuation.Tests;

/// <summary>Circles of radius r in the plane of z = y₀ + iy₁, born at μ = 0, with w = y₂ or y₂ + iy₃ across them.</summary>
public class PlantedCycleTests
{
    private const int Cases = 5, MostStates = 5;

    [Fact]
    public void A_cycle_has_its_period_and_multipliers() => Property.Holds(Cases, draw =>
    {
        double omega = draw.Magnitude(1, 3), twist = draw.Between(0, 1), square = draw.Between(0.1, 0.9);
        var system = new PlantedSystem(draw, 2, MostStates, (y, mu) => Spiral(y, mu - Square(y), omega + twist * Square(y)));
        var diagram = system.DiagramWith([PointType.H], new() { At = [system.Origin + square] });
        var cycle = Assert.Single(diagram.At, solution => solution.Kind == SolutionKind.Cycle);

        double period = 2 * Math.PI / (omega + twist * square);
        var multipliers = system.Stable.Append(-2 * square).Select(rate => Complex.Exp(rate * period));
        Near.Equal(period, cycle.Period!.Value, 1e-8, what: "the period");
        Assert.True(cycle.Stable);
        Assert.True(Near.SameSet(multipliers, cycle.Multipliers, 1e-4), string.Join(' ', cycle.Multipliers));
    });

    [Fact]
    public void The_fold_of_cycles_in_Bautins_normal_form_is_recovered() => Property.Holds(Cases, draw =>
    {
        // r′ = r(μ + 2br² − r⁴) folds at μ = −b², where r² = b.
        double omega = draw.Magnitude(1, 3), twist = draw.Between(0, 1), b = draw.Between(0.2, 0.9);
        var system = new PlantedSystem(draw, 2, MostStates, (y, mu) =>
            Spiral(y, mu + (2 * b - Square(y)) * Square(y), omega + twist * Square(y)));
        Located(system.DiagramWith([PointType.LPC, PointType.H]).Points[0], system.Origin - b * b, omega + twist * b);
    });

    [Fact]
    public void A_torus_point_is_recovered() => Property.Holds(Cases, draw =>
    {
        // w grows at the rate r² − k, and turns by the angle in one period.
        double omega = draw.Magnitude(1, 3), k = draw.Between(0.2, 0.8), angle = draw.Between(0.3, 2.8);
        var system = new PlantedSystem(draw, 4, MostStates, (y, mu) =>
            [.. Circle(y, mu, omega), .. Spiral(y[2..], Square(y) - k - Square(y[2..]), omega * angle / (2 * Math.PI))]);
        var point = system.DiagramWith([PointType.H, PointType.NS]).Points[1];
        Located(point, system.Origin + k, omega);
        Near.Equal(angle, point.Coefficients["angle"], 1e-6, what: "the angle");
    });

    [Fact]
    public void A_period_doubling_is_recovered_with_its_doubled_cycles() => Property.Holds(Cases, draw =>
    {
        // w′ = (−k − |w|² + iω/2)w + z·w̄. In the frame that turns half as fast as z, the rates are ±r − k.
        double omega = draw.Magnitude(1, 3), k = draw.Between(0.4, 0.9);
        var system = new PlantedSystem(draw, 4, MostStates, (y, mu) =>
        {
            var own = Spiral(y[2..], -k - Square(y[2..]), omega / 2);
            return [.. Circle(y, mu, omega), own[0] + y[0] * y[2] + y[1] * y[3], own[1] + y[1] * y[2] - y[0] * y[3]];
        });
        var diagram = system.DiagramWith([PointType.H, PointType.PD], new() { At = [system.Origin + 0.95] });
        Located(diagram.Points[1], system.Origin + k * k, omega);
        Near.Equal([4 * Math.PI / omega], StablePeriods(diagram), 1e-8);
    });

    [Fact]
    public void A_branch_point_of_cycles_is_recovered_with_both_its_sides() => Property.Holds(Cases, draw =>
    {
        double omega = draw.Magnitude(1, 3), k = draw.Between(0.2, 0.8);
        var system = new PlantedSystem(draw, 3, MostStates, (y, mu) =>
            [.. Circle(y, mu, omega), (Square(y) - k - y[2] * y[2]) * y[2]]);
        var diagram = system.DiagramWith([PointType.H, PointType.BPC], new() { At = [system.Origin + 0.95] });
        Located(diagram.Points[1], system.Origin + k, omega);
        Near.Equal([2 * Math.PI / omega, 2 * Math.PI / omega], StablePeriods(diagram), 1e-8);
    });

    private static Expression Square(Expression[] y) => y[0] * y[0] + y[1] * y[1];

    /// <summary>r² = μ.</summary>
    private static Expression[] Circle(Expression[] y, Expression mu, double omega) => Spiral(y, mu - Square(y), omega);

    private static double[] StablePeriods(Diagram diagram) =>
        [.. diagram.At.Where(solution => solution.Stable).Select(solution => solution.Period ?? 0)];

    private static void Located(SpecialPoint point, double parameter, double frequency)
    {
        Near.Equal(parameter, point.Parameters["p"], 0, 1e-7, "the parameter");
        Near.Equal(2 * Math.PI / frequency, point.Solution.Period!.Value, 1e-6, what: "the period");
    }
}
