using System.Text.Json;

namespace Continuation.Reports.Json;

/// <summary>The equilibria at fixed parameters as JSON.</summary>
internal static class EquilibriaJson
{
    public static void Write(EquilibriumSet set, Stream stream) =>
        ResultJson.Write(stream, "equilibria", set.Warnings, set.Model, json =>
        {
            json.WriteStartObject("options");
            json.Domain(set.Options);
            json.WriteBoolean("certify", set.Options.Certify);
            json.WriteEndObject();
            if (set.SetAside.Count > 0)
                json.Strings("setAside", set.SetAside);
            if (set.Completeness is { } proof)
                json.WriteBoolean("complete", proof.Proved);
            json.Optional("completeness", set.Completeness);
            json.Objects("equilibria", set.Equilibria, Equilibrium);
        });

    public static void Equilibrium(Utf8JsonWriter json, Equilibrium equilibrium)
    {
        json.Values("state", equilibrium.State);
        json.Optional("outputs", equilibrium.Outputs);
        json.WriteBoolean("stable", equilibrium.Stable);
        json.WriteString("type", equilibrium.Type);
        if (equilibrium.Proof is { Box.Count: > 0 } proof)
            json.Ranges("enclosure", proof.Box);
        json.Optional("proof", equilibrium.Proof);
        Spectrum(json, equilibrium);
        json.Numbers("coefficients", equilibrium.Coefficients);
        json.Numbers("determinants", equilibrium.Determinants);
    }

    public static void Spectrum(Utf8JsonWriter json, Equilibrium equilibrium)
    {
        json.Pairs("eigenvalues", equilibrium.Eigenvalues);
        if (equilibrium.Multipliers.Count > 0)
            json.Pairs("multipliers", equilibrium.Multipliers);
    }
}
