using System.Text.Json;
using Continuation.Diagrams;
using Continuation.Diagrams.FastSlow;
using Continuation.Models;

namespace Continuation.Reports.Json.Reading;

/// <summary>Reads what <see cref="DiagramJson"/> writes.</summary>
internal sealed class DiagramReader(string[] parameters, string[] states, string[] outputs, bool isMap)
{
    public static Diagram Read(JsonElement result)
    {
        var (given, saved) = (result.ReadModel(), result.Member("options"));
        var model = Diagram.Prepare(given, saved.ReadDomain(new DiagramOptions { Vary = saved.ReadRanges("vary") }));
        var options = saved.ReadDomain(new DiagramOptions
        {
            Vary = saved.ReadRanges("vary") is { Length: 1 or 2 } ranges
                ? Array.ConvertAll(ranges, range => Names.Range(model, range))
                : throw new JsonException("'vary' should be one range or two."),
            At = saved.ReadNumbers("at"),
            AtSecond = saved.Holds("atSecond") ? saved.ReadNumbers("atSecond") : [],
            Period = saved.ReadOptionalText("period"),
            Cycles = saved.ReadFlag("cycles"),
            Search = saved.ReadFlag("search"),
            Switching = saved.ReadFlag("switching"),
            Certify = saved.ReadFlag("certify"),
            GivenDoublings = GivenDoublings(saved),
            Thorough = saved.ReadFlag("thorough", absent: false),
            Slopes = saved.ReadFlag("slopes", absent: false),
        });
        if (saved.Holds("freeze"))
            options = options with { Freeze = Dissection.Frozen(model, saved.ReadTexts("freeze"), options.Vary) };
        string[] aside = result.ReadSetAside(model);
        var reduced = Diagram.Without(model, aside, options);
        var subsystem = Dissection.Subsystem(reduced, options);
        if (result.Holds("abridgedTo"))
        {
            subsystem = result.ReadTexts("abridgedTo") is var kept && kept.All(subsystem.States.ContainsKey)
                ? Abridgement.Keeping(subsystem, kept)
                : throw new JsonException("'abridgedTo' should be states.");
        }

        DiagramReader reader =
            new([.. options.Vary.Select(range => range.Name)], [.. subsystem.States.Keys], [.. subsystem.Outputs], model.IsMap);
        return new(model, options)
        {
            SetAside = aside,
            Abridged = subsystem.Norm is null ? null : subsystem,
            Warnings = result.ReadTexts("warnings"),
            Points = result.ReadList("points", reader.Point),
            Regimes = result.ReadList("regimes", reader.Regime),
            Observations = result.ReadOptionalList("observations", reader.Observation),
            Iterates = result.ReadOptionalList("iterates", reader.Iterates),
            Angles = result.ReadOptionalValues("angles"),
            Regions = options.Vary.Count == 2 ? result.ReadList("regions", json => reader.Region(json, subsystem)) : [],
            At = result.ReadList("at", reader.Solution),
            Extrema = options.Slopes ? result.ReadList("extrema", reader.Extremum) : [],
            Branches = result.ReadList("branches", reader.Branch),
            Trajectory = result.Holds("trajectory") && model.States.ContainsKey(options.Vary[0].Name)
                ? reader.Course(result.Member("trajectory"), [.. reduced.States.Keys.Except(options.Freeze)])
                : null,
        };
    }

    // A file that does not say shows it only by a number other than the default.
    private static int? GivenDoublings(JsonElement options)
    {
        int doublings = (int)options.ReadNumber("doublings");
        return options.ReadFlag("doublingsGiven", absent: doublings != new DiagramOptions().Doublings) ? doublings : null;
    }

    // A point's coefficients are the numbers that it has beyond those of every point.
    private static NamedValues Coefficients(JsonElement point)
    {
        string[] names =
        [
            .. from member in point.EnumerateObject()
               where member.Value.ValueKind is JsonValueKind.Number or JsonValueKind.Null
                   && member.Name is not ("error" or "period" or "spikes" or "forcingPeriods")
               select member.Name,
        ];
        return new(names, Array.ConvertAll(names, name => point.ReadNumber(name)));
    }

    private static LiuConditions Liu(JsonElement liu) =>
        new(liu.ReadNumbers("coefficients"), liu.ReadNumbers("determinants"), liu.ReadNumber("slope"), liu.ReadFlag("holds"));

    private SpecialPoint Point(JsonElement json) => new()
    {
        Id = json.ReadText("id"),
        Type = json.ReadChoice<PointType>("type"),
        Branches = json.ReadTexts("branches"),
        Solution = Orbit(json, json.ReadTexts("branches").FirstOrDefault(""), json.ReadText("id"), stable: false),
        Error = json.ReadNumber("error"),
        Proof = json.ReadProof("proof"),
        Kind = json.ReadOptionalText("kind"),
        Criticality = json.ReadOptionalText("criticality"),
        Focus = json.Holds("focus") ? json.ReadFlag("focus") : null,
        Heading = json.ReadOptionalText("heading"),
        Coefficients = Coefficients(json),
        Direction = json.ReadValues("direction", json.Holds("direction") ? states : []),
        Profile = json.Member("state").GetPropertyCount() > states.Length ? json.ReadValues("state") : null,
        Liu = json.Holds("liu") ? Liu(json.Member("liu")) : null,
    };

