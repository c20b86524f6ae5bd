using System.Text.Json;
using Continuation.Problems.Structure;

namespace Continuation.Reports.Json.Reading;

/// <summary>Reads what <see cref="EquilibriaJson"/> writes.</summary>
internal static class EquilibriaReader
{
    public static EquilibriumSet Read(JsonElement result)
    {
        var model = result.ReadSettledModel();
        var saved = result.Member("options");
        var options = saved.ReadDomain(new EquilibriumOptions { Certify = saved.ReadFlag("certify") });
        string[] aside = result.ReadSetAside(model);
        var reduced = Accumulators.Without(model, aside, options, []);
        return new(model, options)
        {
            SetAside = aside,
            Completeness = result.ReadProof("completeness"),
            Warnings = result.ReadTexts("warnings"),
            Equilibria = result.ReadList("equilibria", json => Equilibrium(json, reduced)),
        };
    }

    public static Equilibrium Equilibrium(JsonElement json, Model model) => new()
    {
        State = json.ReadValues("state", [.. model.States.Keys]),
        Outputs = json.ReadValues("outputs", [.. model.Outputs]),
        Stable = json.ReadFlag("stable"),
        Proof = json.ReadProof("proof"),
        Type = json.ReadText("type"),
        Eigenvalues = json.ReadPairs("eigenvalues"),
        Multipliers = json.Holds("multipliers") ? json.ReadPairs("multipliers") : [],
        Coefficients = json.ReadNumbers("coefficients"),
        Determinants = json.ReadNumbers("determinants"),
    };
}
