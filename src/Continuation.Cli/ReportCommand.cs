using System.CommandLine;
using System.CommandLine.Help;
using Continuation.Reports;

namespace Continuation.Cli;

/// <summary>A command that prints a report and saves its files.</summary>
internal abstract class ReportCommand : Command
{
    private readonly Option<bool> json = Flag("--json", "Print the result as JSON, and write no files unless --out is given.");
    private readonly Option<bool> open = Flag("--open", "Open the result's page in the browser.");
    private readonly Option<string> folder;

    protected ReportCommand(string name, string description, Argument<string> source, string usualFolder, Terminal terminal)
        : base(name, description)
    {
        folder = Single("--out", "DIR", $"Where files go. Default: {usualFolder}.");

        // The parser would take a misspelt option for the source.
        source.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: ['-', ..] option }])
                given.AddError($"Unrecognized option '{option}'.");
        });
        Arguments.Add(source);
        SetAction(parsed => (int)Run(parsed.GetRequiredValue(source), parsed, terminal));
    }

    /// <summary>For the commands whose results can have special points.</summary>
    protected Option<string> TableOption { get; } =
        Single("--table", "latex|markdown", "Print only the table of points, and write no files unless --out is given.");

    public static Option<string[]> Repeatable(string name, string form, string description) =>
        new(name) { HelpName = form, Description = description + " Repeatable." };

    public static Option<string> Single(string name, string form, string description) =>
        new(name) { HelpName = form, Description = description };

    protected static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>Adds the command's own options, then those that all share.</summary>
    protected virtual void AddOptions(params Option[] own)
    {
        foreach (var option in (Option[])[.. own, folder, json, open, new HelpOption()])
            Options.Add(option);
    }

    /// <summary>The report, and where its files go unless the user says.</summary>
    protected abstract (Report Report, string Folder) Prepare(string source, ParseResult parsed, Terminal terminal);

    private static List<string> Save(Report report, string folder)
    {
        try
        {
            return [.. report.Files.Select(file => file.Save(folder))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"cannot write to the folder '{folder}'; choose another with --out. {error.Message}");
        }
    }

    private ExitStatus Run(string source, ParseResult parsed, Terminal terminal)
    {
        string? chosen = parsed.GetValue(folder);
        if (chosen is "")
            throw new UsageException("--out needs the name of a folder");
        bool asJson = parsed.GetValue(json), asTable = parsed.GetValue(TableOption) is not null, asText = !asJson && !asTable;
        var markup = parsed.Choice<TableMarkup>(TableOption);
        if (asJson && asTable)
            throw new UsageException("--json and --table both print the result; choose one");

        var (report, usual) = Prepare(source, parsed, terminal);
        foreach (string warning in report.Warnings)
            terminal.Tell($"warning: {warning}");

        // The result is printed first, so that it is not lost if a file cannot be written.
        using var text = terminal.OpenText();
        if (asJson)
            report.WriteJson(terminal.Output);
        else if (asTable)
            (report.WriteTable ?? throw new UsageException("--table: only a diagram has a table of points"))(text, markup);
        else
            report.WriteText(text);
        text.Flush();

        var paths = asText || chosen is not null || parsed.GetValue(open) ? Save(report, chosen ?? usual) : [];
        if (asText)
        {
            Table saved = new("Files");
            paths.ForEach(path => saved.Add(path));
            saved.Write(text);
            text.Flush();
        }

        if (terminal.Interrupt.IsCancellationRequested)
            return ExitStatus.Interrupted;
        if (parsed.GetValue(open))
            Opener.Open(paths.Find(path => path.EndsWith(".html", StringComparison.Ordinal)), terminal);
        return report.Failed ? ExitStatus.NoResult : ExitStatus.Done;
    }
}
