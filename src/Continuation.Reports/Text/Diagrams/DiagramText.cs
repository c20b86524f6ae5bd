using Continuation.Reports.Figures.Points;
using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text.Diagrams;

/// <summary>A diagram as text for people.</summary>
internal static class DiagramText
{
    // Of the branches that stopped early, so many are listed and the rest counted.
    private const int MostStops = 5;

    public static void Write(Diagram diagram, TextWriter text)
    {
        var range = diagram.Options.Vary[0];
        text.WriteLine($"{Printable(diagram.Model.Name)}, {range.Name} from {Precise(range.Low)} to {Precise(range.High)}: "
            + $"{Contents(diagram)}, {Count(diagram.Points.Count, "special point", "special points")}");
        DissectionText.Write(diagram, text);
        if (!diagram.Options.Search)
            text.WriteLine("Nothing was searched for beyond what is connected to the initial state.");
        if (!diagram.Options.Switching)
            text.WriteLine("The branches that leave branch points were not followed.");
        Points(diagram, range.Name).Write(text);
        foreach (var point in diagram.Points.Where(point => HasDetails(diagram, point)))
            PointText.Details(point).Write(text);
        RegimeText.Write(diagram, text);
        if (diagram.Options.Slopes)
        {
            SlopeText.Ranges(diagram).Write(text);
            SlopeText.Extrema(diagram).Write(text);
        }

        foreach (double value in diagram.Options.At.Distinct())
            At(diagram, range.Name, value).Write(text);
        EarlyStops(diagram).Write(text);
    }

    private static string Contents(Diagram diagram)
    {
        int families = diagram.Branches.Count(branch => branch.Kind == SolutionKind.Cycle);
        if (diagram.IsForced)
            return Count(families, "family of periodic responses", "families of periodic responses");

        string cycles =
            diagram.Options.Cycles ? Count(families, "family of cycles", "families of cycles") : "cycles not followed";
        return $"{Count(diagram.Branches.Count - families, "branch", "branches")} of "
            + $"{(diagram.Model.IsMap ? "fixed points" : "equilibria")}, {cycles}";
    }

    // In a crowd, the details of the points where cycles change or end are left to the files.
    private static bool HasDetails(Diagram diagram, SpecialPoint point) =>
        point.Solution.Reachable
        && (point.Type is PointType.LP or PointType.BP or PointType.H || !MainPoints.AreCrowded(diagram));

    private static Table Points(Diagram diagram, string parameter)
    {
        Table table = new("Special points");
        if (diagram.Points.Count > 0)
            table.Add("point", parameter, diagram.Options.Certify ? "digits" : "error", "what it is");
        var listed = MainPoints.Of(diagram);
        foreach (var point in listed)
        {
            var (value, trust) = point.Proof is { Proved: true, Box: [.., var side] }
                ? (ProofText.ProvedDigits(side), "proved")
                : (Precise(PointText.Location(point)), point.Proof is null ? Digits(point.Error, "0e+00") : "not proved");
            table.Add(point.Id, value, trust, PointText.Summary(point, ProofText.Title(point)));
        }

        string[] others =
            [.. diagram.Points.Except(listed).CountBy(point => point.Type).Select(type => $"{type.Value} {type.Key}")];
        if (others.Length > 0)
        {
            table.Note = $"and {diagram.Points.Count - listed.Count} more on cycles, which do not change what is stable "
                + $"({string.Join(", ", others)}): see points.csv";
        }

        if (ProofText.Uncovered(listed) is { } labels)
            table.Note = table.Note is null ? labels : $"{table.Note}. {labels}";
        return table;
    }

    private static Table At(Diagram diagram, string parameter, double value)
    {
        Table table = new($"At {parameter} = {Precise(value)}");
        Solution[] solutions = [.. diagram.At.Where(solution => Precise(solution.Parameters[0]) == Precise(value))];
        if (solutions.Length == 0)
            table.Add("nothing was found");
        foreach (var solution in solutions)
        {
            string stability = solution switch
            {
                { Point: not null } => "critical",
                { Stable: true } => "stable",
                _ => "unstable",
            };
            string what = $"{stability} {SolutionText.Noun(solution)}{SolutionText.Reach(solution)}";
            if (solution.Period is { } period)
            {
                string rhythm =
                    $"period {Digits(period, "G9")}{SolutionText.Spikes(solution.Spikes)}{SolutionText.Turns(solution)}";
                table.Add(solution.Branch, what, $"{rhythm}, multipliers {Spectrum(solution.Multipliers)}");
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

        // Failures come before the branches that were left on purpose.
        var stops = (
            from branch in diagram.Branches
            from end in branch.Ends
            where end.Reason >= EndReason.Undefined
            orderby end.Reason >= EndReason.Budget
            select (branch.Id, end.Message)).Distinct().ToList();
        foreach (var (id, message) in stops.Take(MostStops))
            table.Add(id, message);
        if (stops.Count > MostStops)
            table.Note = $"and {stops.Count - MostStops} more: see the 'ends' of the branches in diagram.json";
        return table;
    }
}
