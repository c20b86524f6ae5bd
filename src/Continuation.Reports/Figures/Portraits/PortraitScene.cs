using Continuation.LinearAlgebra;
using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Layout;
using OxyPlot;
using static Continuation.Reports.Figures.Portraits.PortraitStyle;

namespace Continuation.Reports.Figures.Portraits;

/// <summary>What one panel of a portrait shows, placed on the page.</summary>
internal sealed class PortraitScene
{
    private const string HiddenField = "field", HiddenNullclines = "nullclines", HiddenOrbits = "orbits";
    private const string HiddenManifolds = "manifolds";

    // Along a curve between its arrows, and between any arrow and another, or a mark.
    private const double ArrowSpacing = 330, Clearance = 26;
    private const int MostArrows = 3;

    // An orbit that is this many times as long as its panel is wide winds tightly, and is drawn finer.
    private const double Dense = 22;

    // In a small panel, arrows of the field that would be nearer than this are left out.
    private const double FieldSpacing = 12;

    // The share of a short curve that lies before its first arrow.
    private const double FirstArrow = 0.4;

    // As a share of the axes: a step along the field so short that the scales do not bend it.
    private const double HeadingStep = 1e-4;

    private static readonly Pen Plumb = new(Style.Faint, 0.7, [2, 3]);

    private readonly int[] states;
    private readonly List<(Style Style, List<ScreenPoint> Line, bool Directed)> curves = [];
    private readonly List<(Style Style, List<double[]> Points)> clouds = [];
    private readonly List<(ScreenPoint At, ScreenVector Heading)> field = [];
    private readonly List<(ScreenPoint At, OxyColor Colour)> starts = [];
    private readonly List<(string Label, string Type, double[] Point)> equilibria;

    public PortraitScene(Portrait portrait, PortraitPanel panel, int[] states, Viewport view, Hidden hidden)
    {
        (this.states, View) = (states, view);
        equilibria = [.. portrait.Equilibria.Select((each, k) => (Label: $"E{k + 1}", each.Type, Point: Point(each.State)))
            .Where(each => view.Contains(each.Point) && !hidden.Includes(each.Label))];
        if (view is FlatViewport && !hidden.Includes(HiddenField))
        {
            foreach (var arrow in panel.Field.Where(arrow => view.Contains(Point(arrow.State))).Select(Arrow))
            {
                bool hasRoom = field.TrueForAll(other => other.At.DistanceTo(arrow.At) > FieldSpacing);
                if (double.IsNormal(arrow.Heading.Length) && hasRoom)
                    field.Add(arrow);
            }
        }

        foreach (var line in view is FlatViewport && !hidden.Includes(HiddenNullclines) ? panel.Nullclines : [])
            Add(PortraitStyle.Nullcline(portrait, panel, line.State), line.Points, directed: false);
        bool isDotted = portrait.Model.IsMap && !portrait.IsCobweb;
        bool marksStarts = portrait.Options.Starts.Count > 0 || (panel.Field.Count == 0 && !isDotted);
        void AddOrbit(Style style, IEnumerable<NamedValues> points)
        {
            if (isDotted)
                clouds.Add((style, [.. points.Select(Point)]));
            else
                Add(style, points);
        }

        foreach (var (index, orbit) in hidden.Includes(HiddenOrbits) ? [] : panel.Orbits.Index())
        {
            var style = Orbit(portrait, panel, index);
            AddOrbit(style, orbit.States);
            if (marksStarts && view.Contains(Point(orbit.States[0])))
                starts.Add((view.ToScreen(Point(orbit.States[0])), style.Colour));
        }

        var separatrices = hidden.Includes(HiddenManifolds) ? [] : portrait.Separatrices;
        foreach (var separatrix in separatrices.OrderBy(each => each.Stable))
            Add(PortraitStyle.Separatrix(separatrix.Stable), separatrix.Course.States);
        foreach (var cycle in portrait.Cycles.Where((_, k) => !hidden.Includes($"C{k + 1}")))
            AddOrbit(Cycle(cycle.Stable), cycle.Course!.States);
    }

    public Viewport View { get; }

    /// <exception cref="ModelException">Something is to be hidden that no portrait has.</exception>
    public static Hidden Choice(FigureOptions options) =>
        new(options, [HiddenField, HiddenNullclines, HiddenOrbits, HiddenManifolds]);

    public void ExplainMarks(Legend legend)
    {
        foreach (string type in equilibria.Select(each => each.Type).Order(StringComparer.Ordinal))
            legend.Add(type, EquilibriumMark.Of(type).Draw);
        if (starts.Count > 0)
            legend.Add("start", (canvas, at) => DrawStart(canvas, at, Style.Faint));
    }

