using System.CommandLine;
using Continuation.Reports;

namespace Continuation.Cli;

internal sealed class SimulateCommand : ModelCommand
{
    private readonly Option<string> time = Single("--time", "T", "For how long. Default: the model's '@ total', or 100.");
    private readonly Option<string> step = Single("--step", "H", "The time between samples; for rk4, the step.");
    private readonly Option<string> tolerance =
        Single("--tolerance", "TOL", "The relative error allowed in a step. Default: 1e-9.");
    private readonly Option<string> method =
        Single("--method", "auto|rk4|dopri5|dop853|stiff", "The integrator. Default: auto.");
    private readonly Option<string[]> start = Repeatable("--start", "NAME=VALUE,...", "An initial state, for one trajectory.");
    private readonly Option<string[]> y = Repeatable("--y", "NAME", "A panel for a state or an aux. Default: all, up to eight.");
    private readonly Option<string[]> log = Repeatable("--log", "NAME", "Make this axis logarithmic.");
    private readonly Option<string[]> window =
        Repeatable("--window", "NAME=LOW:HIGH", "Draw only this range of an axis, such as t.");

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Time series. Example: continuation simulate phage --set b=95 --time 500", terminal) =>
        AddOptions(time, step, tolerance, method, start, y, log, window);

    protected override Report Compute(Model model, ParseResult parsed, CancellationToken interrupt)
    {
        var axes = SeriesAxes.Of(model, null, parsed.GetValue(y) ?? [], null, parsed.GetValue(log) ?? [], parsed.Ranges(window));
        SimulationOptions options = new();
        options = options with
        {
            Time = parsed.Number(time),
            Step = parsed.Number(step),
            Tolerance = parsed.Number(tolerance) ?? options.Tolerance,
            Method = parsed.Choice<IntegrationMethod>(method),
            Starts = parsed.States(start, model),
        };
        return Report.Of(Simulation.Compute(model, WithValues(options, parsed), interrupt), axes);
    }
}
