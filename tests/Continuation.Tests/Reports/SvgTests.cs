using System.Xml.Linq;
using Continuation.Reports;
using OxyPlot;

namespace Continuation.Tests;

public class SvgTests
{
    [Fact]
    public void The_figure_names_its_axes_points_and_only_the_styles_in_use()
    {
        var texts = Texts(Rendered.DiagramOf(Rendered.Hopf));
        Assert.Superset(new HashSet<string> { "x", "y", "p", "H1", "unstable equilibrium", "stable cycle (min, max)" }, texts);
        Assert.DoesNotContain("unstable cycle (min, max)", texts);
    }

    [Fact]
    public void Markup_in_a_name_stays_text()
    {
        var diagram = Rendered.DiagramOf(Rendered.Hopf, new() { Cycles = false }, "</text><b>&x^{2}\u0001");
        Assert.Contains("</text><b>&x^{2}?", Texts(diagram));
    }

    [Fact]
    public void Stability_changes_style_at_the_special_point()
    {
        var stretches = Stretch.Of(Rendered.DiagramOf(Rendered.Hopf, new() { Cycles = false }).Branches);
        Assert.Equal([true, false], stretches.Select(stretch => Style.Of(stretch).Dashes is not null));
        Assert.Equal(0, stretches[0].Samples.Min(sample => sample.Parameters[0]), 12);
        Assert.Equal(0, stretches[1].Samples.Max(sample => sample.Parameters[0]), 12);
    }

    [Fact]
    public void A_narrow_family_of_cycles_gets_a_zoom_that_it_fills()
    {
        var zoom = View.Of(Rendered.DiagramOf(Rendered.Hopf, new() { Vary = [new("p", -10, 0.04)] }))[1].Fit(0);
        Assert.InRange(zoom.Left, -0.04, 0);
        Assert.InRange(zoom.Top, 0.2, 0.3);
    }

    [Fact]
    public void A_branch_that_runs_to_infinity_does_not_set_the_axis()
    {
        var window = View.Of(Rendered.DiagramOf("#@ vary p=0:1\npar p=1\nx'=1-p*x"))[0].Fit(0);
        Assert.InRange(window.Top, 2, 50);
    }

    [Fact]
    public void A_line_is_cut_where_it_leaves_the_window()
    {
        var pieces = new Window(0, 4, 0, 1).Clip([new(0, 0), new(2, 2), new(4, 0), new(8, 0)]);
        Assert.Equal(2, pieces.Count);
        Assert.Equal([new(0, 0), new(1, 1)], pieces[0]);
        Assert.Equal([new(3, 1), new(4, 0)], pieces[1].Distinct());
    }

    [Fact]
    public void Labels_of_coincident_points_do_not_collide()
    {
        OxyRect area = new(0, 0, 300, 150);
        ScreenPoint marker = new(4, 75);
        LabelLayout layout = new(area, [], [marker]);
        OxyRect[] boxes = [.. Enumerable.Range(0, 6).Select(_ => layout.Place(marker, new(28, 14))!.Value)];
        Assert.All(boxes, box => Assert.Equal(box, box.Intersect(area)));
        Assert.All(boxes, box => Assert.Single(boxes, other => box.Intersect(other) is { Width: > 0, Height: > 0 }));
    }

    private static HashSet<string> Texts(Diagram diagram) =>
    [
        .. XDocument.Parse(Rendered.Text(stream => DiagramSvg.Write(diagram, stream)).TrimStart('\uFEFF'))
            .Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value),
    ];
}
