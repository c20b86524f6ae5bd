namespace Continuation.Tests;

public sealed class OpenBoxTests : IDisposable
{
    // Equilibria at −2, 0 and 2.
    private const string Cubic = "x'=4*x-x^3\ny'=-y";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("x=1:", "[1,null]", 2)]
    [InlineData("x=:-1", "[null,-1]", -2)]
    public void A_limit_may_be_open_in_a_flag_and_in_the_model(string box, string saved, double root)
    {
        string directed = folder.Write("directed.ode", $"#@ box {box} y=-1:\n{Cubic}");
        string[][] commands = [[folder.Write("plain.ode", Cubic), "--box", box], [directed]];
        Assert.All(commands, command =>
        {
            var json = ToolRun.Of(["equilibria", .. command, "--json"]).Json;
            var equilibrium = Assert.Single(json.GetProperty("equilibria").EnumerateArray());
            Assert.Equal(root, equilibrium.GetProperty("state").GetProperty("x").GetDouble(), 12);
            Assert.Equal(saved, json.GetProperty("options").GetProperty("box").GetProperty("x").GetRawText());
        });
        Assert.Matches($@"--box {box}\s", ToolRun.Of("check", directed).Output);
    }

    [Theory]
    [InlineData("equilibria --box x=0: --box y=-1:1 --certify", "--certify needs a finite --box")]
    [InlineData("diagram --vary x=0:", "is not a number")]
    public void What_needs_both_ends_says_so(string command, string cause)
    {
        var run = ToolRun.Of([.. command.Split(' '), folder.Write("plain.ode", Cubic), "--json"]);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Errors);
    }

    [Fact]
    public void A_built_model_writes_an_open_box_and_a_varied_state_as_text()
    {
        ModelBuilder builder = new();
        var (x, z) = (builder.State("x", 0), builder.State("z", 0));
        builder.Rate(x, z - x);
        builder.Rate(z, -x);
        builder.Box(x, 0, double.PositiveInfinity);
        builder.Vary(z, 0, 1);
        var read = Model.Parse(builder.Build().Text);
        Assert.Equal([new("x", 0, double.PositiveInfinity), new Bounds("z", 0, 1)], read.Box.Concat(read.Vary));
    }
}
