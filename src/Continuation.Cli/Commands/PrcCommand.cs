using System.CommandLine;
using Continuation.Cli.Commands.Bases;
using Continuation.Cli.Options;
using Continuation.Reports;

namespace Continuation.Cli.Commands;

internal sealed class PrcCommand : DomainCommand
{
    private readonly Option<string> samples = Single("--samples", "N", "The number of evenly spaced phases. Default: 200.");

    public PrcCommand(Terminal terminal)
        : base("prc", "A cycle's phase response curve. Example: continuation prc hodgkin-huxley --set iapp=10", terminal) =>
        AddOptions(samples, Flags.Y);

    protected override FigureFlags Flags { get; } = new("a state's response. Default: the first four");

    protected override ExitStatus Run(Model model, ParseResult parsed)
    {
        var figure = ReadFigure(parsed, model);
        var options = WithDomain(new PhaseResponseOptions(), parsed);
        options = options with { Samples = parsed.Count(samples) ?? options.Samples };
        return Publish(Report.Of(Compute(PhaseResponse.Compute, model, options), figure), parsed, model);
    }
}
