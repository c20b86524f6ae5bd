using System.CommandLine;
using Continuation.Cli.Commands.Bases;
using Continuation.Cli.Options;
using Continuation.Diagrams;
using Continuation.Diagrams.FastSlow;
using Continuation.Models;
using Continuation.Reports;
using Continuation.Reports.Figures.Diagrams;

namespace Continuation.Cli.Commands;

internal sealed class DiagramCommand : DomainCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        HelpName = "NAME=LOW:HIGH",
        Description = "The parameter and its range. A second one gives the curves of bifurcations in the plane. "
            + "A state loses its equation and becomes the parameter. Default: the model's '#@ vary' line.",
    };

    private readonly Option<string> doublings = Single(
        "--doublings",
        "N",
        "Follow so many successive period doublings, stable or not. Default: those where a family or its parent is stable.");

    private readonly Option<bool> thorough =
        Flag("--thorough", "Also follow unstable cascades and unreachable branches, on a far larger budget.");

    private readonly Option<string[]> freeze = Repeatable("--freeze", "NAME", "Hold a state at its initial value.");
    private readonly Option<string[]> at = Repeatable(
        "--at",
        "[NAME=]VALUE",
        "Also report every equilibrium and cycle at this value. In two parameters: where each curve crosses that line.");

    private readonly Option<bool> noCycles = Flag("--no-cycles", "Do not follow limit cycles.");
    private readonly Option<bool> noSearch = Flag("--no-search", "Follow only what is connected to the initial state.");
    private readonly Option<bool> noSwitching = Flag("--no-switching", "Report branch points, but not the branches from them.");
    private readonly Option<bool> slopes = Flag("--slopes", "Report each state's slope in the parameter, and where it peaks.");
    private readonly Option<bool> certify = Flag("--certify", "Prove each fold, branch point and Hopf point.");

    public DiagramCommand(Terminal terminal)
        : base("diagram", "The whole bifurcation diagram. Example: continuation diagram salton-sea --vary E=0:2", terminal) =>
        AddOptions(
            vary, freeze, at, PeriodOption, noCycles, noSearch, noSwitching, doublings, thorough, slopes, certify,
            Flags.X, Flags.Y, Flags.Log, Flags.Window, Flags.Hide, TableOption);

    protected override FigureFlags Flags { get; } = new("a state, an aux, 'period' or 'frequency'");

    protected override ExitStatus Run(Model model, ParseResult parsed)
    {
        var options = WithDomain(new DiagramOptions(), parsed);
        options = options with
        {
            Vary = parsed.Ranges(vary),
            Freeze = parsed.NameList(freeze),
            Period = parsed.GetValue(PeriodOption),
            Cycles = !parsed.GetValue(noCycles),
            Search = !parsed.GetValue(noSearch),
            Switching = !parsed.GetValue(noSwitching),
            GivenDoublings = parsed.Count(doublings),
            Thorough = parsed.GetValue(thorough),
            Slopes = parsed.GetValue(slopes),
            Certify = parsed.GetValue(certify),
        };

        var given = model;
        model = Diagram.Prepare(given, options);
        var figure = ReadFigure(parsed, model);
        options = WithLines(options, model, parsed);
        var resolved = Diagram.Resolve(model, options);
        var reduced = Diagram.Without(model, Diagram.Aside(model, resolved), resolved);
        new DiagramAxes(figure).Check(Abridgement.Shown(Dissection.Subsystem(reduced, resolved), resolved, figure.Axes), resolved);
        return Publish(Report.Of(Compute(Diagram.Compute, given, options), figure), parsed, model);
    }

    /// <summary>Adds the values of --at, which belong to the first parameter unless they name the second.</summary>
    private DiagramOptions WithLines(DiagramOptions options, Model model, ParseResult parsed)
    {
        string[] varied = [.. Diagram.Resolve(model, options).Vary.Select(range => range.Name)];
        var values = parsed.NamedNumbers(at).ToLookup(
            each => each.Name is null ? 0 : Array.IndexOf(varied, Names.Resolve(model.Id(each.Name), varied, "varied parameter")),
            each => each.Value);
        return options with { At = [.. values[0]], AtSecond = [.. values[1]] };
    }
}
