using System.Text.Json;

namespace Continuation.Reports.Json.Reading;

/// <summary>Reads what <see cref="PhaseResponseJson"/> writes.</summary>
internal static class PhaseResponseReader
{
    public static PhaseResponse Read(JsonElement result)
    {
        var model = result.ReadSettledModel();
        double[] phases = result.ReadNumbers("phases");
        string[] aside = result.ReadSetAside(model), states = [.. model.States.Keys.Except(aside)];
        return new(model, result.Member("options").ReadDomain(new PhaseResponseOptions { Samples = phases.Length }))
        {
            Period = result.ReadNumber("period"),
            Error = result.ReadNumber("error"),
            Phases = phases,
            States = SimulationReader.Rows(result, "states", states, phases.Length),
            Response = SimulationReader.Rows(result, "response", states, phases.Length),
            SetAside = aside,
            Warnings = result.ReadTexts("warnings"),
        };
    }
}
