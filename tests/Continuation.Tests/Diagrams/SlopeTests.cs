namespace Continuation.Tests;

public class SlopeTests
{
    private static readonly Diagram Refuge =
        Diagram.Compute(Repository.Example("leslie-gower"), new() { Slopes = true, At = [0.05, 0.42] });

    [Fact]
    public void The_predator_peaks_at_a_quarter_and_nothing_else_does()
    {
        var peak = Assert.Single(Refuge.Extrema);
        Assert.Equal(("Y", true), (peak.State, peak.Largest));
        Assert.Equal(0.25, peak.Solution.Parameters["m"], 1e-11);
    }

    [Fact]
    public void The_prey_have_the_slopes_of_the_closed_form()
    {
        // Xs = (δ + α r2 (1 − m)/γ)/β and Xi = (r1 − b Xs)/(b + β)
        var slopes = Assert.Single(Refuge.At, solution => solution is { Stable: true, Period: null }).Slopes;
        Assert.Equal(-1.4 * 0.2 / 0.4 / 0.09, slopes["Xs"], 1e-11);
        Assert.Equal(0.3 / 0.39 * 1.4 * 0.2 / 0.4 / 0.09, slopes["Xi"], 1e-11);
    }

    [Fact]
    public void A_cycles_course_is_its_closed_form()
    {
        var model = Model.Parse("par p=0\ng=p-x^2-y^2\nx'=g*x-y\ny'=x+g*y\n#@ vary p=-1:5");
        var cycle = Diagram.Compute(model, new() { At = [4] }, TestContext.Current.CancellationToken).At.Single(
            solution => solution.Period is not null);
        double phase = Math.Atan2(cycle.State["y"], cycle.State["x"]);
        Assert.Equal(2 * Math.PI, cycle.Course!.Times[^1], 1e-10);
        Assert.All(cycle.Course.Times.Zip(cycle.Course.States), sample =>
            Assert.Equal(2 * Math.Cos(phase + sample.First), sample.Second["x"], 1e-9));
    }
}
