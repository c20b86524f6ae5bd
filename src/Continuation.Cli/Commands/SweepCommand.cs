using System.CommandLine;
using System.CommandLine.Parsing;
using Continuation.Cli.Commands.Bases;
using Continuation.Cli.Options;
using Continuation.Cli.Slurm;
using Continuation.Reports;
using Continuation.Reports.Figures.Sweeps;
using Continuation.Sweeps;
using Continuation.Sweeps.Storage;

namespace Continuation.Cli.Commands;

internal sealed class SweepCommand : IntegrationCommand
{
    public const string Panels = "a state, an aux, 'period', 'frequency' or 'lyapunov'";

    private const string Resume = "The finished parts of the sweep are kept, and it resumes from them";

    private readonly Option<string[]> vary = Repeatable(
        "--vary", "NAME=LOW:HIGH:COUNT", "A parameter or an initial value, and its values. Add ':log' to space them so.");

    private readonly Option<string> transient = Single("--transient", "T", "The time before observation. Default: half.");
    private readonly Option<bool> lyapunov = Flag("--lyapunov", "Also compute the largest Lyapunov exponent.");
    private readonly Option<string> shard = Single("--shard", "I/N", "Compute only this share, counted from 0, for 'merge'.");
    private readonly Option<string> slurm = Single("--slurm", "N", "Submit the sweep to Slurm as N shards and their merge.");
    private readonly Argument<string[]> sbatch = new("SBATCH-OPTION") { Description = "With --slurm, after '--'." };

    public SweepCommand(Terminal terminal)
        : base(
            "sweep",
            "Long-run behaviour over a grid. Example: continuation sweep leslie-gower --vary m=0:1:200",
            timeHelp: "For how long, with the transient. Default: ten times the model's '@ total', or 1000.",
            stepHelp: "The step of rk4.",
            terminal)
    {
        // The parser would take any misspelt option for one of sbatch's.
        sbatch.Validators.Add(given =>
        {
            if (given.Tokens is [var first, ..] && given.GetResult(slurm) is null)
                given.AddError($"Unrecognized command or argument '{first.Value}'.");
        });
        Arguments.Add(sbatch);
        AddOptions(
        [
            vary, .. IntegrationOptions, transient, lyapunov, PeriodOption, Flags.Y, Flags.Log, Flags.Window,
            shard, slurm,
        ]);
    }

    protected override FigureFlags Flags { get; } = new(Panels);

    protected override ExitStatus Run(Model model, ParseResult parsed)
    {
        var options = WithIntegration(new SweepOptions(), parsed) with
        {
            Vary = parsed.Axes(vary),
            Transient = parsed.Number(transient),
            Lyapunov = parsed.GetValue(lyapunov),
            Period = parsed.GetValue(PeriodOption),
            Shard = parsed.Shard(shard),
        };
        string[] forSbatch = parsed.GetValue(sbatch) ?? [];
        if (forSbatch.Length > parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count())
            throw new UsageException($"Unrecognized argument '{forSbatch[0]}'. Options for sbatch go after '--'");

        SweepPlan plan = new(model, options);
        var figure = ReadFigure(parsed, plan.Model);
        _ = new SweepAxes(plan, figure);
        bool isWhole = options.Shard is null && parsed.GetValue(slurm) is null;
        if (FigureFile(parsed) is { } file && !(isWhole && plan.Options.Vary.Count <= SweepAxes.MostDrawn))
            throw new UsageException($"--out {file}: shards, Slurm and sweeps over three axes need a folder");

        int? shards = parsed.Count(slurm);
        if (shards is not null && (options.Shard is not null || !IsText(parsed) || shards < 1))
            throw new UsageException($"--slurm {shards}: it needs a shard or more, and neither --shard nor --json");

        // Even without files, cells go to a disk so that memory stays small.
        string? folder = FigureFile(parsed) is null ? Folder(parsed, UsualFolder(model)) : null;
        string root = folder ?? Path.Combine(Path.GetTempPath(), $"continuation-{Guid.NewGuid():N}");
        try
        {
            if (shards is { } count && new SlurmSweep(plan, figure, root, new(forSbatch), Terminal).Submit(count))
                return ExitStatus.Done;
            var sweep = Compute(Sweep.Compute, model, options with { Folder = Path.Combine(root, PartFolder.UsualName) });
            if (options.Shard is not null)
                return Publish(Report.Of(sweep) with { Files = [] }, parsed, root, sweep.Parts!.PathOf(plan.Wanted));

            // The result holds all that the parts do. Those of a cluster stay, to show it that nothing is missing.
            var status = Publish(Report.Of(sweep, figure), parsed, model);
            if (shards is null && status != ExitStatus.Interrupted)
                sweep.Parts!.Delete();
            return status;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or UsageException { Status: ExitStatus.NoResult })
        {
            var failure = error as UsageException ?? UsageException.CannotWrite(root, error);
            throw folder is null || shards is not null || failure.Status != ExitStatus.NoResult
                ? failure
                : new($"{failure.Message}. {Resume}", failure.Status);
        }
        catch (OperationCanceledException) when (folder is not null)
        {
            Terminal.Tell($"interrupted. {Resume} when the same command is run again");
            return ExitStatus.Interrupted;
        }
        finally
        {
            if (folder is null && Directory.Exists(root))
                Directory.Delete(root, recursive: true);
        }
    }
}
