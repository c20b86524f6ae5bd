using System.CommandLine;
using Continuation.Reports;
using static Continuation.Cli.ReportCommand;

namespace Continuation.Cli;

/// <summary>The options that choose the axes of a diagram, whether it is computed or read.</summary>
internal sealed class DiagramAxisOptions
{
    private readonly Option<string> x = Single("--x", "NAME", "The horizontal axis. Default for a diagram: the parameter.");
    private readonly Option<string[]> y = Repeatable("--y", "NAME", "A panel for a state, an aux or a diagram's 'period'.");
    private readonly Option<string[]> log = Repeatable("--log", "NAME", "Make this axis logarithmic.");
    private readonly Option<string[]> window = Repeatable("--window", "NAME=LOW:HIGH", "Show only this range of an axis.");

    public Option[] All => [x, y, log, window];

    public DiagramAxes Read(ParseResult parsed) =>
        new(parsed.GetValue(x), parsed.GetValue(y) ?? [], parsed.GetValue(log) ?? [], parsed.Ranges(window));
}
