namespace Continuation.Tests;

public class PortraitCommandTests
{
    [Fact]
    public void A_portrait_is_summed_up_and_its_curves_are_saved()
    {
        using ScratchFolder folder = new();
        var run = ToolRun.Of("portrait", "orinoco", "--set", "m1=0.3", "--set", "m2=0.501", "--out", folder.Root);
        Assert.Equal((0, ""), (run.Status, run.Errors));
        Assert.Contains("3 equilibria, no cycles", run.Output, StringComparison.Ordinal);
        Assert.Superset(new HashSet<string> { "curves.csv", "portrait.json", "portrait.svg" }, folder.Files.ToHashSet());
        Assert.StartsWith("curve,kind,type,panel,t,x,y\n1,equilibrium,saddle,,,0,0\n", folder.Read("curves.csv"),
            StringComparison.Ordinal);
    }

    [Fact]
    public void An_interrupted_portrait_is_still_written()
    {
        using ScratchFolder folder = new();
        Assert.Equal(130, ToolRun.Interrupted("portrait", "orinoco", "--out", folder.Root).Status);
        Assert.Contains("portrait.svg", folder.Files);
    }

    [Theory]
    [InlineData("portrait orinoco --x q", "no state named 'q'")]
    [InlineData("portrait orinoco --x x --y X", "two axes")]
    [InlineData("portrait orinoco --z y", "third state")]
    [InlineData("portrait orinoco --window x=2:1", "is empty")]
    [InlineData("portrait orinoco --window x=0:Infinity", "must be finite")]
    [InlineData("portrait orinoco --start x=-1", "outside")]
    [InlineData("portrait orinoco --time 0", "positive")]
    [InlineData("simulate orinoco --y q", "no state or aux named 'q'")]
    [InlineData("simulate orinoco --y x --log y", "no axis")]
    [InlineData("simulate orinoco --log x --window x=0:1", "positive ends")]
    public void Wrong_input_is_explained(string line, string message)
    {
        var run = ToolRun.Of([.. line.Split(' '), "--json"]);
        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Errors, StringComparison.Ordinal);
    }
}
