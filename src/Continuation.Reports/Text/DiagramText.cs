using static Continuation.Reports.Format;

namespace Continuation.Reports;

/// <summary>A diagram as text for people.</summary>
internal static class DiagramText
{
    // In a cascade with more points than this, the details of those on cycles are left to the files.
    private const int MostDetailed = 50;

    public static void Write(Diagram diagram, TextWriter text)
    {
        var range = diagram.Options.Vary[0];
        int families = diagram.Branches.Count(branch => branch.Kind == SolutionKind.Cycle);
        string equilibria = Count(diagram.Branches.Count - families, "branch", "branches");
        string cycles = diagram.Options.Cycles
            ? Count(families, "family of cycles", "families of cycles")
            : "cycles not followed";
        text.WriteLine($"{Printable(diagram.Model.Name)}, {range.Name} from {Precise(range.Low)} to {Precise(range.High)}: "
            + $"{equilibria} of equilibria, {cycles}, {Count(diagram.Points.Count, "special point", "special points")}");

        if (!diagram.Options.Search)
            text.WriteLine("Nothing was searched for beyond what is connected to the initial state.");
        if (!diagram.Options.Switching)
            text.WriteLine("The branches that leave branch points were not followed.");
        Points(diagram, range.Name).Write(text);
        bool brief = diagram.Points.Count > MostDetailed;
        foreach (var point in diagram.Points.Where(point => !brief || point.Solution.Kind != SolutionKind.Cycle))
            PointText.Details(point).Write(text);
        Regimes(diagram, range.Name).Write(text);
        if (diagram.Options.Slopes)
        {
            SlopeText.Ranges(diagram).Write(text);
            SlopeText.Extrema(diagram).Write(text);
        }

        foreach (double value in diagram.Options.At.Distinct())
            At(diagram, range.Name, value).Write(text);
        EarlyStops(diagram).Write(text);
    }

    private static Table Points(Diagram diagram, string parameter)
    {
        Table table = new("Special points");
        if (diagram.Points.Count > 0)
            table.Add("point", parameter, diagram.Options.Certify ? "digits" : "error", "what it is");
        foreach (var point in diagram.Points)
        {
            var (value, trust) = point.Proof is { Proved: true, Box: [.., var side] }
                ? (ProofText.ProvedDigits(side), "proved")
                : (Precise(PointText.Location(point)), point.Proof is null ? Digits(point.Error, "0e+00") : "not proved");
            table.Add(point.Id, value, trust, PointText.Summary(point));
        }

        return table;
    }

    private static Table Regimes(Diagram diagram, string parameter)
    {
        Table table = new("What is stable");
        foreach (var regime in diagram.Regimes)
        {
            double low = Edge(diagram, regime.Low), high = Edge(diagram, regime.High);

            // Six digits would not tell the ends of a very thin interval apart.
            Func<double, string> number = Brief(low) == Brief(high) ? Precise : Brief;
            string interval = $"{number(low)} < {parameter} < {number(high)}";
            if (regime.Attractors.Count == 0)
                table.Add(interval, $"no stable equilibrium {(diagram.Options.Cycles ? "or cycle " : "")}was found");
            for (int i = 0; i < regime.Attractors.Count; i++)
            {
                string attractor = SolutionText.Attractor(regime.Attractors[i], diagram.Options.Nonnegative);
                table.Add(i == 0 ? interval : "", i == 0 ? attractor : "and " + attractor);
            }
        }

        return table;
    }

    private static double Edge(Diagram diagram, double value) =>
        diagram.Points.FirstOrDefault(point => point.Parameters[0] == value) is { } point ? PointText.Location(point) : value;

    private static Table At(Diagram diagram, string parameter, double value)
    {
        Table table = new($"At {parameter} = {Precise(value)}");
        Solution[] solutions = [.. diagram.At.Where(solution => Precise(solution.Parameters[0]) == Precise(value))];
        if (solutions.Length == 0)
            table.Add("nothing was found");
        foreach (var solution in solutions)
        {
            string stability = solution.Point is not null ? "critical" : solution.Stable ? "stable" : "unstable";
            string what = $"{stability} {solution.Kind.Label()}";
            if (solution.Period is { } period)
            {
                table.Add(solution.Branch, what, $"period {Digits(period, "G9")}, multipliers {Spectrum(solution.Multipliers)}");
                table.Add("", "", SolutionText.Extent(solution));
            }
            else
            {
                table.Add(solution.Branch, what, Values(solution.State, Precise));
                if (solution.Slopes.Count > 0)
                    table.Add("", "", SlopeText.At(solution, diagram.Options.Vary[0]));
            }
        }

        return table;
    }

    private static Table EarlyStops(Diagram diagram)
    {
        Table table = new("Branches that stopped early");
        foreach (var branch in diagram.Branches)
        {
            foreach (var end in branch.Ends.Where(end => end.Reason >= EndReason.Undefined))
                table.Add(branch.Id, end.Message);
        }

        return table;
    }
}
