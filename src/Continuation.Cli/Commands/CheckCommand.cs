using System.CommandLine;
using Continuation.Cli.Commands.Bases;
using Continuation.Reports;

namespace Continuation.Cli.Commands;

internal sealed class CheckCommand : ModelCommand
{
    private readonly Option<bool> latex = Flag("--latex", "Write the formulas for LaTeX.");

    private readonly Option<bool> ode = Flag("--ode", "Print the model as an .ode file, and nothing else.");

    public CheckCommand(Terminal terminal)
        : base("check", "How a model was understood. Example: continuation check salton-sea --latex", terminal) =>
        AddOptions(latex, ode);

    protected override bool WritesFiles => false;

    protected override ExitStatus Run(Model model, ParseResult parsed)
    {
        var options = WithValues(new CheckOptions { Notation = parsed.GetValue(latex) ? Notation.Latex : Notation.Text }, parsed);
        if (parsed.GetValue(ode) && (parsed.GetValue(latex) || !IsText(parsed)))
            throw new UsageException("--ode prints the model in place of --latex and --json; choose one");

        var check = ModelCheck.Compute(model, options);
        var report = Report.Of(check);
        return Publish(parsed.GetValue(ode) ? report with { WriteText = text => text.Write(check.ToOde()) } : report, parsed, model);
    }
}
