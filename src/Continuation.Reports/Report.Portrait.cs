namespace Continuation.Reports;

internal sealed partial record Report
{
    public static Report Of(Portrait portrait)
    {
        OutputFile json = new("portrait.json", stream => PortraitJson.Write(portrait, stream));
        return new(portrait.Warnings, text => PortraitText.Write(portrait, text), json.Write,
            [json, new("curves.csv", stream => PortraitCsv.Write(portrait, stream))]);
    }
}
