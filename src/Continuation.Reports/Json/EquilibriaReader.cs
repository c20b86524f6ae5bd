using System.Text.Json;

namespace Continuation.Reports;

/// <summary>Reads what <see cref="EquilibriaJson"/> writes.</summary>
internal static class EquilibriaReader
{
    public static EquilibriumSet Read(JsonElement result)
    {
        var model = result.ReadModel();
        return new(model, result.Member("options").ReadDomain(new EquilibriumOptions()))
        {
            Warnings = result.ReadTexts("warnings"),
            Equilibria = result.ReadList("equilibria", json => Equilibrium(json, model)),
        };
    }

    public static Equilibrium Equilibrium(JsonElement json, Model model) => new()
    {
        State = json.ReadValues("state", [.. model.States.Keys]),
        Outputs = json.ReadValues("outputs", [.. model.Outputs]),
        Stable = json.ReadFlag("stable"),
        Type = json.ReadText("type"),
        Eigenvalues = json.ReadPairs("eigenvalues"),
        Coefficients = json.ReadNumbers("coefficients"),
        Determinants = json.ReadNumbers("determinants"),
    };
}
