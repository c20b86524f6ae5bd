using System.Text.Json;

namespace Continuation.Reports;

/// <summary>A diagram as JSON, with all that is needed to draw it or compute it again.</summary>
internal static class DiagramJson
{
    public static void Write(Diagram diagram, Stream stream) =>
        ResultJson.Write(stream, "diagram", diagram.Warnings, diagram.Model, json =>
        {
            Options(json, diagram.Options);
            json.Objects("points", diagram.Points, Point);
            json.Objects("regimes", diagram.Regimes, Regime);
            json.Objects("at", diagram.At, Solution);
            json.Objects("branches", diagram.Branches, Branch);
        });

    private static void Options(Utf8JsonWriter json, DiagramOptions options)
    {
        json.WriteStartObject("options");
        json.Ranges("vary", options.Vary);
        json.Domain(options);
        json.Numbers("at", options.At);
        json.WriteBoolean("cycles", options.Cycles);
        json.WriteNumber("doublings", options.Doublings);
        json.WriteEndObject();
    }

    private static void Point(Utf8JsonWriter json, SpecialPoint point)
    {
        json.WriteString("id", point.Id);
        json.WriteString("type", point.Type.ToString());
        json.Strings("branches", point.Branches);
        Orbit(json, point.Solution);
        json.Number("error", point.Error);
        json.Optional("kind", point.Kind);
        json.Optional("criticality", point.Criticality);
        foreach (var (name, value) in point.Coefficients)
            json.Number(name, value);
        json.Optional("direction", point.Direction);
        if (point.Liu is { } liu)
        {
            json.WriteStartObject("liu");
            json.Numbers("coefficients", liu.Coefficients);
            json.Numbers("determinants", liu.Determinants);
            json.Number("slope", liu.Slope);
            json.WriteBoolean("holds", liu.Holds);
            json.WriteEndObject();
        }
    }

    private static void Regime(Utf8JsonWriter json, Regime regime)
    {
        json.Number("low", regime.Low);
        json.Number("high", regime.High);
        json.Objects("attractors", regime.Attractors, Solution);
    }

    private static void Branch(Utf8JsonWriter json, Branch branch)
    {
        json.WriteString("id", branch.Id);
        json.WriteString("kind", branch.Kind.Label());
        json.WriteString("from", branch.From);
        json.Objects("ends", branch.Ends, End);
        json.Objects("samples", branch.Samples, Sample);
    }

    private static void End(Utf8JsonWriter json, BranchEnd end)
    {
        json.WriteString("reason", end.Reason.Label());
        json.WriteString("message", end.Message);
    }

    private static void Solution(Utf8JsonWriter json, Solution solution)
    {
        json.WriteString("kind", solution.Kind.Label());
        json.WriteString("branch", solution.Branch);
        Sample(json, solution);
    }

    private static void Sample(Utf8JsonWriter json, Solution solution)
    {
        json.Optional("point", solution.Point);
        json.WriteBoolean("stable", solution.Stable);
        Orbit(json, solution);
    }

    private static void Orbit(Utf8JsonWriter json, Solution solution)
    {
        json.Values("parameters", solution.Parameters);
        json.Values("state", solution.State);
        json.Optional("outputs", solution.Outputs);
        if (solution.Period is { } period)
        {
            json.Number("period", period);
            json.Values("min", solution.Min);
            json.Values("max", solution.Max);
            json.Optional("minOutputs", solution.MinOutputs);
            json.Optional("maxOutputs", solution.MaxOutputs);
            json.Pairs("multipliers", solution.Multipliers);
        }
        else
        {
            json.Pairs("eigenvalues", solution.Eigenvalues);
        }
    }
}
