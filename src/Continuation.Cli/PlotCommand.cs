using System.CommandLine;
using System.Text.Json;
using Continuation.Reports;

namespace Continuation.Cli;

internal sealed class PlotCommand : ReportCommand
{
    private readonly DiagramAxisOptions axes = new();
    private readonly Option<string> z = Single("--z", "NAME", "The third axis of a portrait.");

    public PlotCommand(Terminal terminal)
        : base(
            "plot",
            "Draws a saved result again, without computing. Example: continuation plot phage/diagram.json --y period",
            new("RESULT") { Description = "The JSON file of a result." },
            "the result's folder",
            terminal) =>
        AddOptions([.. axes.All, z, TableOption]);

    protected override (Report Report, string Folder) Prepare(string source, ParseResult parsed, Terminal terminal)
    {
        var report = Read(source, axes.Read(parsed), parsed.GetValue(z));

        // Nothing was computed, so no result is replaced: neither this one, whatever its name, nor another beside it.
        bool Drawn(OutputFile file) => Path.GetExtension(file.Name) != ".json" && file.Name != Path.GetFileName(source);
        string folder = Path.GetDirectoryName(source) is [_, ..] given ? given : ".";
        return (report with { Files = [.. report.Files.Where(Drawn)] }, folder);
    }

    private static Report Redraw(JsonElement result, DiagramAxes axes, string? z) => result.ReadText("kind") switch
    {
        "diagram" when z is not null => throw new UsageException("--z: a diagram's figure has two axes. Its page has a 3D view"),
        "diagram" => Report.Of(DiagramReader.Read(result), axes),
        "equilibria" when (axes, z) is not ({ X: null, Y: [], Log: [], Window: [] }, null) =>
            throw new UsageException("a list of equilibria has no axes to choose. 'continuation portrait' draws them"),
        "equilibria" => Report.Of(EquilibriaReader.Read(result)),
        "simulate" => Report.FromSimulationJson(result, axes.X, axes.Y, z, axes.Log, axes.Window),
        "portrait" => Report.FromPortraitJson(result, axes.X, axes.Y, z, axes.Log, axes.Window),
        var kind => throw new UsageException($"a result of the kind '{kind}' cannot be plotted"),
    };

    private static Report Read(string path, DiagramAxes axes, string? z)
    {
        try
        {
            var result = JsonElement.Parse(File.ReadAllText(path));
            if (!result.Holds("format") || !result.Holds("kind"))
                throw new UsageException($"'{path}' is not a result of continuation: it has no 'format' and 'kind'");
            return result.ReadNumber("format") switch
            {
                ResultJson.Format => Redraw(result, axes, z),
                > ResultJson.Format and var format => throw new UsageException(
                    $"'{path}' has format {Format.Brief(format)}, which needs a newer version of continuation"),
                _ => throw new JsonException($"'format' should be {ResultJson.Format}."),
            };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            throw new UsageException($"'{path}' is damaged, or is not the JSON of a result: {error.Message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            string cause =
                Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? error.Message : "there is no such file";
            throw new UsageException($"cannot read the result '{path}': {cause}");
        }
    }
}
