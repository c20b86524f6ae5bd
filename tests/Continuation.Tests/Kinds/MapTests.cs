using System.Numerics;
using Continuation.Reports;
using static System.FormattableString;

namespace Continuation.Tests;

public class MapTests
{
    private const string Logistic = "par r=3.2\nx(t+1)=r*x*(1-x)\ninit x=0.2";
    private const string Circle = "par om=0.95, k=0.9\nx(t+1)=mod(x+om-k/(2*pi)*sin(2*pi*x),1)";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void The_logistic_map_has_its_doublings_and_its_window_of_period_three_over_bands()
    {
        var diagram = Given.Diagram(Logistic + "\n#@ vary r=2.9:3.9");
        double First(PointType type, int period) =>
            diagram.Points.First(point => point.Type == type && point.Solution.Period == period).Parameters[0];

        Near.Equal([3, 1 + Math.Sqrt(6), 1 + Math.Sqrt(8)],
            [First(PointType.PD, 1), First(PointType.PD, 2), First(PointType.LP, 3)], 1e-12);
        Assert.NotEmpty(diagram.Iterates);
        Assert.All(diagram.Iterates, orbit => Assert.True(orbit.Parameters[0] > 3.56));
        Assert.Superset(new HashSet<string> { "iterates", "stable fixed point" }, Rendered.Texts(Report.Of(diagram)));
    }

    // x ↦ rx + qx² + cx³ has its branch point at r = 1.
    [Theory]
    [InlineData("-x^2", "transcritical", null)]
    [InlineData("-x^3", "pitchfork", "super")]
    [InlineData("+x^3", "pitchfork", "sub")]
    public void A_branch_point_has_its_kind(string term, string kind, string? criticality)
    {
        var point = Assert.Single(Given.Diagram($"#@ vary r=0.5:1.4\npar r=0.7\nx(t+1)=r*x{term}\ninit x=0.1").Points);
        Assert.Equal((PointType.BP, kind, criticality), (point.Type, point.Kind, point.Criticality));
        Near.Equal(1, point.Parameters[0], 1e-11);
    }

    // z ↦ e^(iθ) z (r + d|z|²).
    [Fact]
    public void A_planted_Neimark_Sacker_point_has_its_angle_and_criticality() => Property.Holds(3, draw =>
    {
        double angle = draw.Between(0.3, 1.4), d = draw.Signed(0.1, 2);
        draw.Subject = Invariant($"#@ vary r=0.8:1.05\npar r=0.9, a={angle}\ng=r+({d})*(x^2+y^2)\n")
            + "x(t+1)=g*(cos(a)*x-sin(a)*y)\ny(t+1)=g*(sin(a)*x+cos(a)*y)";
        var point =
            Assert.Single(Given.Diagram(draw.Subject, new() { Cycles = false }).Points, each => each.Type == PointType.NS);

        Near.Equal([1, angle], [point.Parameters[0], point.Coefficients["angle"]], 1e-11);
        Assert.Equal(d < 0 ? "super" : "sub", point.Criticality);
    });

    // Lozi's fixed point x = 1/(1/2 − a) runs off to infinity, and the other doubles at a = 1/2.
    [Fact]
    public void A_fixed_point_that_runs_off_ends_as_unbounded()
    {
        var diagram = Given.Diagram("#@ vary a=0:1\npar a=1\nx(t+1)=1-a*abs(x)+y\ny(t+1)=x/2", new() { Cycles = false });
        Assert.Contains(diagram.Branches.SelectMany(branch => branch.Ends), end => end.Reason == EndReason.Unbounded);
        Assert.DoesNotContain(diagram.Branches.SelectMany(branch => branch.Ends), end => end.Reason == EndReason.Budget);
    }

    // Hénon's fixed points fold on a = −(1 − b)²/4 and double on a = 3(1 − b)²/4.
    [Fact]
    public void The_curves_of_Henons_map_are_its_parabolas()
    {
        var diagram = Given.Diagram("#@ vary a=-0.3:0.6\n#@ vary b=0.2:0.6\npar a=0.2, b=0.3\nx(t+1)=1-a*x^2+y\ny(t+1)=b*x");
        foreach (var (kind, factor) in new[] { (SolutionKind.Fold, -0.25), (SolutionKind.Doubling, 0.75) })
        {
            var curve = Assert.Single(diagram.Branches, branch => branch.Kind == kind && branch.Samples[0].Period == 1);
            Assert.All(curve.Samples, at => Near.Equal(factor * Math.Pow(1 - at.Parameters[1], 2), at.Parameters[0], 1e-9));
        }
    }

    [Fact]
    public void Fixed_points_are_judged_by_their_multipliers_and_may_be_a_turn_from_their_images()
    {
        var logistic =
            EquilibriumSet.Compute(Model.Parse(Logistic), new() { Set = new Dictionary<string, double> { ["r"] = 2.5 } }, Token);
        Assert.Equal([false, true], logistic.Equilibria.Select(each => each.Stable));
        Assert.True(Near.SameSet([2.5, new Complex(-0.5, 0)], logistic.Equilibria.SelectMany(each => each.Multipliers), 1e-12));

        var circle = EquilibriumSet.Compute(Model.Parse(Circle), null, Token).Equilibria;
        Assert.Equal(2, circle.Count);
        Assert.All(circle, each => Near.Equal(-0.05 * Math.Tau / 0.9, Math.Sin(Math.Tau * each.State[0]), 1e-11));
    }

