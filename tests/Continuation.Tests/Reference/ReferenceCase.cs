using System.Globalization;
using System.Text.Json;

namespace Continuation.Tests;

/// <summary>A model, a range and a domain, with the answers known from closed forms and other programs.</summary>
internal sealed record ReferenceCase(string Model, Dictionary<string, double[]> Vary, ReferenceCase.Point[] Points)
{
    private static readonly string Folder = Repository.PathOf("tests", "Continuation.Tests", "Reference");

    private static readonly JsonSerializerOptions Format = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>Such as <c>core/phage</c>.</summary>
    public static string[] Names { get; } =
    [
        .. Directory.GetFiles(Folder, "*.json", SearchOption.AllDirectories)
            .Select(path => Path.ChangeExtension(Path.GetRelativePath(Folder, path), null).Replace('\\', '/'))
            .Where(name => name.Split('/')[0] is not ("two-parameter" or "cycle-curves"))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>
    /// Those that are followed to every end. A published model, a forced one or a map is slow, and may have branches that are
    /// left.
    /// </summary>
    public static string[] CompleteNames { get; } =
        Array.FindAll(Names, name => name.Split('/')[0] is not ("published" or "forced" or "maps"));

    /// <summary>As on the command line.</summary>
    public string[] Options { get; init; } = [];

    /// <summary>Types of which any further point is false.</summary>
    public string[] CompleteFor { get; init; } = [];

    /// <summary>The same, on the families of cycles born at a Hopf point.</summary>
    public string[] CompleteOnHopfFamilies { get; init; } = [];

    /// <summary><c>all</c> if that holds in the whole domain, and not only on branches connected to the initial state.</summary>
    public string? Scope { get; init; }

    /// <summary>Every equilibrium at the parameter values that they name.</summary>
    public Equilibrium[] Equilibria { get; init; } = [];

    /// <summary>Some of the cycles at the parameter values that they name.</summary>
    public Cycle[] Cycles { get; init; } = [];

    /// <summary>How many stable cycles there are at the parameter values that they name.</summary>
    public CycleCount[] CycleCounts { get; init; } = [];

    /// <summary>What the regimes must hold, besides the stable ones of the equilibria and cycles.</summary>
    public Attractor[] Covered { get; init; } = [];

    /// <summary>In two parameters: places that a curve must pass.</summary>
    public Crossing[] Crossings { get; init; } = [];

    public int MostWarnings { get; init; } = int.MaxValue;

    public Bounds[] Ranges => [.. Vary.Select(entry => new Bounds(entry.Key, entry.Value[0], entry.Value[1]))];

    public Bounds Range => Ranges.Single();

    public static ReferenceCase Load(string name)
    {
        string path = Path.Combine(Folder, name + ".json");
        var known = JsonSerializer.Deserialize<ReferenceCase>(File.ReadAllText(path), Format)!;

        // The core models are the examples that ship.
        bool shipped = name.StartsWith("core/", StringComparison.Ordinal);
        string folder = shipped ? Repository.PathOf("examples") : Path.GetDirectoryName(path)!;
        return known with { Model = Path.Combine(folder, known.Model) };
    }

    public DiagramOptions DiagramOptions()
    {
        var values = Equilibria.Select(known => known.Parameter)
            .Union(Cycles.Select(known => known.Parameter)).Union(CycleCounts.Select(known => known.Parameter));
        var options = new DiagramOptions { Vary = Ranges, At = [.. values.Order()] };
        return Options switch
        {
            [] => options,
            ["--nonnegative"] => options with { Nonnegative = true },
            ["--doublings", var count] => options with { Doublings = int.Parse(count, CultureInfo.InvariantCulture) },
            ["--box", var box] when box.Split('=', ':') is [var name, var low, var high] =>
                options with { Box = [new(name, double.Parse(low, CultureInfo.InvariantCulture), double.Parse(high, CultureInfo.InvariantCulture))] },
            _ => throw new NotSupportedException(string.Join(' ', Options)),
        };
    }

    /// <summary>Mirror images that differ in nothing given here are listed once, with their number of copies.</summary>
    internal sealed record Point(
        string Type, Dictionary<string, double> Parameters, double Tol, Dictionary<string, double>? State, string? Kind,
        string? Criticality, double? Omega, double? L1, double? Period, double PeriodTol, int Copies = 1,
        string? Heading = null)
    {
        public double Parameter => Parameters.Values.Single();
    }

    internal sealed record Equilibrium(double Parameter, Dictionary<string, double> State, bool Stable);

    /// <summary>Multipliers are pairs [re, im], without the trivial one.</summary>
    internal sealed record Cycle(double Parameter, double Period, double PeriodTol, bool Stable, double[][]? Multipliers);

    /// <summary>The curve of a type of point, on the line that holds one parameter, has this value of the other.</summary>
    internal sealed record Crossing(
        string Curve, Dictionary<string, double> At, Dictionary<string, double> Parameters, double Tol, double? Period,
        double PeriodTol, string? Criticality);

    internal sealed record CycleCount(double Parameter, int Stable);

    /// <summary>The kind is that of a solution or of an observation, in lower case.</summary>
    internal sealed record Attractor(double Parameter, string Kind);
}
