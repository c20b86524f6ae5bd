namespace Continuation.Tests;

/// <summary>Piecewise models whose branches and cycles are known in closed form.</summary>
public class CornerTests
{
    [Fact]
    public void A_branch_turns_back_at_each_corner_and_stays_one()
    {
        // p = x below 1, then 2 − x up to 2, then 2x − 4.
        var diagram = Compute("x'=p-x+2*max(x-1,0)-3*max(x-2,0)", -1, 3, 0.5);
        Assert.Empty(diagram.Warnings);
        Assert.Single(diagram.Branches);
        Assert.All(diagram.Points, point => Assert.Equal((PointType.LP, "corner"), (point.Type, point.Kind)));
        Near.Equal([0, 1], [.. diagram.Points.Select(point => point.Parameters[0])], 0, 1e-12);
        Near.Equal([0.5, 1.5, 2.25], [.. diagram.At.Select(solution => solution.State[0]).Order()], 1e-12);
    }

    [Theory]
    [InlineData(1.001)]
    [InlineData(1.5)]
    [InlineData(50)]
    public void A_fold_at_a_corner_is_found_at_any_angle(double gain)
    {
        var diagram = Compute(FormattableString.Invariant($"x'=p-x+{gain}*max(x-1,0)\ny'=x-y"), 0, 2);
        var fold = Assert.Single(diagram.Points);
        Assert.Equal("corner", fold.Kind);
        Assert.InRange(Math.Abs(fold.Parameters[0] - 1), 0, fold.Error);
    }

    [Fact]
    public void A_corner_at_which_the_branch_goes_on_is_no_point()
    {
        var diagram = Compute("x'=p-x-9*max(x-1,0)", 0, 3, 2);
        Assert.Empty(diagram.Points);
        Assert.Empty(diagram.Warnings);
        Assert.Equal(1.1, Assert.Single(diagram.At).State[0], 1e-12);
    }

    [Fact]
    public void Stability_that_changes_at_a_corner_does_so_in_its_place_and_with_a_warning()
    {
        // The trace jumps from −1 to 1 where x = p passes 0.
        var diagram = Diagram.Compute(
            Model.Parse("par p=-1\nx'=-y-x+2*max(x,0)\ny'=x-p"),
            new() { Vary = [new("p", -1, 1)], Cycles = false },
            TestContext.Current.CancellationToken);
        Assert.Equal(0, Assert.Single(diagram.Regimes, regime => regime.Attractors.Count > 0).High, 1e-8);
        Assert.Contains("corner", Assert.Single(diagram.Warnings));
    }

    [Fact]
    public void A_relay_has_the_cycle_of_its_half_turn_map()
    {
        // Each half turn takes π/ω and maps the amplitude A to (A + p)q + p.
        double omega = Math.Sqrt(0.99), q = Math.Exp(-0.1 * Math.PI / omega);
        var cycle = TheCycle(Compute("x'=y\ny'=-x-0.2*y+p*sign(y)\ninit x=1", 0.1, 2, 1));
        Near.Equal(Math.Tau / omega, cycle.Period!.Value, 1e-10);
        Near.Equal(q * q, Assert.Single(cycle.Multipliers).Real, 1e-9);
        Near.Equal((1 + q) / (1 - q), cycle.Max["x"], 1e-6);
    }

    [Fact]
    public void A_ring_of_three_switches_has_the_golden_period()
    {
        // Each of the six stretches takes the logarithm of the golden ratio.
        var cycle =
            TheCycle(Compute("x'=heav(0.5-z)-p*x\ny'=heav(0.5-x)-y\nz'=heav(0.5-y)-z\ninit x=0.2,y=0.7,z=0.4", 0.6, 1.5, 1));
        Near.Equal(6 * Math.Log((1 + Math.Sqrt(5)) / 2), cycle.Period!.Value, 1e-10);
        Assert.True(cycle.Stable);
    }

    [Fact]
    public void A_fold_of_cycles_through_corners_is_where_averaging_puts_it()
    {
        // On a circle of radius r, the mean of |x| is 2r/π. The growth p + 2r/π − r² then folds at p = −1/π², to first order in
        // e.
        const string Growth = "1e-4*(p+abs(x)-x^2-y^2)";
        var diagram = Compute($"x'=x*{Growth}-y\ny'=y*{Growth}+x", -0.5, 0.5);
        var fold = Assert.Single(diagram.Points, point => point.Type == PointType.LPC);
        Assert.Equal(-1 / (Math.PI * Math.PI), fold.Parameters[0], 1e-7);
    }

    private static Solution TheCycle(Diagram diagram) =>
        Assert.Single(diagram.At, solution => solution.Kind == SolutionKind.Cycle);

    private static Diagram Compute(string equations, double low, double high, params double[] at) => Diagram.Compute(
        Model.Parse("par p=0.25\n" + equations), new() { Vary = [new("p", low, high)], At = at },
            TestContext.Current.CancellationToken);
}
