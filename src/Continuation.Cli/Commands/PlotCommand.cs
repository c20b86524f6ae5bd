using System.CommandLine;
using Continuation.Cli.Commands.Bases;
using Continuation.Cli.Options;
using Continuation.Reports;

namespace Continuation.Cli.Commands;

internal sealed class PlotCommand : ReportCommand
{
    private readonly Argument<string> source;

    public PlotCommand(Terminal terminal)
        : base(
            "plot",
            "Draws a saved result again, without computing. Example: continuation plot phage/diagram.json --y period",
            "the result's folder",
            terminal)
    {
        source = AddSource(new Argument<string>("RESULT") { Description = "The JSON file of a result, or its folder." });
        AddOptions(Flags.X, Flags.Y, Flags.Z, Flags.Log, Flags.Window, Flags.Hide, TableOption);
    }

    protected override FigureFlags Flags { get; } = new("a state, an aux, 'period', 'frequency' or a sweep's 'lyapunov'");

    protected override ExitStatus Run(ParseResult parsed)
    {
        string path = Find(parsed.GetRequiredValue(source));
        var report = SavedResult.Read(path, ReadFigure(parsed));

        // Nothing was computed, so no result is replaced: neither this one, whatever its name, nor another beside it.
        bool Drawn(OutputFile file) => Path.GetExtension(file.Name) != ".json" && file.Name != Path.GetFileName(path);
        return Publish(report with { Files = [.. report.Files.Where(Drawn)], Occasional = [] }, parsed, Above(path));
    }

    private static string Find(string path)
    {
        if (Path.GetExtension(path) is ".ode" or ".xml" or ".sbml")
            throw new UsageException($"'{path}' is a model, and plot draws a saved result. Run 'continuation diagram' on it");
        return !Directory.Exists(path) ? path : Directory.GetFiles(path, "*.json") switch
        {
            [var only] => only,
            [] => throw new UsageException($"the folder '{path}' holds no result"),
            var all => throw new UsageException($"choose one of {string.Join(", ", all.Order(StringComparer.Ordinal))}"),
        };
    }
}
