using System.CommandLine;
using System.CommandLine.Help;
using Continuation.Reports;

namespace Continuation.Cli;

/// <summary>A command that reads a model, makes one call to the engine and reports the result.</summary>
internal abstract class ModelCommand : Command
{
    private readonly Argument<string> model = new("MODEL") { Description = "An .ode file, or the name of a bundled example." };
    private readonly Option<string[]> set = Repeatable("--set", "NAME=VALUE", "Override a parameter or an initial value.");
    private readonly Option<string> preset = Single("--preset", "NAME", "Use the values of one of the model's 'set' lines.");
    private readonly Option<bool> json = Flag("--json", "Print the result as JSON, and write no files unless --out is given.");
    private readonly Option<string> folder = new("--out")
    {
        HelpName = "DIR",
        Description = "Where files go. Default: a folder named after the model.",
    };

    protected ModelCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        // The parser would take a misspelt option for the model.
        model.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: ['-', ..] option }])
                given.AddError($"Unrecognized option '{option}'.");
        });
        Arguments.Add(model);
        SetAction(parsed => (int)Run(parsed, terminal));
    }

    /// <summary>For the commands that can use several.</summary>
    protected Option<string> ThreadsOption { get; } = Single("--threads", "N", "Default: all cores. The result does not depend on it.");

    protected static Option<string[]> Repeatable(string name, string form, string description) =>
        new(name) { HelpName = form, Description = description + " Repeatable." };

    protected static Option<string> Single(string name, string form, string description) =>
        new(name) { HelpName = form, Description = description };

    protected static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>Adds the command's own options, then those that all share.</summary>
    protected virtual void AddOptions(params Option[] own)
    {
        foreach (var option in (Option[])[.. own, set, preset, folder, json, new HelpOption()])
            Options.Add(option);
    }

    protected T WithValues<T>(T options, ParseResult parsed)
        where T : ModelOptions =>
        options with { Set = parsed.Assignments(set), Preset = parsed.GetValue(preset) };

    protected abstract Report Compute(Model model, ParseResult parsed, CancellationToken interrupt);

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

    private static Table Save(Report report, string folder)
    {
        try
        {
            Table saved = new("Files");
            foreach (var file in report.Files)
                saved.Add(Format.Printable(file.Save(folder)));
            return saved;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"cannot write to the folder '{folder}'; choose another with --out. {error.Message}");
        }
    }

    private ExitStatus Run(ParseResult parsed, Terminal terminal)
    {
        string? chosen = parsed.GetValue(folder);
        if (chosen is "")
            throw new UsageException("--out needs the name of a folder");
        var loaded = Load(parsed.GetRequiredValue(model), parsed.Assignments(set));
        var report = Compute(loaded, parsed, terminal.Interrupt);
        foreach (string warning in report.Warnings)
            terminal.Tell($"warning: {warning}");

        // The result is printed first, so that it is not lost if a file cannot be written.
        if (parsed.GetValue(json))
        {
            report.WriteJson(terminal.Output);
            if (chosen is not null)
                Save(report, chosen);
        }
        else
        {
            using var text = terminal.OpenText();
            report.WriteText(text);
            text.Flush();
            Save(report, chosen ?? (loaded.Name.Trim('.').Length > 0 ? loaded.Name : "model")).Write(text);
        }

        return terminal.Interrupt.IsCancellationRequested ? ExitStatus.Interrupted : report.Failed ? ExitStatus.NoResult : ExitStatus.Done;
    }
}
