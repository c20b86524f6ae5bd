namespace Continuation.Reports.Json;

/// <summary>A phase response curve as JSON.</summary>
internal static class PhaseResponseJson
{
    public static void Write(PhaseResponse result, Stream stream) =>
        ResultJson.Write(stream, "prc", result.Warnings, result.Model, json =>
        {
            json.WriteStartObject("options");
            json.Domain(result.Options);
            json.WriteNumber("samples", result.Options.Samples);
            json.WriteEndObject();
            if (result.SetAside.Count > 0)
                json.Strings("setAside", result.SetAside);
            json.Number("period", result.Period);
            json.Values("state", result.State);
            json.Number("error", result.Error);
            json.Numbers("phases", result.Phases);
            SimulationJson.Columns(json, "response", result.Response);
            SimulationJson.Columns(json, "states", result.States);
        });
}
