using System.Text.Json;
using Continuation.Reports.Figures;
using Continuation.Reports.Json;
using Continuation.Reports.Json.Reading;
using Continuation.Reports.Text;

namespace Continuation.Reports;

/// <summary>The report of a result that was saved as JSON, made without computing.</summary>
internal static class SavedResult
{
    /// <exception cref="ModelException">The file is no result that this version reads, or the axes do not fit it.</exception>
    public static Report Read(string path, FigureOptions axes)
    {
        try
        {
            var result = SavedFile.ReadHead(path);
            if (!result.Holds("format") || !result.Holds("kind"))
                throw new ModelException($"'{path}' is not a result of continuation: it has no 'format' and 'kind'");
            return result.ReadNumber("format") switch
            {
                ResultJson.Format => Of(result.ReadText("kind"), result, path, axes),
                > ResultJson.Format and var format => throw new ModelException(
                    $"'{path}' has format {Format.Brief(format)}, which needs a newer version of continuation"),
                _ => throw new JsonException($"'format' should be {ResultJson.Format}."),
            };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            throw new ModelException($"'{path}' is damaged, or is not the JSON of a result: {error.Message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            string cause = File.Exists(path) ? error.Message : "there is no such file";
            throw new ModelException($"cannot read the result '{path}': {cause}");
        }
    }

    private static Report Of(string kind, JsonElement result, string path, FigureOptions axes) => kind switch
    {
        "diagram" => Report.Of(DiagramReader.Read(result), axes),
        "equilibria" when axes is not (null, [], null, [], []) =>
            throw new ModelException("a list of equilibria has no axes to choose. 'continuation portrait' draws them"),
        "equilibria" => Report.Of(EquilibriaReader.Read(result)),
        "simulate" => Report.Of(SimulationReader.Read(result), axes),
        "portrait" when axes.Y.Length > 1 => throw new ModelException("a portrait has one --y"),
        "portrait" => Report.Of(PortraitReader.Read(result, axes.X, axes.Y.FirstOrDefault(), axes.Z, axes.Window), axes),
        "prc" => Report.Of(PhaseResponseReader.Read(result), axes),
        "sweep" => Report.Of(SweepReader.Read(result, path), axes),
        _ => throw new ModelException($"a result of the kind '{kind}' cannot be plotted"),
    };
}
