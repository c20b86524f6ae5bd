using System.CommandLine;
using Continuation.Reports;

namespace Continuation.Cli;

/// <summary>A command that reads a model, makes one call to the engine and reports the result.</summary>
internal abstract class ModelCommand(string name, string description, Terminal terminal) : ReportCommand(
    name,
    description,
    new("MODEL") { Description = "An .ode file, or the name of a bundled example." },
    "a folder named after the model",
    terminal)
{
    private readonly Option<string[]> set = Repeatable("--set", "NAME=VALUE", "Override a parameter or an initial value.");
    private readonly Option<string> preset = Single("--preset", "NAME", "Use the values of one of the model's 'set' lines.");
    private ProgressBar? progress;

    /// <summary>For the commands that can use several.</summary>
    protected Option<string> ThreadsOption { get; } =
        Single("--threads", "N", "Default: all cores. The result does not depend on it.");

    protected override void AddOptions(params Option[] own) => base.AddOptions([.. own, set, preset]);

    protected T WithValues<T>(T options, ParseResult parsed)
        where T : ModelOptions =>
        options with { Set = parsed.Assignments(set), Preset = parsed.GetValue(preset), Progress = progress };

    protected abstract Report Compute(Model model, ParseResult parsed, CancellationToken interrupt);

    protected override (Report Report, string Folder) Prepare(string source, ParseResult parsed, Terminal terminal)
    {
        var model = Load(source, parsed.Assignments(set));
        using (progress = terminal.ShowProgress(Name))
            return (Compute(model, parsed, terminal.Interrupt), model.Name.Trim('.').Length > 0 ? model.Name : "model");
    }

    private static Model Load(string argument, Dictionary<string, double> given)
    {
        if (File.Exists(argument))
            return Model.Load(argument, given);
        if (Examples.Text(argument) is { } text)
            return Model.Parse(text, argument);
        if (Path.HasExtension(argument) || Path.GetFileName(argument) != argument)
            return Model.Load(argument, given);
        throw new UsageException($"'{argument}' is neither a file nor a bundled example ({string.Join(", ", Examples.Names)})");
    }
}
