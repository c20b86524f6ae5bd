using System.Text;
using System.Xml.Linq;
using Continuation.Reports.Json;
using static Continuation.Tests.OpenPage;

namespace Continuation.Tests;

[Collection(nameof(Chromium))]
public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    // The page prints seven digits.
    private const double Printed = 2e-6;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The cycle of the normal form has the radius √p and the period π.
    [Fact]
    public async Task A_sweep_shows_its_cells_along_one_axis_and_on_a_map()
    {
        string[] sweep = ["sweep", folder.Write("hopf.ode", Rendered.Hopf), "--vary", "p=1:4:4", "--set", "y=0.5"];
        await using (var page = await Of(chromium, sweep))
        {
            Near.Equal([1, Math.Sqrt(2), Math.Sqrt(3), 2], await page.Drawn("Orbit diagram", "y", "cycle"), Printed);
            Near.Equal(Math.PI, After("period =", await page.Hover("Orbit diagram", 4, 2)), Printed);
        }

        await using var map = await Of(chromium, [.. sweep, "--vary", "x=0:2:3"]);
        Assert.Contains("p = 2, x = 1 cycle", await map.Hover("Map", 2, 1));
        Assert.Contains("cycle 12", await map.Text(In("Outcomes")));
    }

    // The cycle of period two has the points (r + 1 ± √((r − 3)(r + 1)))/2r, and θ′ = 2 − sin θ has Z = 1/θ′.
    [Fact]
    public async Task A_map_shows_each_point_of_its_cycles_and_a_phase_response_its_curve()
    {
        await using (var page = await Of(chromium, "diagram", "logistic-map", "--vary", "r=3.2:3.6"))
        {
            Assert.NotEmpty(await page.Drawn("Diagram", "x", "iterates"));
            foreach (double x in (double[])[(4.2 - Math.Sqrt(0.84)) / 6.4, (4.2 + Math.Sqrt(0.84)) / 6.4])
                Near.Equal(x, After("x =", await page.Hover("Diagram", 3.2, x)), Printed);
        }

        await using (var cobweb = await Of(chromium, "portrait", "logistic-map"))
            Assert.NotEmpty(await cobweb.Drawn("Phase plane", "x", "graph of the map"));

        await using var curve = await Of(chromium, "prc", folder.Write("turn.ode", "th'=2-sin(th)"));
        Near.Equal(1, (await curve.Drawn("Phase response", "y")).Max(), 1e-3);
    }

    [Fact]
    public async Task A_coarse_logarithmic_map_has_all_its_cells()
    {
        string model = folder.Write("decay.ode", "par a=1,b=1\nx'=a-b*x");
        await using var page = await Of(chromium, "sweep", model, "--vary", "a=1:1000:4:log", "--vary", "b=0.1:10:3:log");
        Near.Equal([.. Enumerable.Range(0, 5).Select(k => Math.Pow(10, k - 0.5))], await page.Drawn("Map", "x"), 1e-12);
        Assert.Contains("a = 1, b = 0.1 equilibrium", await page.Hover("Map", 1, 0.1));
    }

    [Fact]
    public async Task Without_WebGL_a_cloud_of_dots_and_a_3D_view_are_still_drawn()
    {
        string model = folder.Write("line.ode", "par p=1\nx'=-y-z\ny'=x+0.2*y\nz'=0.2+z*(x-p)\ninit x=1");
        await using (var page = await WithoutWebGl(chromium, "sweep", model, "--vary", "p=5.6:5.8:48", "--time", "1600"))
        {
            await page.Until("() => document.querySelectorAll('main .scatterlayer .point').length > 2000");
            Assert.True(
                await page.Evaluate<bool>("() => document.querySelector('main .plot').data.every(t => t.type === 'scatter')"));
        }

        await using var solid = await WithoutWebGl(chromium, "portrait", folder.Write("bowl.ode", Rendered.Hopf + "\nz'=x^2-z"));
        Assert.NotEmpty(await solid.Drawn("3D view", "x", "orbit"));
        Assert.Contains("E1", await solid.Text($"{In("3D view")} .annotation"));
    }

    [Fact]
    public async Task The_Salton_Sea_diagram_answers_hovering_clicking_and_other_axes()
    {
        await using var page = await Of(chromium, "diagram", "salton-sea", "--set", "K=45");
        string model = await page.Text(In("Model")), points = await page.Text(In("Special points"));
        Assert.Contains("P'=theta*m*I*P/(h+I)-d*P", model);
        Assert.Contains("E from 0 to 20, r = 3, K = 45", model);
        Assert.Contains("H1 0.0529186011618 supercritical Hopf", points);
        Near.Equal(357.0 / 236, After("BP1", points), 1e-11);
        Assert.Contains("H1", await page.Text($"{In("Close-up")} .annotation"));

        // Without disease S = 45 − 3E, and the eigenvalues are −S/15, −0.09 and 1.11 − 0.59E.
        string label = await page.Hover("Diagram", 9, 18);
        double effort = After("E =", label);
        Near.Equal(9, effort, 0.1);
        Near.Equal(45 - (3 * effort), After("S =", label), Printed);
        Assert.Contains(": stable equilibrium", await page.Click("Diagram", 9, 18));
        Near.Equal([-0.09, (effort / 5) - 3, 1.11 - (0.59 * effort)], await page.Drawn("Spectrum", "x", "stable"), Printed);

        string point = await page.Click("Diagram", 15, 0);
        Assert.Contains("BP3: transcritical at E = 15", point);
        Assert.Contains("eigenvalues 0, -0.09, -7.74", point);

        // While pelicans live, I = dh/(θm − d) = 5.
        await page.Choose("Diagram", "y", "I");
        await page.Press("Diagram", "log-x");
        Assert.Matches(@"BP1: transcritical E = 1\.512712 I = 5$", await page.Hover("Diagram", 357.0 / 236, 5));
        Assert.Equal("log", await page.Evaluate<string>("() => document.querySelector('main .plot').layout.xaxis.type"));
    }

    [Fact]
    public async Task Hovering_in_a_plane_of_two_parameters_says_what_is_stable()
    {
        await using var page = await Of(chromium, "diagram", "orinoco", "--vary", "m1=0.2:2", "--vary", "m2=0.2:0.8");
        Assert.EndsWith("rest without y (2 equilibria)", await page.Hover("Diagram", 0.8, 0.7));
        Assert.EndsWith("rest (4 equilibria)", await page.Hover("Diagram", 0.6, 0.35));
        Assert.Contains("m1 = 1, m2 = 0.2", await page.Click("Diagram", 1.002, 0.2006));
        string names = await page.Text($"{In("Diagram")} .annotation");
        Assert.All(Enumerable.Range(1, 6), k => Assert.Contains($"R{k}", names));
        Assert.Contains("R4", await page.Text($"{In("Close-up of R4")} .annotation"));
    }

    [Fact]
    public async Task A_cycle_shows_its_multipliers_orbit_and_time_course()
    {
        await using var page = await Of(chromium, "diagram", folder.Write("hopf.ode", Rendered.Hopf + "\naux square=x^2+y^2"));
        string label = await page.Hover("Diagram", 0.81, -0.9);
        double p = After("p =", label);
        Near.Equal(-Math.Sqrt(p), After("min x =", label), Printed);

        // The radius relaxes at the rate 2p for a period of π.
        Near.Equal(Math.PI, After("period", await page.Click("Diagram", 0.81, -0.9)), Printed);
        Near.Equal([Math.Exp(-Math.Tau * p)], await page.Drawn("Spectrum", "x", "stable"), 1e-4);
        var orbit = (await page.Drawn("Orbit", "x")).Zip(await page.Drawn("Orbit", "y"), double.Hypot).ToArray();
        Near.Equal([Math.Sqrt(p), Math.Sqrt(p)], [orbit.Min(), orbit.Max()], 1e-5);
        Near.Equal(Math.PI, (await page.Drawn("Time course", "x"))[^1], Printed);

        Assert.Contains("eigenvalues 0 ± 2i", await page.ClickRow("Special points", 1));
        Near.Equal([-2, 2], [.. (await page.Drawn("Spectrum", "y", "critical")).Order()], Printed);
        Assert.True(await page.Evaluate<bool>("s => document.querySelector(s).hidden", In("Orbit")));

        await page.Choose("Diagram", "y", "square");
        label = await page.Hover("Diagram", 0.5, 0.5);
        Near.Equal(After("p =", label), After("square =", label), 1e-4);
        await page.Choose("Diagram", "y", "period");
        Near.Equal(Math.PI, After("period =", await page.Hover("Diagram", 0.5, Math.PI)), Printed);
    }

    [Fact]
    public async Task What_was_observed_is_drawn_and_listed_and_what_is_unreachable_is_set_aside()
    {
        string saved = folder.Write("staged.json", Rendered.Text(stream => DiagramJson.Write(Staged.Diagram, stream)));
        await using var page = await Of(chromium, "plot", saved);
        string stable = await page.Text(In("What is stable"));
        Assert.Contains("0 to 2 equilibrium eq1 2 to 3 cycle cy1 with 3 spikes per period", stable);
        Assert.Contains("3 to 5 chaos, simulated (exponent 0.071 at p = 3.5)", stable);
        Assert.Contains("Unreachable attractors", stable);
        Assert.Contains("fold (unreachable)", await page.Text(In("Special points")));
        Assert.Equal(7.5, (await page.Drawn("Diagram", "y", "torus, simulated (min, max)")).Max());
        Near.Equal([9, 10], await page.Drawn("Diagram", "x", "escape in simulation"), Printed);
        double[] heights = await page.Evaluate<double[]>("() => document.querySelector('main .plot').layout.yaxis.range");
        Near.Equal([0, 7.5], heights, 0, 1);

        await page.Choose("Diagram", "y", "period");
        Near.Equal([40], await page.Drawn("Diagram", "y", "cycle, simulated"), Printed);
    }

    // With w frozen, x and z turn on the circle of radius 1/2.
    [Fact]
    public async Task A_dissection_has_the_trajectory_of_the_full_model()
    {
        string model = folder.Write("slow.ode", "g=w-x^2-z^2\nx'=g*x-z\nz'=g*z+x\nw'=1\ninit x=1, w=0.25");
        await using var page = await Of(chromium, "diagram", model, "--vary", "z=-1:1", "--freeze", "w");
        const string Name = "trajectory of the full model";
        double[] z = await page.Drawn("Diagram", "x", Name), x = await page.Drawn("Diagram", "y", Name);
        Near.Equal([0.5, 0.5], [z.Zip(x, double.Hypot).Min(), z.Max()], 1e-3);
        Assert.Contains("z from -1 to 1, w = 0.25 (frozen)", await page.Text(In("Model")));
    }

    [Fact]
    public async Task A_zoomed_figure_downloads_as_it_is_seen_without_the_selection()
    {
        await using var page = await Of(chromium, "diagram", "orinoco", "--vary", "m1=1:2");
        await page.Drag("Diagram", (1.4, 1), (1.6, 0));
        await page.Until("() => document.querySelector('main .plot').layout.xaxis.range[0] > 1.39");

        var svg = XDocument.Parse(Encoding.UTF8.GetString(await page.Download("Diagram", "svg")));
        string[] texts = [.. svg.Descendants().Where(node => node.Name.LocalName == "text").Select(node => node.Value)];
        Assert.Superset(new HashSet<string> { "m1", "1.45", "stable equilibrium" }, texts.Select(text =>
            text.Replace("\u200b", "")).ToHashSet());
        Assert.DoesNotContain("1.8", texts);
        Assert.DoesNotContain("selected", texts);
        Assert.Equal("PNG"u8.ToArray(), (await page.Download("Diagram", "png"))[1..4]);
    }

    [Fact]
    public async Task Three_states_have_a_family_of_cycles_that_can_be_turned()
    {
        // The cycles lie on the paraboloid z = x² + y².
        await using var page = await Of(chromium, "diagram", folder.Write("bowl.ode", Rendered.Hopf + "\nz'=x^2+y^2-z"));
        double[] x = await page.Drawn("3D view", "x", "stable cycle"), y = await page.Drawn("3D view", "y", "stable cycle");
        double[] z = await page.Drawn("3D view", "z", "stable cycle");
        Near.Equal([.. x.Zip(y, (a, b) => (a * a) + (b * b))], z, 1e-4);
        Assert.InRange(z.Select(height => Math.Round(height, 3)).Distinct().Count(), 8, 30);

        const string Eye = "document.querySelector(s).layout.scene.camera.eye.x";
        string plot = $"{In("3D view")} .plot";
        double before = await page.Evaluate<double>($"s => {Eye}", plot);
        await page.Turn("3D view");
        await page.Until($"(s, before) => Math.abs({Eye} - before) > 0.01", plot, before);

        var svg = XDocument.Parse(Encoding.UTF8.GetString(await page.Download("3D view", "svg"))).Descendants().ToList();
        Assert.DoesNotContain(svg, node => node.Name.LocalName == "image");
        Assert.InRange(svg.Count(node => (string?)node.Attribute("class") == "js-line"), 20, int.MaxValue);
        Assert.Superset(new HashSet<string> { "x", "y", "z", "H1", "0.5" }, svg.Select(node => node.Value).ToHashSet());
    }

    [Fact]
    public async Task Equilibria_show_their_Routh_Hurwitz_figures()
    {
        await using var page = await Of(chromium, "equilibria", "leslie-gower");
        string stable = await page.Text(In("Selection"));
        Near.Equal([11.1778, 3.1713, 4.4805], [After("Xs =", stable), After("B1 =", stable), After("D2 =", stable)], 0, 1e-4);
        Near.Equal(5.5 / 0.3, After("Xs =", await page.Hover("State space", 5.5 / 0.3, 0)), Printed);
    }

    [Fact]
    public async Task A_portrait_has_its_field_nullclines_and_equilibria()
    {
        await using var page = await Of(chromium, "portrait", "orinoco");
        string legend = await page.Text($"{In("Phase plane")} .legendtext");
        string[] parts = ["direction field", "x′ = 0", "y′ = 0", "stable manifold", "saddle"];
        Assert.All(parts, name => Assert.Contains(name, legend));
        string label = await page.Hover("Phase plane", 0.757492, 0.442204);
        Near.Equal([0.757492, 0.442204], [After("x =", label), After("y =", label)], 0, 1e-6);

        // At the origin the eigenvalues are 1.5 − m1 and 0.5 − m2.
        Assert.Contains("eigenvalues 0.12, 0.0211", await page.Click("Phase plane", 0, 0));
    }

    [Fact]
    public async Task A_simulation_shows_every_start()
    {
        string model = folder.Write("decay.ode", "x'=-x");
        await using var page = await Of(chromium, "simulate", model, "--time", "2", "--start", "1", "--start", "3");
        string label = await page.Hover("Time series", 1, 3 / Math.E);
        Near.Equal(3 * Math.Exp(-After("t =", label)), After("x =", label), Printed);
        Near.Equal(Math.Exp(-2), (await page.Drawn("Time series", "y", "from x = 1"))[^1], Printed);
    }

    [Fact]
    public async Task Markup_in_a_model_stays_text()
    {
        const string Name = "<img src=x>&amp;", Aux = "<b>a</b>&";
        const string Comment = "# </script><script>throw 1</script><!--<script> {{result}}";
        string text = $"{Comment}\n{Rendered.Hopf}\naux {Aux}=2^3^2*0+p";
        await using var page = await Of(chromium, "diagram", folder.Write(Name + ".ode", text));
        Assert.Equal(Name, await page.Text("h1"));
        Assert.Contains(Comment, await page.Text("pre"));
        Assert.Contains("^", await page.Text(".warning"));

        await page.Choose("Diagram", "y", Aux);
        Assert.Equal(Aux, await page.Text($"{In("Diagram")} .ytitle"));
        Assert.Contains($"{Aux} = -", await page.Hover("Diagram", -0.5, -0.5));
        await page.Choose("Orbit", "y", Aux);
        Assert.Contains($"{Aux} = ", await page.Hover("Orbit", 0, After("p =", await page.Text(In("Selection")))));
        Assert.Equal(0, await page.Evaluate<int>("() => document.images.length"));
    }

    [Fact]
    public void The_page_holds_the_JSON_and_the_licence_of_plotly()
    {
        var run = ToolRun.Of("equilibria", "orinoco", "--json", "--out", folder.Root);
        string page = folder.Read("equilibria.html");
        Assert.Contains(run.Output, page);
        Assert.Matches(@"plotly\.js v[\d.]+\s+\* Copyright .* Plotly, Inc\.\s+.*\s+\* Licensed under the MIT license", page);
        Assert.All(["Plotly*", "FSharp*"], name => Assert.Empty(Directory.GetFiles(AppContext.BaseDirectory, name)));
    }
}
