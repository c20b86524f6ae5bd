using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text.Diagrams;

/// <summary>What there is to say about one special point.</summary>
internal static class PointText
{
    /// <summary>Such as <c>supercritical Hopf, l1 = -0.00062085, omega = 0.252192, period 24.9143</c>.</summary>
    public static string Summary(SpecialPoint point, string? title = null)
    {
        string summary = title ?? (point.Heading is null ? Title(point) : $"{Title(point)}, {point.Heading}");
        string[] shown = point.Type == PointType.BP ? [] : ["a", "b", "c", "d", "l1", "omega", "angle", "sigma"];
        foreach (string name in shown)
        {
            if (point.Coefficients.TryGetValue(name, out double value))
                summary += $", {name} = {Brief(value)}";
        }

        return Period(point) is { } period ? $"{summary}, period {Brief(period)}{SolutionText.Turns(point.Solution)}" : summary;
    }

    /// <summary>The full name, and whether the point is unreachable.</summary>
    public static string Title(SpecialPoint point) => FullName(point) + SolutionText.Reach(point.Solution);

    /// <summary>Such as <c>supercritical Hopf</c>.</summary>
    public static string FullName(SpecialPoint point) => point.Criticality switch
    {
        null => Name(point),
        "super" or "sub" => $"{point.Criticality}critical {Name(point)}",
        var other => $"{other} {Name(point)}",
    };

    public static string Name(PointType type) => type switch
    {
        PointType.LP => "fold",
        PointType.BP => "branch point",
        PointType.H => "Hopf",
        PointType.LPC => "fold of cycles",
        PointType.PD => "period doubling",
        PointType.NS => "torus bifurcation",
        PointType.BPC => "branch point of cycles",
        PointType.HOM => "infinite period",
        PointType.BT => "Bogdanov-Takens",
        PointType.CP => "cusp",
        PointType.GH => "generalised Hopf",
        PointType.ZH => "zero-Hopf",
        PointType.HH => "double Hopf",
        PointType.CPC => "cusp of cycles",
        PointType.GPD => "generalised period doubling",
        PointType.CH => "Chenciner",
        PointType.R1 => "1:1 resonance",
        PointType.R2 => "1:2 resonance",
        PointType.R3 => "1:3 resonance",
        PointType.R4 => "1:4 resonance",
        PointType.LPPD => "fold-flip",
        PointType.LPNS => "fold-torus",
        PointType.PDNS => "flip-torus",
        PointType.NSNS => "double torus",
        PointType.NSS => "neutral saddle",
        PointType.NSF => "neutral saddle-focus",
        PointType.DRS => "double real stable eigenvalue",
        PointType.DRU => "double real unstable eigenvalue",
        PointType.NCH => "non-central loop to a saddle-node",
        _ => type.ToString(),
    };

    /// <summary>The period of the cycle there, or of those that are born there.</summary>
    public static double? Period(SpecialPoint point) =>
        point.Coefficients.TryGetValue("omega", out double omega) ? Math.Tau / omega : point.Solution.Period;

    /// <summary>The parameter's value, or zero if it differs from zero by no more than its error.</summary>
    public static double Location(SpecialPoint point, int parameter = 0) =>
        Math.Abs(point.Parameters[parameter]) <= point.Error ? 0 : point.Parameters[parameter];

    public static Table Details(SpecialPoint point)
    {
        Table table = new($"{point.Id}, on {string.Join(", ", point.Branches)}");
        var solution = point.Solution;
        if (solution.Kind == SolutionKind.Cycle)
        {
            table.Add("range", SolutionText.Extent(solution));
            table.Add("multipliers", Spectrum(solution.Multipliers));
        }
        else
        {
            table.Add("state", ProofText.State(point.State, point.Proof));
            if (solution.IsOfMap)
                table.Add("multipliers", Spectrum(solution.Multipliers));
        }

        string parameter = point.Parameters.Keys[0];
        if (point.Coefficients.TryGetValue("slope", out double slope))
        {
            if (point.Type == PointType.BP)
                table.Add("centre manifold", CentreManifold(point, slope));
            else
                table.Add("crossing", $"d Re(eigenvalue)/d{parameter} = {Precise(slope)}");
        }

        var direction = point.Direction.With([.. point.Direction.Values.Select(entry => Side(point) * entry + 0.0)]);
        if (direction.Count > 0)
            table.Add(point.Type == PointType.BP ? "u lies along" : "null vector", Values(direction, Brief));
        if (point.Liu is { } liu)
        {
            table.Add("Liu's criterion", liu.Holds ? "holds" : "does not hold");
            table.Add("", Numbered("p", 0, liu.Coefficients));
            table.Add("", $"{Numbered("D", 1, liu.Determinants)}, dD{liu.Determinants.Count}/d{parameter} = {Brief(liu.Slope)}");
        }

        ProofText.AddTo(table, point.Proof);
        return table;
    }

    private static string Name(SpecialPoint point) => (point.Type, point.Kind) switch
    {
        (PointType.NS, _) when point.Solution.IsOfMap => "Neimark-Sacker bifurcation",
        (PointType.LP, "corner") => "fold at a corner",
        (PointType.BP, "transcritical" or "pitchfork") => point.Kind!,
        (PointType.BP, "multiple") => "multiple branch point",
        (PointType.ZH, "transcritical") => "transcritical-Hopf",
        (PointType.HOM, "snic") => "saddle-node on an invariant circle",
        (PointType.HOM, "heteroclinic") => "heteroclinic cycle",
        (PointType.HOM, _) => point.Focus == true ? "homoclinic orbit to a saddle-focus" : "homoclinic orbit",
        (PointType.NSS, "heteroclinic") => "neutral heteroclinic cycle",
        _ => Name(point.Type),
    };

    /// <summary>−1 if the point's direction must be reversed for u to be positive where the invaders are, else 1.</summary>
    private static int Side(SpecialPoint point) => (point.Heading, point.Coefficients.GetValueOrDefault("a")) switch
    {
        ("forward", > 0) or ("backward", < 0) => -1,
        _ => 1,
    };

    // u' = slope·(p − p₀)·u + a·u² + c·u³
    private static string CentreManifold(SpecialPoint point, double slope)
    {
        string parameter = point.Parameters.Keys[0];
        double origin = Location(point);
        string offset = origin == 0 ? parameter : $"({parameter}{Signed(-origin, Precise)})";

        // A pitchfork's a is zero but for rounding.
        bool cubic = point.Coefficients.TryGetValue("c", out double c);
        string term = cubic
            ? $"{Signed(c, Factor)}u^3"
            : $"{Signed(Side(point) * point.Coefficients.GetValueOrDefault("a", double.NaN), Factor)}u^2";
        return $"u' = {Factor(slope)}{offset} u{term}";
    }

    private static string Factor(double value) => Brief(value) switch { "1" => "", "-1" => "-", var digits => digits + " " };

    private static string Signed(double value, Func<double, string> number) =>
        $" {(value < 0 ? '-' : '+')} {number(Math.Abs(value))}";
}