    private Regime Regime(JsonElement json) =>
        new(json.ReadNumber("low"), json.ReadNumber("high"), json.ReadList("attractors", Solution))
        {
            Observed = json.ReadOptionalList("observed", Observation),
        };

    private Observation Observation(JsonElement json)
    {
        // What escapes need not have an extent.
        NamedValues Extent(string key) => json.ReadValues(key, json.ReadValues(key).Count > 0 ? states : []);
        return new()
        {
            Kind = json.ReadChoice<ObservationKind>("kind"),
            Parameters = json.ReadValues("parameters", parameters),
            Low = json.ReadNumber("low"),
            High = json.ReadNumber("high"),
            Min = Extent("min"),
            Max = Extent("max"),
            Period = json.ReadOptionalNumber("period"),
            Spikes = json.ReadOptionalCount("spikes"),
            Exponent = json.ReadOptionalNumber("exponent"),
        };
    }

    private Iterates Iterates(JsonElement json)
    {
        var rows = SimulationReader.Rows(json, "states", states);
        return new(json.ReadValues("parameters", parameters), rows, SimulationReader.Rows(json, "outputs", outputs, rows.Length));
    }

    private Region Region(JsonElement json, Model model) => new()
    {
        Id = json.ReadText("id"),
        Parameters = json.ReadValues("parameters", parameters),
        Description = json.ReadOptionalText("description"),
        Equilibria = json.ReadList("equilibria", each => EquilibriaReader.Equilibrium(each, model)),
        Cycles = json.ReadOptionalList("cycles", Solution),
        Observed = json.ReadOptionalList("observed", Observation),
        Polygons = json.ReadList("polygons", each =>
            each.ReadNumbers("x").Zip(each.ReadNumbers("y"), (x, y) => new PlanePoint(x, y)).ToArray()),
    };

    private Extremum Extremum(JsonElement json) => states.Contains(json.ReadText("of"))
        ? new(json.ReadText("of"), json.ReadFlag("largest"), Solution(json))
        : throw new JsonException("'of' should be a state.");

    private Branch Branch(JsonElement json) => new()
    {
        Id = json.ReadText("id"),
        Kind = json.ReadChoice<SolutionKind>("kind"),
        From = json.ReadText("from"),
        Ends = json.ReadList("ends", end => new BranchEnd(end.ReadChoice<EndReason>("reason"), end.ReadText("message"))),
        Samples = json.ReadList("samples", sample => Sample(sample, json.ReadText("id"), json)),
    };

    private Solution Solution(JsonElement json) => Sample(json, json.ReadText("branch"), json);

    private Solution Sample(JsonElement json, string branch, JsonElement owner) => Orbit(
        json, branch, json.ReadOptionalText("point"), json.ReadFlag("stable"),
        parameters.Length == 2 ? owner.ReadChoice<SolutionKind>("kind") : null);

    private Solution Orbit(JsonElement json, string branch, string? point, bool stable, SolutionKind? curve = null)
    {
        bool cycle = json.Holds("period");
        return new()
        {
            Kind = curve ?? (cycle && !(isMap && json.ReadNumber("period") == 1) ? SolutionKind.Cycle : SolutionKind.Equilibrium),
            Coefficients = json.ReadOptionalValues("coefficients"),
            Criticality = curve is null ? null : json.ReadOptionalText("criticality"),
            Wraps = json.ReadFlag("wraps", absent: false),
            Snic = json.ReadFlag("snic", absent: false),
            Branch = branch,
            Point = point,
            Stable = stable,
            Parameters = json.ReadValues("parameters", parameters),
            State = json.ReadValues("state", states),
            Min = json.ReadValues(cycle ? "min" : "state", states),
            Max = json.ReadValues(cycle ? "max" : "state", states),
            Outputs = json.ReadValues("outputs", outputs),
            MinOutputs = json.ReadValues(cycle ? "minOutputs" : "outputs", outputs),
            MaxOutputs = json.ReadValues(cycle ? "maxOutputs" : "outputs", outputs),
            Period = cycle ? json.ReadNumber("period") : null,
            Spikes = json.ReadOptionalCount("spikes"),
            ForcingPeriods = json.ReadOptionalCount("forcingPeriods"),
            Winding = json.ReadOptionalValues("winding"),
            IsOfMap = isMap,
            Reachable = json.ReadFlag("reachable", absent: true),
            Multipliers = cycle ? json.ReadPairs("multipliers") : [],
            Eigenvalues = cycle ? [] : json.ReadPairs("eigenvalues"),
            Slopes = json.ReadValues("slopes", json.Holds("slopes") ? states : []),
            LazyCourse = json.Holds("course") ? new(Course(json.Member("course"), states)) : null,
        };
    }

    private Trajectory Course(JsonElement json, string[] names)
    {
        double[] times = json.ReadNumbers("times");
        var rows = SimulationReader.Rows(json, "states", names, times.Length);
        var aux = SimulationReader.Rows(json, "outputs", outputs, times.Length);
        return new() { Times = times, States = rows, Outputs = aux, Final = rows[^1] };
    }
}
