using System.Text.Json;

namespace Continuation.Reports;

internal sealed partial record Report
{
    public static Report Of(Portrait portrait) => Of(portrait, log: []);

    /// <summary>A saved portrait, drawn again without computing.</summary>
    internal static Report FromPortraitJson(JsonElement result, string? x, string[] y, string? z, string[] log, Bounds[] window)
    {
        if (y.Length > 1)
            throw new ModelException("A portrait has one --y.");
        var portrait = PortraitReader.Read(result, x, y.FirstOrDefault(), z, window);
        log = SeriesAxes.Logarithmic(log, portrait.Options.Axes, Portrait.Windows(window, portrait.Model.States.Keys, "state"));
        return portrait.Panels.SelectMany(panel => panel.Window)
            .FirstOrDefault(side => side.High <= 0 && log.Contains(side.Name)) is { } bad
            ? throw new ModelException($"--log {bad.Name}: the portrait has no positive values of it.")
            : Of(portrait, log);
    }

    private static Report Of(Portrait portrait, string[] log)
    {
        OutputFile json = new("portrait.json", stream => PortraitJson.Write(portrait, stream));
        return new(portrait.Warnings, text => PortraitText.Write(portrait, text), json.Write,
        [
            json,
            new("curves.csv", stream => PortraitCsv.Write(portrait, stream)),
            new("portrait.svg", stream => PortraitSvg.Write(portrait, log, stream)),
        ]);
    }
}
