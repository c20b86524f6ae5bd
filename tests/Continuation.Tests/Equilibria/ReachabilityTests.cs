namespace Continuation.Tests;

public class ReachabilityTests
{
    // Coexistence has x = 1/2 and y = 1 − 1/(2K).
    [Fact]
    public void A_negative_number_of_predators_is_unreachable()
    {
        var diagram = Given.Diagram(
            "#@ vary K=0.2:2\npar K=1\nx'=x*(1-x/K-y)\ny'=y*(x-0.5)\ninit x=0.5, y=0.5", new() { At = [0.25] });
        Near.Equal([0.5, -1], [.. Assert.Single(diagram.At, solution => !solution.Reachable).State.Values], 1e-9);
        Assert.All(Samples(diagram), sample => Assert.Equal(sample.State["y"] > -1e-7, sample.Reachable));
    }

    // Calcium flows in only below its reversal potential, where the voltage stays. Its pump has a second, negative, root.
    [Fact]
    public void Negative_calcium_is_unreachable_and_a_negative_voltage_is_not()
    {
        var samples = Samples(Given.Diagram("""
            #@ vary i=0:20
            par i=5
            ica=(v-120)/(1+exp(-(v+20)/10))
            v'=i-(v+60)-0.05*ica
            ca'=-0.01*ica-ca^2
            init v=-60, ca=0.1
            """));
        Assert.Contains(samples, sample => sample.State["ca"] < 0);
        Assert.Contains(samples, sample => sample.State["ca"] > 0 && sample.State["v"] < 0);
        Assert.All(samples, sample => Assert.Equal(sample.State["ca"] > 0, sample.Reachable));
    }

    [Theory]
    [InlineData("#@ vary p=-1:1\npar p=0.5\nx'=x*(p-x)\ninit x=0.5")]
    [InlineData("#@ vary p=-1:1\npar p=0.5\nx'=p*x-x^3\ny'=x^2-y\ninit x=0.5, y=0.5")]
    [InlineData("#@ vary p=0:2\npar p=0\nx'=x-x^3/3-y+p\ny'=0.08*(x+0.7-0.8*y)")]
    [InlineData("#@ vary p=0:2\npar p=0\nx'=x-x^3/3-y+p\ny'=0.08*(x+0.7-0.8*y)\ninit x=1, y=1")]
    [InlineData("#@ vary r=0.5:28\n" + Given.Lorenz)]
    public void Nothing_is_marked_in_a_textbook_figure(string model)
    {
        var samples = Samples(Given.Diagram(model, new() { Cycles = false }));
        Assert.Contains(samples, sample => sample.State["x"] < -0.5);
        Assert.All(samples, sample => Assert.True(sample.Reachable));
    }

    [Fact]
    public void The_negative_half_of_a_pitchfork_is_marked_when_it_is_no_mirror_image()
    {
        var samples = Samples(Given.Diagram("#@ vary p=-1:1\npar p=0.5\nx'=p*x-x^3\ny'=x+x^2+1-y\ninit x=0.5, y=0.5"));
        Assert.Contains(samples, sample => sample.State["x"] < -0.5);
        Assert.All(samples, sample => Assert.Equal(sample.State["x"] > -1e-7, sample.Reachable));
    }

    private static List<Solution> Samples(Diagram diagram) => [.. diagram.Branches.SelectMany(branch => branch.Samples)];
}
