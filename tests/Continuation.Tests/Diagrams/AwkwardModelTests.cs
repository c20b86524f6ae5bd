namespace Continuation.Tests;

/// <summary>One small model for each way in which a diagram can go wrong.</summary>
public class AwkwardModelTests
{
    private const string Circle = "g=1-x^2-y^2\nx'=g*x-y\ny'=x+g*y\ninit x=1\n";

    [Theory]
    [InlineData("x'=-(x+3)*((x-1)^2+(p-0.6137)^2-1e-8)", 1e-4)]
    [InlineData("x'=-(x+3)*((x-1)^2+1e10*(p-0.6137)^2-1)", 1e-5)]
    public void A_tiny_isola_is_found_and_closed(string equation, double radius)
    {
        var diagram = Compute(equation + "\ninit x=-3", 0, 1);
        AssertPoints(diagram, (PointType.LP, 0.6137 - radius), (PointType.LP, 0.6137 + radius));
        Assert.Equal(EndReason.Closed, diagram.Branches[1].Ends[0].Reason);
    }

    [Theory]
    [InlineData("v'=(p-v)/(1+exp(-v))-n*(v+2)\nn'=1/(1+exp(-v))-n\ninit v=0")]
    [InlineData("v'=(p-v)*(1+tanh(v))-n*(v+2)\nn'=1+tanh(v)-n\ninit v=0")]
    public void Rates_that_die_away_on_a_sigmoid_are_no_equilibria(string equations)
    {
        // The gate divides out, and leaves p − v = v + 2.
        var diagram = Compute(equations, -1, 1);
        Assert.All(Assert.Single(diagram.Branches).Samples, sample =>
            Assert.Equal(sample.Parameters[0] / 2 - 1, sample.Min[0], 1e-9));
        Assert.Empty(diagram.Warnings);
    }

    [Fact]
    public void Branches_that_nearly_cross_have_no_branch_point()
    {
        AssertPoints(Compute("x'=1e-10+p*x-x^2", -1, 1));
        AssertPoints(Compute("x'=1e-9+p*x-x^3", -1, 1), (PointType.LP, 3 * Math.Cbrt(1e-18 / 4)));
    }

    [Theory]
    [InlineData("x'=p-x^3")]
    [InlineData("x'=-p^2*x-x^3")]
    public void An_eigenvalue_that_only_touches_zero_is_a_warning(string equation)
    {
        var diagram = Compute(equation, -1, 1);
        Assert.Empty(diagram.Points);
        Assert.Contains("touches", Assert.Single(diagram.Warnings));
    }

    [Theory]
    [InlineData("x'=p*x-x^3", PointType.BP)]
    [InlineData("x'=p-x^2", PointType.LP)]
    [InlineData("g=p-x^2-y^2\nx'=g*x-y\ny'=x+g*y", PointType.H)]
    public void A_point_on_the_edge_of_the_range_is_reported(string equations, PointType type) =>
        AssertPoints(Compute(equations, 0, 1), (type, 0));

    [Fact]
    public void A_range_of_eighteen_decades_hides_nothing() =>
        AssertPoints(Compute("x'=3*x-x^3+log(p/1e-3)", 1e-9, 1e9),
            (PointType.LP, 1e-3 * Math.Exp(-2)), (PointType.LP, 1e-3 * Math.Exp(2)));

    [Fact]
    public void A_branch_that_runs_off_to_infinity_says_so()
    {
        var diagram = Compute("x'=1-p*x", -1, 1, new() { At = [-0.001] });
        Assert.All(diagram.Branches, branch => Assert.Contains(branch.Ends, end => end.Reason == EndReason.Unbounded));
        Assert.Equal(-1000, Assert.Single(diagram.At).State["x"], 1e-9);
        Assert.Empty(diagram.Warnings);
    }

