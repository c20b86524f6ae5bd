using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text.Diagrams;

/// <summary>What is stable where in a diagram, followed or only observed, as text for people.</summary>
internal static class RegimeText
{
    public static void Write(Diagram diagram, TextWriter text)
    {
        string parameter = diagram.Options.Vary[0].Name;
        string[] unreachable =
        [
            .. diagram.Regimes.SelectMany(regime => regime.Attractors)
                .Where(attractor => !attractor.Reachable).Select(attractor => attractor.Branch).Distinct(),
        ];
        string sought = diagram.IsForced ? "response"
            : (diagram.Model.IsMap ? "fixed point" : "equilibrium") + (diagram.Options.Cycles ? " or cycle" : "");
        string nothing = $"no {(unreachable.Length > 0 ? "reachable " : "")}stable {sought} was found";

        Table table = new("What is stable");
        foreach (var (low, high, widest) in Rows(diagram))
        {
            // Six digits would not tell the ends of a very thin interval apart.
            Func<double, string> number = Brief(low) == Brief(high) ? Precise : Brief;
            string interval = $"{number(low)} < {parameter} < {number(high)}";
            var lines = Reachable(widest).Select(attractor => SolutionText.Attractor(attractor, diagram.Options.Nonnegative))
                .Concat(widest.Observed.Select(Describe));
            foreach (var (i, line) in lines.DefaultIfEmpty(nothing).Index())
                table.Add(i == 0 ? interval : "", i == 0 ? line : "and " + line);
        }

        if (unreachable.Length > 0)
        {
            table.Note = "Left out as unreachable, since a state is negative: attractors on "
                + $"{List(unreachable.Length, i => unreachable[i])}. See branches.csv, or the grey lines of the figure.";
        }

        table.Write(text);
    }

    /// <summary>The intervals that are listed, each with the widest regime in it, which stands for the others.</summary>
    public static IEnumerable<(double Low, double High, Regime Widest)> Rows(Diagram diagram) =>
        from run in Runs(diagram)
        select (Edge(diagram, run[0].Low), Edge(diagram, run[^1].High), run.MaxBy(regime => regime.High - regime.Low)!);

    /// <summary>Such as <c>chaos, seen in simulation (exponent 0.07 at c = 5.7)</c>.</summary>
    private static string Describe(Observation seen)
    {
        string where = $"at {Values(seen.Parameters, Brief)}";
        string exponent = seen.Exponent is { } estimate ? $"exponent {Digits(estimate, "G2")} " : "";
        string period = seen.Period is { } time ? $"period {Brief(time)} " : "";
        return seen.Kind switch
        {
            ObservationKind.Cycle => $"a cycle{SolutionText.Spikes(seen.Spikes)}, seen in simulation ({period}{where})",
            ObservationKind.Torus => $"a torus, seen in simulation ({where})",
            ObservationKind.Chaos => $"chaos, seen in simulation ({exponent}{where})",
            ObservationKind.Unbounded => $"escape, seen in simulation ({where})",
            _ => $"nothing settled in simulation ({where})",
        };
    }

    /// <summary>The regimes in runs of neighbours that differ only in what is unreachable, or in the sample shown.</summary>
    private static List<List<Regime>> Runs(Diagram diagram)
    {
        List<List<Regime>> runs = [];
        foreach (var regime in diagram.Regimes)
        {
            if (runs is [.., var last] && Contents(last[0]).SequenceEqual(Contents(regime)))
                last.Add(regime);
            else
                runs.Add([regime]);
        }

        return runs;
    }

    private static IEnumerable<string> Contents(Regime regime) =>
        Reachable(regime).Select(each => each.Branch + SolutionText.Presence(each, false) + SolutionText.Spikes(each.Spikes))
            .Concat(regime.Observed.Select(seen => seen.Kind.Label() + SolutionText.Spikes(seen.Spikes)))
            .Order(StringComparer.Ordinal);

    private static IEnumerable<Solution> Reachable(Regime regime) => regime.Attractors.Where(attractor => attractor.Reachable);

    private static double Edge(Diagram diagram, double value) =>
        diagram.Points.FirstOrDefault(point => point.Parameters[0] == value) is { } point ? PointText.Location(point) : value;
}
