using System.Text.Json;

namespace Continuation.Reports.Json;

/// <summary>How a model was understood, as JSON.</summary>
internal static class CheckJson
{
    public static void Write(ModelCheck check, Stream stream) =>
        ResultJson.Write(stream, "check", check.Warnings, check.Model, json =>
        {
            json.WriteStartObject("options");
            json.Settings(check.Options);
            json.WriteBoolean("latex", check.Options.Notation == Notation.Latex);
            json.WriteEndObject();
            json.WriteBoolean("dependsOnTime", check.DependsOnTime);
            json.WriteString("linearAlgebra", check.LinearAlgebra);
            json.Strings("presets", [.. check.Model.Presets.Keys]);
            json.Objects("equations", check.Equations, Formula);
            json.Objects("outputs", check.Outputs, Formula);
            json.Objects("events", check.Events, Formula);
            json.Objects("jacobian", check.Jacobian, Formula);
            json.Objects("definitions", check.Definitions, Formula);
            json.Objects("totals", check.Totals, Formula);
        });

    private static void Formula(Utf8JsonWriter json, Formula formula)
    {
        json.WriteString("left", formula.Left);
        json.WriteString("right", formula.Right);
    }
}
