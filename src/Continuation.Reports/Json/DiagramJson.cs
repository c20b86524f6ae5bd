using System.Text.Json;
using Continuation.Reports.Text.Diagrams;

namespace Continuation.Reports.Json;

/// <summary>A diagram as JSON, with all that is needed to draw it or compute it again.</summary>
internal static class DiagramJson
{
    // The points of an abridged diagram keep all their states until they have so many together, about 12 MB.
    private const int MostInProfiles = 400_000;

    public static void Write(Diagram diagram, Stream stream, bool hasProfiles = true) =>
        ResultJson.Write(stream, "diagram", diagram.Warnings, diagram.Model, json =>
        {
            Options(json, diagram.Options);
            if (diagram.SetAside.Count > 0)
                json.Strings("setAside", diagram.SetAside);
            json.Optional("angles", diagram.Angles);
            if (diagram.Abridged is { } abridged)
                json.Strings("abridgedTo", abridged.States.Keys);
            HashSet<SpecialPoint> profiled = [.. diagram.Points.Take(hasProfiles ? MostInProfiles / Math.Max(1, diagram.Model.States.Count) : 0)];
            json.Objects("points", diagram.Points, (each, point) => Point(each, point, profiled.Contains(point) ? point.Profile : null));
            json.Objects("regimes", diagram.Regimes, Regime);
            if (diagram.Options.Vary.Count == 2)
                json.Objects("regions", diagram.Regions, (each, region) => Region(each, region, diagram));
            else
                json.Objects("observations", diagram.Observations, Observation);
            json.Objects("at", diagram.At, Solution);
            if (diagram.Options.Slopes)
                json.Objects("extrema", diagram.Extrema, Extremum);
            json.Objects("branches", diagram.Branches, Branch);
            if (diagram.Iterates.Count > 0)
                json.Objects("iterates", diagram.Iterates, Iterates);
            if (diagram.Trajectory is { } trajectory)
                Trajectory(json, trajectory);
        });

    private static void Options(Utf8JsonWriter json, DiagramOptions options)
    {
        json.WriteStartObject("options");
        json.Ranges("vary", options.Vary);
        json.Strings("freeze", options.Freeze);
        json.Domain(options);
        json.Numbers("at", options.At);
        if (options.Vary.Count == 2)
            json.Numbers("atSecond", options.AtSecond);
        json.Optional("period", options.Period);
        json.WriteBoolean("cycles", options.Cycles);
        json.WriteBoolean("search", options.Search);
        json.WriteBoolean("switching", options.Switching);
        json.WriteBoolean("certify", options.Certify);
        json.WriteNumber("doublings", options.Doublings);
        json.WriteBoolean("doublingsGiven", options.GivenDoublings is not null);
        json.WriteBoolean("thorough", options.Thorough);
        json.WriteBoolean("slopes", options.Slopes);
        json.WriteEndObject();
    }

    private static void Point(Utf8JsonWriter json, SpecialPoint point, NamedValues? profile)
    {
        json.WriteString("id", point.Id);
        json.WriteString("type", point.Type.ToString());
        json.Strings("branches", point.Branches);
        Orbit(json, point.Solution, profile);
        json.Number("error", point.Error);
        if (point.Proof is { Proved: true, Box: [.., var parameter] })
            json.Ranges("enclosure", [parameter]);
        json.Optional("proof", point.Proof);
        json.Optional("kind", point.Kind);
        json.Optional("criticality", point.Criticality);
        if (point.Focus is { } focus)
            json.WriteBoolean("focus", focus);
        json.Optional("heading", point.Heading);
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

    private static void Extremum(Utf8JsonWriter json, Extremum extremum)
    {
        json.WriteString("of", extremum.State);
        json.WriteBoolean("largest", extremum.Largest);
        Solution(json, extremum.Solution);
    }

    private static void Regime(Utf8JsonWriter json, Regime regime)
    {
        json.Number("low", regime.Low);
        json.Number("high", regime.High);
        json.Objects("attractors", regime.Attractors, Solution);
        json.Objects("observed", regime.Observed, Observation);
    }

    private static void Observation(Utf8JsonWriter json, Observation observation)
    {
        json.WriteString("kind", observation.Kind.Label());
        json.Values("parameters", observation.Parameters);
        json.Number("low", observation.Low);
        json.Number("high", observation.High);
        json.Values("min", observation.Min);
        json.Values("max", observation.Max);
        json.Optional("period", observation.Period);
        json.Optional("spikes", observation.Spikes);
        json.Optional("exponent", observation.Exponent);
    }

    private static void Iterates(Utf8JsonWriter json, Iterates iterates)
    {
        json.Values("parameters", iterates.Parameters);
        SimulationJson.Columns(json, "states", iterates.States);
        SimulationJson.Columns(json, "outputs", iterates.Outputs);
    }

    private static void Region(Utf8JsonWriter json, Region region, Diagram diagram)
    {
        json.WriteString("id", region.Id);
        json.WriteString("description", RegionText.Name(region, diagram));
        json.Values("parameters", region.Parameters);
        json.Objects("equilibria", region.Equilibria, EquilibriaJson.Equilibrium);
        json.Objects("cycles", region.Cycles, Solution);
        json.Objects("observed", region.Observed, Observation);
        json.Objects("polygons", region.Polygons, (each, corners) =>
        {
            each.Numbers("x", [.. corners.Select(corner => corner.X)]);
            each.Numbers("y", [.. corners.Select(corner => corner.Y)]);
        });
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
        json.Optional("coefficients", solution.Coefficients);
        json.Optional("criticality", solution.Criticality);
        if (solution.Wraps)
            json.WriteBoolean("wraps", true);
        if (solution.Snic)
            json.WriteBoolean("snic", true);
        Orbit(json, solution);
    }

    private static void Orbit(Utf8JsonWriter json, Solution solution, NamedValues? profile = null)
    {
        json.Values("parameters", solution.Parameters);
        json.Values("state", profile ?? solution.State);
        json.Optional("outputs", solution.Outputs);
        if (!solution.Reachable)
            json.WriteBoolean("reachable", false);
        if (solution.Period is { } period)
        {
            json.Number("period", period);
            json.Optional("spikes", solution.Spikes);
            json.Optional("forcingPeriods", solution.ForcingPeriods);
            json.Optional("winding", solution.Winding);
            json.Values("min", solution.Min);
            json.Values("max", solution.Max);
            json.Optional("minOutputs", solution.MinOutputs);
            json.Optional("maxOutputs", solution.MaxOutputs);
            json.Pairs("multipliers", solution.Multipliers);
            if (solution.Course is { } course)
                Course(json, course);
        }
        else
        {
            json.Pairs("eigenvalues", solution.Eigenvalues);
            json.Optional("slopes", solution.Slopes);
        }
    }

    // In full precision, since a spike can be a millionth of the time covered.
    private static void Trajectory(Utf8JsonWriter json, Trajectory trajectory)
    {
        json.WriteStartObject("trajectory");
        SimulationJson.Series(json, trajectory);
        json.WriteEndObject();
    }

    // It is for drawing and makes up most of the file, so it has single precision.
    private static void Course(Utf8JsonWriter json, Trajectory course)
    {
        json.WriteStartObject("course");
        json.Rough("times", course.Times.Count, k => course.Times[k]);
        foreach (var (key, rows) in new[] { ("states", course.States), ("outputs", course.Outputs) })
        {
            json.WriteStartObject(key);
            for (int i = 0; i < rows[0].Count; i++)
                json.Rough(rows[0].Keys[i], rows.Count, k => rows[k][i]);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
