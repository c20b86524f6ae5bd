using System.Text;
using System.Text.RegularExpressions;
using Continuation.Cli;

namespace Continuation.Tests;

public sealed class TerminalTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly MemoryStream errors = new();

    private string Errors => Encoding.UTF8.GetString(errors.ToArray());

    public void Dispose()
    {
        folder.Dispose();
        errors.Dispose();
    }

    [Fact]
    public void Every_command_has_an_example_in_its_help()
    {
        var commands = Regex.Matches(ToolRun.Of("--help").Output.Split("Commands:")[1], @"^  (\w+) ", RegexOptions.Multiline);
        Assert.Contains(commands, command => command.Groups[1].Value == "plot");
        Assert.All(commands.Select(command => command.Groups[1].Value), name =>
            Assert.Matches($@"Example:\s+continuation\s+{name}\s", ToolRun.Of(name, "--help").Output));
    }

    [Fact]
    public void Progress_never_falls_and_is_wiped_at_the_end()
    {
        using (ProgressBar bar = new(errors, "diagram", delay: TimeSpan.Zero))
        {
            bar.Report(0.5);
            bar.Report(0.25);
            Assert.True(SpinWait.SpinUntil(() => Errors.Contains('#'), 30_000));
        }

        Assert.Matches(@"\rdiagram \[#{10}-{10}\]  50% \d+ s\r +\r\z", Errors);
    }

    [Fact]
    public void A_short_or_piped_run_shows_no_progress()
    {
        new ProgressBar(errors, "diagram", delay: TimeSpan.FromHours(1)).Dispose();
        Assert.Empty(Errors);
        Assert.Null(new Terminal(Stream.Null, errors, CancellationToken.None).ShowProgress("diagram"));
    }

    [Fact]
    public void The_opener_gets_the_page_as_one_argument()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The stand-in for the opener is a shell script.");
            return;
        }

        string opener = folder.Write("opener", "#!/bin/sh\nprintf '%s|' \"$@\" > \"$0.tmp\" && mv \"$0.tmp\" \"$0.log\"\n");
        File.SetUnixFileMode(opener, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        string page = Path.Combine(folder.Root, "a b; $HOME.html");
        Opener.Open(page, new(Stream.Null, errors, CancellationToken.None) { Opener = opener });
        Assert.True(SpinWait.SpinUntil(() => File.Exists(opener + ".log"), 30_000), Errors);
        Assert.Equal(page + "|", folder.Read("opener.log"));
    }

    [Fact]
    public void A_missing_opener_is_a_warning()
    {
        Terminal terminal = new(Stream.Null, errors, CancellationToken.None) { Opener = Path.Combine(folder.Root, "absent") };
        Assert.Equal(ExitStatus.Done, Tool.Run(["diagram", "orinoco", "--open", "--out", folder.Root], terminal));
        Assert.StartsWith("warning: --open: ", Errors);
    }
}