    public void ExplainLines(Sheet sheet)
    {
        curves.ForEach(curve => sheet.Legend.Add(curve.Style, sheet.Names.Within(curve.Style.Meaning)));
        foreach (var (style, _) in clouds)
        {
            sheet.Legend.Add(sheet.Names.Within(style.Meaning), (canvas, at) =>
                canvas.Circle(at, style.Thickness + 1, style.Colour));
        }

        if (field.Count > 0)
            sheet.Legend.Add(Field.Meaning, (canvas, at) => DrawFieldArrow(canvas, at, new(1, 0)));
    }

    public void Draw(Sheet sheet)
    {
        var canvas = sheet.Canvas;
        var numbers = View.DrawAxes(sheet);
        field.ForEach(arrow => DrawFieldArrow(canvas, arrow.At, arrow.Heading));
        foreach (var (style, line, _) in curves)
            canvas.Line(line, (Viewport.Length(line) > Dense * View.Area.Width ? style with { Thickness = 0.55 } : style).Pen);

        foreach (var cloud in clouds.GroupBy(each => each.Style, each => each.Points))
            DrawCloud(canvas, cloud.Key, [.. cloud.SelectMany(points => points)]);

        var marks = equilibria.ConvertAll(each => View.ToScreen(each.Point));
        List<ScreenPoint> taken = [.. marks, .. starts.Select(start => start.At)];
        foreach (var (style, line, _) in curves.Where(curve => curve.Directed).Reverse())
            DrawArrows(canvas, style, line, taken);

        // A line to the floor tells how deep in the box a point is.
        if (View is SolidViewport solid)
        {
            for (int k = 0; k < equilibria.Count; k++)
                canvas.Line([marks[k], solid.Below(equilibria[k].Point)], Plumb);
        }

        starts.ForEach(start => DrawStart(canvas, start.At, start.Colour));
        DrawLabels(canvas, marks, numbers);
        var stableLast = equilibria.Zip(marks).OrderBy(pair => pair.First.Type.StartsWith("stable", StringComparison.Ordinal));
        foreach (var (each, at) in stableLast)
            EquilibriumMark.Of(each.Type).Draw(canvas, at);
    }

    private static void DrawArrows(Picture canvas, Style style, List<ScreenPoint> line, List<ScreenPoint> taken)
    {
        double due = Math.Min(FirstArrow * Viewport.Length(line), ArrowSpacing / 3);
        for (int k = 1, drawn = 0; k < line.Count && drawn < MostArrows; k++)
        {
            var step = line[k] - line[k - 1];
            var at = line[k - 1] + (step * 0.5);
            due -= step.Length;
            if (due > 0 || taken.Exists(other => other.DistanceTo(at) < Clearance))
                continue;
            DrawArrowhead(canvas, at, step, style.Colour, 7 + (2 * style.Thickness));
            taken.Add(at);
            due = ArrowSpacing;
            drawn++;
        }
    }

    /// <summary>A map's orbits are a haze of dots, and the points of its cycles stand out.</summary>
    private void DrawCloud(Picture canvas, Style style, List<double[]> points)
    {
        if (style.Colour != Style.Ink)
        {
            View.DrawDots(canvas, points, style.Colour);
        }
        else
        {
            points.FindAll(View.Contains).ForEach(point =>
                canvas.Circle(View.ToScreen(point), style.Thickness + 1, style.Colour));
        }
    }

    private void DrawLabels(Picture canvas, List<ScreenPoint> marks, List<OxyRect> numbers)
    {
        LabelLayout layout =
            new(View.Area, curves.ConvertAll(curve => curve.Line), [.. marks, .. starts.Select(start => start.At)]);
        numbers.ForEach(layout.Avoid);
        foreach (var (each, mark) in equilibria.Zip(marks))
            layout.Draw(canvas, mark, each.Label);
    }

    private double[] Point(NamedValues state) => Array.ConvertAll(states, i => state[i]);

    private void Add(Style style, IEnumerable<NamedValues> line, bool directed = true) =>
        curves.AddRange(View.Clip(line.Select(Point)).Select(piece => (style, piece, directed)));

    /// <summary>The direction on the page, which unequal or logarithmic scales bend.</summary>
    private (ScreenPoint At, ScreenVector Heading) Arrow(FieldArrow arrow)
    {
        double[] point = Point(arrow.State), rate = Point(arrow.Rate);
        double speed = View.Axes.Select((axis, i) => Math.Abs(rate[i]) / (axis.High - axis.Low)).Max();
        return (View.ToScreen(point), View.ToScreen(Vectors.Sum(point, HeadingStep / speed, rate)) - View.ToScreen(point));
    }
}
