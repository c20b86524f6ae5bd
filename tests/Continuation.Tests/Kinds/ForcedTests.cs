using static System.FormattableString;

namespace Continuation.Tests;

public class ForcedTests
{
    private const string Adler = "par w=1, k=0.3\nth'=w-k*sin(th-t)";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // x′ = −ax + cos ωt has the response (a cos ωt + ω sin ωt)/(a² + ω²).
    [Fact]
    public void A_linear_response_is_exact_when_the_frequency_is_varied() => Property.Holds(4, draw =>
    {
        double a = draw.Magnitude(0.1, 3), w = draw.Between(0.6, 2.9);
        draw.Subject = Invariant($"#@ vary w=0.5:3\npar w=1\nx'=-{a}*x+cos(w*t)");
        var response = Assert.Single(Given.Diagram(draw.Subject, new() { At = [w] }).At);

        Near.Equal(Math.Tau / w, response.Period!.Value, 1e-13);
        Near.Equal(a / (a * a + w * w), response.State["x"], 1e-8);
        Near.Equal(1 / Math.Sqrt(a * a + w * w), response.Max["x"], 1e-7);
        Near.Equal(Math.Exp(-a * Math.Tau / w), Assert.Single(response.Multipliers).Real, 1e-8);
    });

    [Theory]
    [InlineData("cos(t)^2", Math.PI)]
    [InlineData("sin(2*t)+cos(3*t)", Math.Tau)]
    [InlineData("abs(sin(pi*t))", 1)]
    [InlineData("heav(0.01-mod(t,5))", 5)]
    [InlineData("t/3-flr(t/3)", 3)]
    public void The_least_period_is_read_from_the_equations(string forcing, double period) =>
        Near.Equal(
            period, Given.Diagram($"#@ vary a=1:2\npar a=1\nx'=-a*x+{forcing}").Branches[0].Samples[0].Period!.Value, 1e-13);

    [Theory]
    [InlineData("exp(-t)", null, "not periodic")]
    [InlineData("sin(t)+sin(sqrt(2)*t)", null, "no fixed ratio")]
    [InlineData("sin(t)", "5", "given period")]
    public void What_does_not_repeat_is_refused_with_the_ways_out(string forcing, string? period, string cause)
    {
        string message = Assert.Throws<ModelException>(
            () => Given.Diagram($"#@ vary a=1:2\npar a=1\nx'=-a*x+{forcing}", new() { Period = period })).Message;
        Assert.All([cause, "--freeze-time", "simulate", "sweep"], word => Assert.Contains(word, message));
    }

    // A population survives if its mean growth rate, r − 1/4, is positive.
    [Fact]
    public void A_square_wave_has_its_threshold_where_the_mean_growth_is_zero()
    {
        var point =
            Assert.Single(Given.Diagram("#@ vary r=0.1:1\npar r=1\nx'=r*x*(1-x)-x*heav(0.25-mod(t,1))\ninit x=0.5").Points);
        Assert.Equal(PointType.BPC, point.Type);
        Near.Equal(0.25, point.Parameters[0], 1e-10);
    }

    // With φ = θ − t, φ′ = w − 1 − k sin φ, which is at rest for |w − 1| < k and else slips for ever.
    [Fact]
    public void A_phase_locks_between_two_folds_and_is_on_a_torus_outside()
    {
        var diagram = Given.Diagram(Adler + "\n#@ vary w=0:2");
        Near.Equal([0.7, 1.3], [.. diagram.Points.Select(point => point.Parameters[0])], 1e-10);
        Assert.Equal(1, Assert.Single(diagram.RegimeAt(1).Attractors).Winding["th"]);
        Assert.All(diagram.Observations, seen => Assert.Equal(ObservationKind.Torus, seen.Kind));
    }

    [Theory]
    [InlineData(IntegrationMethod.Auto)]
    [InlineData(IntegrationMethod.Dop853)]
    [InlineData(IntegrationMethod.Rk4)]
    [InlineData(IntegrationMethod.Stiff)]
    public void A_sweep_samples_at_whole_periods(IntegrationMethod method)
    {
        SweepOptions options = new() { Vary = [new("w", 1, 3, 3)], Time = 100, Method = method };
        Assert.All(Sweep.Compute(Model.Parse("par w=1\nx'=-x+cos(w*t)"), options, Token).Cells, cell =>
        {
            double w = cell.Parameters[0];
            Assert.Equal((Outcome.Cycle, 1, Math.Tau / w), (cell.Outcome, cell.Loops, cell.Period!.Value));
            Near.Equal(1 / (1 + w * w), Assert.Single(cell.Peaks[0]), 1e-6);
        });
    }

    [Fact]
    public void A_sample_between_steps_has_the_order_of_the_step()
    {
        double Error(double step)
        {
            SweepOptions options =
                new() { Vary = [new("w", 1, 1.1, 40)], Time = 100, Method = IntegrationMethod.Rk4, Step = step };
            return Sweep.Compute(Model.Parse("par w=1\nx'=-x+cos(w*t)"), options, Token).Cells
                .Max(cell => Math.Abs(cell.Peaks[0][^1] - 1 / (1 + Math.Pow(cell.Parameters[0], 2))));
        }

        Convergence.HasOrder(4, 0.1, Error);
    }

    [Fact]
    public void A_stored_sweep_that_says_nothing_of_sampling_keeps_its_maxima()
    {
        var model = Model.Parse("par w=1\nx'=-x+cos(w*t)");
        SweepOptions options = new() { Vary = [new("w", 1, 3, 3)], Time = 100 };
        bool IsSampled(SweepOptions given) =>
            Sweeps.Storage.PartFormat.ReadPlan(Sweeps.Storage.PartFormat.Describe(new(model, given))).IsSampled;

        Assert.True(IsSampled(options));
        Assert.False(IsSampled(options with { KeepsMaxima = true }));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void The_first_two_tongues_agree_with_a_sweep()
    {
        var model = Model.Load(Repository.PathOf("examples", "forced-brusselator.ode"));
        var diagram = Diagram.Compute(model, null, Token);
        SweepOptions grid = new() { Vary = [new("w", 0.27, 0.98, 40), new("amp", 0.002, 0.038, 12)], Time = 20_000 };
        var cells = Sweep.Compute(model, grid, Token).Cells.Where(cell => cell.Outcome != Outcome.Unsettled).ToList();

        foreach (int periods in (int[])[1, 2])
        {
            var inside =
                cells.ToLookup(cell => diagram.Regions.Any(region => region.Cycles.Any(cycle => cycle.ForcingPeriods == periods)
                && region.Polygons.Any(polygon => Holds(polygon, cell.Parameters[0], cell.Parameters[1]))));
            Assert.True(inside[true].Count() > 50);
            Assert.DoesNotContain(inside[false], cell => cell.Loops == periods);

            // Where attractors coexist, the sweep may have reached the other.
            Assert.True(inside[true].Count(cell => cell.Loops == periods) > 0.95 * inside[true].Count());
        }
    }

    private static bool Holds(IReadOnlyList<PlanePoint> polygon, double x, double y) =>
        polygon.Zip([.. polygon.Skip(1), polygon[0]]).Count(side => side.First.X < x != side.Second.X < x
            && y < double.Lerp(side.First.Y, side.Second.Y, (x - side.First.X) / (side.Second.X - side.First.X))) % 2 == 1;
}
