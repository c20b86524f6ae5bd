using System.CommandLine;
using Continuation.Reports;

namespace Continuation.Cli;

internal sealed class EquilibriaCommand : DomainCommand
{
    public EquilibriaCommand(Terminal terminal)
        : base("equilibria", "Every equilibrium and its stability. Example: continuation equilibria phage --set b=80", terminal) =>
        AddOptions();

    protected override Report Compute(Model model, ParseResult parsed, CancellationToken interrupt) =>
        Report.Of(EquilibriumSet.Compute(model, WithDomain(new EquilibriumOptions(), parsed), interrupt));
}
