using System.CommandLine;
using Continuation.Cli.Options;
using Continuation.Reports;
using Continuation.Reports.Figures;

namespace Continuation.Cli.Commands.Bases;

/// <summary>A command that reads a model, makes one call to the engine and reports the result.</summary>
internal abstract class ModelCommand : ReportCommand
{
    private readonly Option<string[]> set = Repeatable("--set", "NAME=VALUE", "Override a parameter or an initial value.");
    private readonly Option<string> preset = Single("--preset", "NAME", "Use the values of one of the model's 'set' lines.");
    private readonly Option<string> threads = Single("--threads", "N", "The most threads to use. Default: all cores.");
    private readonly Argument<string> source;

    protected ModelCommand(string name, string description, Terminal terminal)
        : base(name, description, "a folder named after the model", terminal) =>
        source = AddSource(new Argument<string>("MODEL") { Description = "An .ode or SBML file, or the name of a bundled example." });

    protected virtual bool WritesFiles => true;

    /// <summary>For the commands that take a forcing's period.</summary>
    protected Option<string> PeriodOption { get; } =
        Single("--period", "FORMULA", "The period of the forcing, such as 2*pi/w. Default: what the equations show.");

    protected static string UsualFolder(Model model) => model.Name.Trim('.').Length > 0 ? model.Name : "model";

    protected override void AddOptions(params Option[] own) => base.AddOptions([.. own, set, preset, threads]);

    protected T WithValues<T>(T options, ParseResult parsed)
        where T : ModelOptions =>
        options with { Set = parsed.Assignments(set), Preset = parsed.GetValue(preset), Threads = parsed.Count(threads) };

    /// <summary>Makes the call to the engine, with a progress bar if someone is watching.</summary>
    protected TResult Compute<TOptions, TResult>(
        Func<Model, TOptions, CancellationToken, TResult> compute, Model model, TOptions options)
        where TOptions : ModelOptions
    {
        using var progress = Terminal.ShowProgress(Name);
        return compute(model, options with { Progress = progress }, Terminal.Interrupt);
    }

    protected ExitStatus Publish(Report report, ParseResult parsed, Model model) => Publish(report, parsed, UsualFolder(model));

    /// <summary>A mistake in the figure's options should not cost the computation, so they are checked first.</summary>
    protected FigureOptions ReadFigure(ParseResult parsed, Model model)
    {
        var figure = ReadFigure(parsed).For(model);
        FigureFiles.Check(model, figure);
        return figure;
    }

    protected abstract ExitStatus Run(Model model, ParseResult parsed);

    protected override ExitStatus Run(ParseResult parsed)
    {
        var model = Load(parsed.GetRequiredValue(source), parsed.Assignments(set));
        if (WritesFiles)
            CheckFolder(parsed, UsualFolder(model));
        return Run(model, parsed);
    }

    private static Model Load(string argument, Dictionary<string, double> given)
    {
        if (Path.GetExtension(argument) == ".json")
            throw new UsageException($"'{argument}' is not a model. To draw a saved result again, use 'continuation plot'");
        if (File.Exists(argument))
            return Model.Load(argument, given);
        if (File.Exists(argument + ".ode"))
            return Model.Load(argument + ".ode", given);
        if (Examples.Text(argument) is { } text)
            return Model.Parse(text, argument, given);
        if (Path.HasExtension(argument) || Path.GetFileName(argument) != argument)
            return Model.Load(argument, given);
        throw new UsageException($"'{argument}' is neither a file nor a bundled example ({string.Join(", ", Examples.Names)})");
    }
}
