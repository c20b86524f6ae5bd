using System.CommandLine;
using Continuation.Reports;

namespace Continuation.Cli;

internal sealed class EquilibriaCommand : DomainCommand
{
    private readonly Option<bool> certify =
        Flag("--certify", "Prove that the list is complete, and each one's stability. It needs a --box for every state.");

    public EquilibriaCommand(Terminal terminal)
        : base(
            "equilibria", "Every equilibrium and its stability. Example: continuation equilibria phage --set b=80", terminal) =>
        AddOptions(certify);

    protected override Report Compute(Model model, ParseResult parsed, CancellationToken interrupt) =>
        Report.Of(
            EquilibriumSet.Compute(
                model, WithDomain(new EquilibriumOptions { Certify = parsed.GetValue(certify) }, parsed), interrupt));
}
