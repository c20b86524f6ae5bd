namespace Continuation.Tests;

/// <summary>Signals, limits, variables and dashes.</summary>
public sealed class SurroundingsTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Sigterm_does_what_Ctrl_C_does_although_it_comes_twice()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM to send.");
        using var process = ToolRun.Start(
            [.. ToolRun.Command, "sweep", "leslie-gower", "--vary", "m=0:1:1000000", "--threads", "1", "--out", folder.Root]);
        Patience.Until(() => Directory.Exists(Path.Combine(folder.Root, "parts")), () => "The sweep did not begin.");
        ToolRun.OfProgram("sh", "-c", "kill -TERM $0; kill -TERM $0", $"{process.Id}");
        process.WaitForExit();
        Assert.Equal(130, process.ExitCode);
        Assert.StartsWith("interrupted. The finished parts", process.StandardError.ReadToEnd());
    }

    [Fact]
    public void Running_out_of_memory_is_told_plainly()
    {
        // A matrix of 2,400 states takes 46 MB, and the limit of 64 MB holds only one.
        string model = folder.Write("large.ode", "x[1..2400]'=1-x[j]");
        var run = With("DOTNET_GCHeapHardLimit=0x4000000", "equilibria", model, "--json");
        Assert.Equal(1, run.Status);
        Assert.StartsWith("error: out of memory.", run.Errors);
    }

    [Theory]
    [InlineData("diagram")]
    [InlineData("portrait")]
    public void A_provider_that_is_named_but_absent_is_passed_over(string command)
    {
        string model = folder.Write("cross.ode", "#@ vary p=-1:1\npar p=-1\nx'=p*x-x^2\ny'=-y");
        Assert.Equal(
            ToolRun.Of(command, model, "--json").Succeeded(),
            With("MathNetNumericsLAProvider=MKL", command, model, "--json").Succeeded());
    }

    [Theory]
    [InlineData("equilibria phage --out --json", "--out needs a value")]
    [InlineData("equilibria phage --out --jsno", "--out needs a value")]
    [InlineData("equilibria phage --out -h", "--out needs a value")]
    [InlineData("equilibria --out -- phage", "--out needs a value")]
    [InlineData("diagram phage --y --no-cycles", "--y needs a value")]
    [InlineData("check -m.ode", "Unrecognized option '-m.ode'")]
    [InlineData("merge -a -- -a", "Unrecognized option '-a'.\n")]
    public void An_option_is_not_taken_for_a_value(string line, string cause)
    {
        var run = ToolRun.Of(line.Split(' '));
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(cause, run.Errors.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void Names_may_begin_with_a_dash_after_two_dashes_or_an_equals_sign()
    {
        folder.Write("-m.ode", "x'=3-x");
        Assert.Contains("x = 3", With($"--chdir={folder.Root}", "equilibria", "--out=--json", "--", "-m.ode").Succeeded());
        Assert.True(File.Exists(Path.Combine(folder.Root, "--json", "equilibria.json")));
    }

    private static ToolRun With(string setting, params string[] arguments) =>
        ToolRun.OfProgram([Needs.Program("env", "coreutils"), setting, .. ToolRun.Command, .. arguments]);
}
