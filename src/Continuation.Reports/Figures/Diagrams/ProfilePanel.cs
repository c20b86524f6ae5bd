using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Layout;
using OxyPlot;

namespace Continuation.Reports.Figures.Diagrams;

/// <summary>The states of a large model at its first special points, along its first array. Of a grid, it is the middle row.</summary>
internal sealed class ProfilePanel(string name, (int Index, int State)[] places, List<SpecialPoint> points)
{
    private const string Index = "index";
    private const double Thickness = 1.4;

    private static readonly OxyColor[] Colours = [Palette.Blue, Palette.Vermilion, Palette.Green, Palette.Purple, Palette.Orange, Palette.Sky];

    /// <summary>Null if no point has its profile.</summary>
    public static ProfilePanel? Of(Diagram diagram)
    {
        List<SpecialPoint> points = [.. diagram.Points.Where(point => point.Profile is not null).Take(Colours.Length)];
        if (points is not [{ Profile.Keys: var names }, ..])
            return null;

        // The element u12 is in the array u, and u3_12 in the row u3_ of a grid.
        static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray());
        static string Array(string stem) => stem.EndsWith('_') ? Stem(stem[..^1]) : stem;
        var rows = names.Index().Where(each => Stem(each.Item) != each.Item).GroupBy(each => Stem(each.Item)).Where(row => row.Count() > 1).ToList();
        rows = rows.FindAll(row => Array(row.Key) == Array(rows[0].Key));
        if (rows.Count == 0)
            return new("state", [.. names.Select((_, i) => (i + 1, i))], points);

        var middle = rows[(rows.Count - 1) / 2];
        int IndexOf(string name, int place) => int.TryParse(name.AsSpan(middle.Key.Length), out int index) ? index : place;
        return new(middle.Key.TrimEnd('_'), [.. middle.Select(each => (IndexOf(each.Item, each.Index), each.Index)).Order()], points);
    }

    public void Draw(Sheet sheet, OxyRect slot)
    {
        var lines = points.ConvertAll(point => places.Select(place => new[] { place.Index, point.Profile![place.State] }).ToList());
        var upright = Graduation.Fit(name, [.. lines.SelectMany(line => line).Select(place => place[1])], log: false);
        var view = FlatViewport.Stack(slot, Graduation.Between(Index, places[0].Index, places[^1].Index, false), [upright]).First();
        foreach (var (point, line, colour) in points.Zip(lines, Colours))
        {
            Style style = new($"profile at {point.Id}", colour, Thickness, null);
            view.Clip(line).ForEach(part => sheet.Canvas.Line(DouglasPeucker.Simplify(part), style.Pen));
            sheet.Legend.Add(style);
        }

        view.DrawAxes(sheet);
    }
}
