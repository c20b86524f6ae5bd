using Continuation.Reports.Figures.Planes;
using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text.Diagrams;

/// <summary>A diagram in two parameters as text for people.</summary>
internal static class PlaneText
{
    public static void Write(Diagram diagram, TextWriter text)
    {
        var ranges = diagram.Options.Vary.Select(range => $"{range.Name} from {Precise(range.Low)} to {Precise(range.High)}");
        text.WriteLine($"{Printable(diagram.Model.Name)}, {string.Join(" and ", ranges)}: "
            + $"{Count(diagram.Branches.Count, "curve", "curves")}, "
            + $"{Count(diagram.Points.Count, "special point", "special points")}, "
            + $"{Count(diagram.Regions.Count, "region", "regions")}");
        DissectionText.Write(diagram, text);
        if (diagram.Model.IsMap || diagram.IsForced)
        {
            text.WriteLine($"Curves are followed for cycles of up to {diagram.Options.LongestInPlane} "
                + (diagram.Model.IsMap ? "points." : "periods of the forcing."));
        }


        Table curves = new("Curves");
        foreach (var curve in diagram.Branches)
            curves.Add(curve.Id, Name(curve), string.Join("; ", curve.Ends.Select(end => end.Message).Distinct()));
        curves.Write(text);

        Table points = new("Special points");
        if (diagram.Points.Count > 0)
            points.Add(["point", .. diagram.Options.Vary.Select(range => range.Name), "on", "what it is"]);
        foreach (var point in diagram.Points)
        {
            points.Add(
                point.Id,
                Precise(PointText.Location(point)),
                Precise(PointText.Location(point, 1)),
                string.Join(", ", point.Branches),
                Summary(point));
        }

        points.Write(text);

        Table regions = new("Regions");
        foreach (var region in diagram.Regions)
            regions.Add(region.Id, $"as at {Values(region.Parameters, Brief)}", RegionText.Name(region, diagram));
        regions.Write(text);

        foreach (var (held, values) in new[] { diagram.Options.At, diagram.Options.AtSecond }.Index())
        {
            foreach (double value in values)
                Cuts(diagram, held, value).Write(text);
        }
    }

    /// <summary>Where the curves cross the line on which the first or the second parameter has a value.</summary>
    private static Table Cuts(Diagram diagram, int held, double value)
    {
        Table cuts = new($"At {diagram.Options.Vary[held].Name} = {Precise(value)}");
        var found = diagram.At.Where(cut => Precise(cut.Parameters[held]) == Precise(value)).ToList();
        if (found.Count == 0)
            cuts.Add("no curve crosses this line");
        foreach (var cut in found)
        {
            string what = cut.Period is { } period ? $"period {Precise(period)}" : Values(cut.State, Precise);
            cuts.Add(cut.Branch, $"{cut.Parameters.Keys[1 - held]} = {Precise(cut.Parameters[1 - held])}", what);
        }

        return cuts;
    }

    private static string Summary(SpecialPoint point)
    {
        string title = PointText.Title(point);
        if (point.Solution.Period is { } period)
            return $"{title}, period {Brief(period)}";
        return point.Coefficients.Count > 0 ? $"{title}, {Values(point.Coefficients, Brief)}" : title;
    }

    private static string Name(Branch curve)
    {
        string name = LocusStretch.Name(curve.Kind);
        if (curve.Kind is not (SolutionKind.Hopf or SolutionKind.Doubling or SolutionKind.Torus))
            return curve.Samples.Any(sample => sample.Snic) ? $"{name}, with a SNIC" : name;
        string?[] words = [.. curve.Samples.Where(sample => sample.Point is null).Select(LocusStretch.Criticality)];
        return name + (words.Contains("super"), words.Contains("sub")) switch
        {
            (true, true) => ", super- and subcritical",
            (true, false) => ", supercritical",
            (false, true) => ", subcritical",
            _ => words.Contains("degenerate") ? ", degenerate" : "",
        };
    }
}
