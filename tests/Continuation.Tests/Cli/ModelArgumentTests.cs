using System.Diagnostics;

namespace Continuation.Tests;

public sealed class ModelArgumentTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // In a process of its own, since the tests share their current folder.
    [Fact]
    public void A_file_in_the_folder_comes_before_a_bundled_model()
    {
        folder.Write("phage.ode", "mine'=1-mine");
        ProcessStartInfo start = new(ToolRun.Command[0], [.. ToolRun.Command[1..], "check", "phage", "--json"])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        Assert.Contains("mine", process.StandardOutput.ReadToEnd());
        process.WaitForExit();
    }

    // x' = beta + c - x² folds at beta = -c.
    [Theory]
    [InlineData("diagram --vary beta=-1:1 --set c=0.375", "-0.375")]
    [InlineData("diagram --vary beta=-1:1 --vary c=0:1", "beta")]
    [InlineData("equilibria --set beta=8", "x = 3")]
    [InlineData("sweep --vary beta=3:8:2 --time 20", "beta")]
    public void A_plain_number_can_be_changed_and_the_result_opens_again(string command, string shown)
    {
        string model = folder.Write("plain.ode", "beta = 0.005\nc = 1\nx' = beta + c - x²\ninit x=1");
        ToolRun.Of([.. command.Split(' '), model, "--out", folder.Root]).Succeeded();
        Assert.Contains(shown, ToolRun.Of("plot", folder.Root).Succeeded());
    }
}