    [Theory]
    [InlineData("x'=p-sqrt(x)\ninit x=1", 0)]
    [InlineData("x'=p-x+2*heav(x-1)", 1)]
    [InlineData("x'=x*(1-x)-p*x*y/(x+y)\ny'=0.8*x*y/(x+y)-0.4*y\ninit x=0.5,y=0.4\n#@ nonnegative", 2)]
    public void A_branch_ends_with_a_reason_where_the_field_is_not_smooth(string equations, double where)
    {
        var diagram = Compute(equations, -1, 3, new() { Cycles = false });
        var lastSamples = diagram.Branches.SelectMany(branch => branch.Ends.Zip([branch.Samples[0], branch.Samples[^1]]));
        Assert.Contains(lastSamples, end =>
            end.First.Reason == EndReason.Undefined && Math.Abs(end.Second.Parameters[0] - where) < 1e-5);
        Assert.DoesNotContain(diagram.Points, point => point.Type != PointType.H && Math.Abs(point.Parameters[0] - where) < 1e-3);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.07)]
    [InlineData(0.2)]
    public void The_side_of_a_pitchfork_away_from_the_origin_has_no_fold(double a)
    {
        // On x = y, a·exp(x) = x, and the mode x − y has the eigenvalue x − 1 − 2p.
        double x = 4;
        for (int pass = 0; pass < 200; pass++)
            x = Math.Log(x / a);
        var diagram = Compute("par a=1\nx'=p*(y-x)-x+a*exp(x)\ny'=p*(x-y)-y+a*exp(y)",
            0.1, 2, new() { Set = new Dictionary<string, double> { ["a"] = a } });
        AssertPoints(diagram, (PointType.BP, (x - 1) / 2));
        Assert.Empty(diagram.Warnings);
    }

    [Fact]
    public void A_centre_is_no_Hopf_point()
    {
        var diagram = Compute("x'=x*(p-y)\ny'=y*(x-1)\ninit x=1,y=2\n#@ nonnegative", 0.5, 2);
        Assert.Empty(diagram.Points);
        Assert.All(diagram.Regimes, regime => Assert.Empty(regime.Attractors));
    }

    [Fact]
    public void The_van_der_Pol_cycle_meets_the_circles_of_the_linear_centre()
    {
        var diagram = Compute("x'=y\ny'=p*(1-x^2)*y-x", -1, 3);
        Assert.Equal([PointType.H, PointType.BPC], diagram.Points.Select(point => point.Type).Order());
        Assert.Equal(2, diagram.Points.Single(point => point.Type == PointType.BPC).Solution.Max["x"], 1e-6);
    }

    [Fact]
    public void An_isola_of_cycles_is_found_by_the_search()
    {
        var diagram = Compute("g=0.25-(x^2+y^2-2)^2-4*(p-0.5)^2\nx'=g*x-y\ny'=x+g*y\ninit x=1", 0, 1);
        AssertPoints(diagram, (PointType.LPC, 0.25), (PointType.LPC, 0.75));
        Assert.Equal("search", Assert.Single(diagram.Branches, branch => branch.Kind == SolutionKind.Cycle).From);
    }

    [Fact]
    public void A_species_invades_a_cycle_where_its_mean_growth_is_zero()
    {
        // On the cycle, z's mean is p: the logarithm of z returns to its value, and x has mean zero.
        var diagram = Compute(Circle + "z'=z*(p+x-z)\ninit z=0.1\n#@ box z=0:100", -1, 1, new() { At = [0.5] });
        Assert.Equal(0, Assert.Single(diagram.Points, point => point.Type == PointType.BPC).Parameters[0], 1e-9);
        var invaded = Assert.Single(diagram.At, solution => solution is { Kind: SolutionKind.Cycle, Stable: true });
        Assert.Equal(Math.Exp(-2 * Math.PI * 0.5), invaded.Multipliers[0].Real, 1e-9);
    }

    [Fact]
    public void All_twenty_half_branches_leave_a_double_point_of_a_ring_of_five()
    {
        // The symmetry D5 × Z2 is D10, whose two kinds of axis give ten half-branches each.
        string ring = string.Join(
            '\n', Enumerable.Range(0, 5).Select(i => $"x{i}'=p*x{i}-x{i}^3+0.1*(x{(i + 1) % 5}+x{(i + 4) % 5}-2*x{i})"));
        var diagram = Compute(ring, -0.1, 0.2, new() { At = [0.19] });
        AssertPoints(diagram, (PointType.BP, 0), (PointType.BP, 0.2 * (1 - Math.Cos(2 * Math.PI / 5))));
        Assert.Equal(3 + 20, diagram.At.Count);
    }

    [Fact]
    public void A_line_of_equilibria_is_a_warning() =>
        Assert.Contains(Compute("S'=-p*S*I\nI'=p*S*I-I\nR'=I\ninit S=0.9,I=0.1", 0.5, 2).Warnings, warning =>
            warning.Contains("not isolated"));

    [Fact]
    public void A_cancelled_diagram_is_returned_with_a_warning()
    {
        var diagram = Diagram.Compute(Model.Parse("par p=0\nx'=p-x\n#@ vary p=0:1"), null, new CancellationToken(canceled: true));
        Assert.Equal(EndReason.Interrupted, Assert.Single(diagram.Branches).Ends[1].Reason);
        Assert.Contains(diagram.Warnings, warning => warning.Contains("interrupted"));
    }

    private static Diagram Compute(string equations, double low, double high, DiagramOptions? options = null) =>
        Diagram.Compute(Model.Parse("par p=0.9\n" + equations),
            (options ?? new()) with { Vary = [new("p", low, high)] }, TestContext.Current.CancellationToken);

    private static void AssertPoints(Diagram diagram, params (PointType Type, double Parameter)[] expected)
    {
        Assert.Equal(expected.Select(point => point.Type), diagram.Points.Select(point => point.Type));
        Assert.All(expected.Zip(diagram.Points), pair =>
            Assert.Equal(pair.First.Parameter, pair.Second.Parameters[0], 1e-10 * Math.Abs(pair.First.Parameter) + 1e-15));
    }
}