    [Theory]
    [InlineData("x(t+1)=x+y\ny(t+1)=x\ninit x=1", 89)]
    [InlineData("x'=x+y\ny'=x\ninit x=1\n@ meth=discrete, dt=0.05", 89)]
    [InlineData("x(t+1)=x+t", 45)]
    public void A_simulation_takes_whole_steps(string text, double last)
    {
        var orbit = Simulation.Compute(Model.Parse(text), new() { Time = 10 }, Token).Trajectories[0];
        Assert.Equal(Enumerable.Range(0, 11).Select(k => (double)k), orbit.Times);
        Assert.Equal(last, orbit.Final!["x"]);
    }

    // The cycle of period two has the multiplier 4 + 2r − r², and at r = 4 the exponent is log 2.
    [Fact]
    public void A_sweep_has_periods_points_and_exponents()
    {
        SweepOptions options = new() { Vary = [new("r", 2.4, 4, 3)], Time = 20_000, Lyapunov = true };
        var cells = Sweep.Compute(Model.Parse(Logistic), options, Token).Cells.ToList();

        Assert.Equal([Outcome.Equilibrium, Outcome.Cycle, Outcome.Irregular], cells.Select(cell => cell.Outcome));
        Near.Equal([Math.Log(0.4), Math.Log(0.16) / 2, Math.Log(2)], [.. cells.Select(cell => cell.Lyapunov!.Value)], 2e-3);
        Near.Equal(4.2 / 3.2, cells[1].Peaks[0].Sum(), 1e-12);
    }

    [Fact]
    public void One_state_has_a_cobweb_and_two_have_unstable_manifolds()
    {
        var cobweb = Portrait.Compute(Model.Parse(Logistic), null, Token);
        Assert.Equal(2, Assert.Single(cobweb.Cycles).Period);
        Assert.All(cobweb.Panels[0].Nullclines[0].Points, at =>
            Near.Equal(3.2 * at[0] * (1 - at[0]), at["x(t+1)"], 1e-12, 1e-14));

        // The parabola y = x² is mapped onto itself.
        var saddle = Portrait.Compute(Model.Parse("x(t+1)=-2*x\ny(t+1)=y/2+3.5*x^2\ninit y=1"), new()
        {
            Window =
            [new("x", -1, 1)]
        }, Token);
        Assert.Equal(2, saddle.Separatrices.Count);
        Assert.All(saddle.Separatrices, half => Assert.True(Math.Abs(half.Course.Final!["x"]) > 0.5));
        Assert.All(saddle.Separatrices.SelectMany(half => half.Course.States), at => Near.Equal(at[0] * at[0], at[1], 0, 1e-8));
    }

    [Theory]
    [InlineData("diagram --certify", "--certify")]
    [InlineData("diagram --slopes", "--slopes")]
    [InlineData("equilibria --certify", "--certify")]
    [InlineData("simulate --method rk4", "--method")]
    [InlineData("simulate --time 2.5", "whole")]
    [InlineData("prc", "a map")]
    public void What_a_map_lacks_is_refused_by_name(string command, string named)
    {
        var run = ToolRun.Of([.. command.Split(' '), "logistic-map", "--json"]);
        Assert.Equal(2, run.Status);
        Assert.Contains(named, run.Errors);
    }

    [Theory]
    [InlineData("diagram", "x(t+1)=p*x*(1-x)\ninit x=0.2\n#@ vary p=3.5:3.6")]
    [InlineData("diagram", "th'=v\nv'=p-v-sin(th)\n#@ vary p=-1.5:1.5")]
    [InlineData("diagram", "x'=-p*x+cos(t)\n#@ vary p=1:2")]
    [InlineData("portrait", "x(t+1)=3.2*x*(1-x)\ninit x=0.2")]
    [InlineData("portrait", "th'=v\nv'=p/2-0.3*v-sin(th)")]
    [InlineData("equilibria", "x(t+1)=3.2*x*(1-x)")]
    [InlineData("sweep", "x'=-p*x+cos(t)\n#@ vary p=1:2")]
    [InlineData("prc", "th'=2-sin(th)")]
    public void A_saved_result_of_each_kind_gives_the_same_files_again(string command, string text)
    {
        using ScratchFolder first = new(), second = new(), models = new();
        ToolRun.Of(command, models.Write("kind.ode", "par p=1\n" + text), "--out", first.Root).Succeeded();
        ToolRun.Of("plot", first.Root, "--out", second.Root).Succeeded();

        Assert.Equal(first.Files.Where(name => Path.GetExtension(name) != ".json"), second.Files);
        Assert.All(second.Files.Where(name => Path.GetExtension(name) == ".csv"), name =>
            Assert.Equal(first.Read(name), second.Read(name)));
    }
}
