using static System.FormattableString;

namespace Continuation.Tests;

public class AngleTests
{
    private const string Pendulum = "par i=0.5\nth'=v\nv'=i-0.3*v-sin(th)";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // θ′ = p − sin θ goes round in the time 2π/√(p² − 1).
    [Fact]
    public void One_angle_rotates_beyond_a_saddle_node_on_its_circle() => Property.Holds(3, draw =>
    {
        double p = draw.Between(1.01, 1.49), turn = draw.OneOf(Math.Tau, 1, 24);
        draw.Subject = Invariant($"#@ vary p=0.1:1.5\npar p=0.5\nx'=(p-sin(2*pi*x/{turn}))*{turn / Math.Tau}");
        var diagram = Given.Diagram(draw.Subject, new() { At = [p] });

        Assert.Equal([(PointType.LP, null), (PointType.HOM, "snic")], diagram.Points.Select(point => (point.Type, point.Kind)));
        Assert.All(diagram.Points, point => Near.Equal(1, point.Parameters[0], 1e-12));
        Near.Equal(turn, diagram.Angles["x"], 1e-12);
        Near.Equal(Math.Tau / Math.Sqrt(p * p - 1), Assert.Single(diagram.At).Period!.Value, 1e-8);
        Assert.Empty(diagram.Warnings);
    });

    // The difference obeys δ′ = 1/2 − 2k sin δ, and the sum grows at the rate 5/2.
    [Fact]
    public void Two_phases_lock_in_a_fold_and_a_sweep_sees_that()
    {
        const string Pair = "#@ vary k=0.2:1\npar k=0.3\na'=1+k*sin(b-a)\nb'=1.5+k*sin(a-b)";
        var fold = Assert.Single(Given.Diagram(Pair).Points);
        Near.Equal(0.25, fold.Parameters[0], 1e-10);
        Assert.Equal([1, 1], fold.Solution.Winding.Values);
        Assert.Empty(fold.Coefficients);

        var cells = Sweep.Compute(Model.Parse(Pair), new() { Vary = [new("k", 0.1, 0.5, 2)] }, Token).Cells.ToList();
        Assert.Equal([Outcome.Irregular, Outcome.Cycle], cells.Select(cell => cell.Outcome));
        Near.Equal(Math.Tau / 1.25, cells[1].Period!.Value, 1e-6);
    }

    [Fact]
    public void A_branch_of_equilibria_stays_principal_and_breaks_where_it_comes_round()
    {
        var samples = Given.Diagram(Pendulum + "\n#@ vary i=-1.5:1.5", new() { Cycles = false }).Branches.Single().Samples;
        Assert.All(samples, sample => Assert.InRange(sample.State["th"], -Math.PI - 1e-8, Math.PI + 1e-8));
        Assert.All(samples, sample => Near.Equal(sample.Parameters[0], Math.Sin(sample.State["th"]), 0, 1e-10));
        Assert.Single(samples, sample => sample.Wraps);
    }

    [Fact]
    public void Rests_that_are_whole_turns_apart_have_one_basin()
    {
        var sweep = Sweep.Compute(Model.Parse(Pendulum), new() { Vary = [new("th", -9, 9, 7), new("v", -3, 3, 3)] }, Token);
        Assert.Equal([Outcome.Equilibrium, Outcome.Cycle], sweep.Basins.Select(basin => basin.Example.Outcome).Order());
    }

    [Fact]
    public void A_portrait_shows_one_turn_with_its_rotation()
    {
        var portrait = Portrait.Compute(Model.Parse(Pendulum), null, Token);
        Near.Equal([Math.PI / 6, 5 * Math.PI / 6], [.. portrait.Equilibria.Select(each => each.State["th"])], 1e-12);
        Assert.Equal(1, Assert.Single(portrait.Cycles).Winding["th"]);
        Assert.All(portrait.Panels[0].Orbits.SelectMany(orbit => orbit.States.Zip(orbit.States.Skip(1))), step =>
            Assert.False(Math.Abs(step.Second["th"] - step.First["th"]) > 1 || Math.Abs(step.First["th"]) > Math.PI + 1e-6));
    }
}
