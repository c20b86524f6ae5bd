namespace Continuation.Tests;

public class ThreadTests
{
    // Between them: families that join two points, mirror images, branch points, doublings and halvings.
    [Theory]
    [InlineData("tests/Continuation.Tests/Reference/classic/abc-reaction.ode", "da=0:0.4")]
    [InlineData("tests/Continuation.Tests/Reference/classic/freire-circuit.ode", "nu=-0.7:-0.4")]
    [InlineData("examples/literature/coupled-brusselators.ode", "B=3:8")]
    [InlineData("examples/literature/chua.ode", "alpha=2:9.2")]
    public void A_diagram_has_the_same_bytes_on_any_number_of_threads(string model, string range)
    {
        ToolRun Run(string threads) =>
            ToolRun.Of("diagram", Repository.PathOf(model), "--vary", range, "--json", "--threads", threads);
        var alone = Run("1");
        Assert.Contains("\"cy2\"", alone.Output);
        Assert.Equal(alone, Run("4"));
    }

    [Fact]
    public void No_threads_is_an_error() => Assert.Equal(2, ToolRun.Of("diagram", "orinoco", "--threads", "0", "--json").Status);
}
