namespace Continuation.Tests;

public class SbmlDiagramTests
{
    /// <summary>The Brusselator, whose Hopf point is at B = 1 + A².</summary>
    private static SbmlText Brusselator(double volume) => new SbmlText(volume, 2)
        .Species("X", 1, "name='activator &lt;i&gt; $1'").Species("Y", 1).Species("A", 2, "boundaryCondition='true'")
            .Species("B", 1)
        .Reaction("supply", "A > X", "(times c A)").Reaction("turn", "X X Y > X X X", "(times c X X Y)")
        .Reaction("back", "X > Y", "(times c k B X)", ("k", 1)).Reaction("loss", "X >", "(times c X)");

    /// <summary>With T = U + V, the rate V′ = V·(V·(T − V) − 1) has a fold at T = 2, V = 1.</summary>
    private static SbmlText Switch(double volume) => new SbmlText(volume).Species("U", 1).Species("V", 0.5)
        .Reaction("on", "U > V", "(times c U V V)").Reaction("off", "V > U", "(times c V)");

    [Theory]
    [InlineData("B", 1, 5)]
    [InlineData("B", 1e-15, 5)]
    [InlineData("back.k", 1e-15, 5)]
    [InlineData("k", 1, 5)]
    public void A_modifier_or_a_local_parameter_is_varied(string name, double volume, double hopf) =>
        Near.Equal(hopf, Only(PointType.H, Brusselator(volume), new(name, 1, 6)), 1e-12);

    [Fact]
    public void A_boundary_species_is_varied_and_its_rules_follow()
    {
        var model = Brusselator(1).Rule("B", "(times 2.5 A)");
        Near.Equal(2, Only(PointType.H, model, new("A", 1, 3)), 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-15)]
    public void An_initial_amount_varies_its_total(double volume) =>
        Near.Equal(1.5, Only(PointType.LP, Switch(volume), new("U(0)", 0, 4)), 1e-12);

    [Fact]
    public void A_parameter_varies_the_total_that_it_assigns()
    {
        var model = Switch(1).Parameter("total", 1).Initial("U", "(minus total V)");
        Near.Equal(2, Only(PointType.LP, model, new("total", 1, 4)), 1e-12);
    }

    // The amount d·U + V is d + 1/2, and V′ = V·(U·V − 1) has a fold where (d + 1/2)² = 4d.
    [Fact]
    public void A_volume_is_varied_with_the_total_across_it()
    {
        var model = new SbmlText().Compartment("d", 1).Species("U", 1, place: "d").Species("V", 0.5)
            .Reaction("on", "U > V", "(times U V V)").Reaction("off", "V > U", "V");
        Near.Equal(1.5 + Math.Sqrt(2), Only(PointType.LP, model, new("d", 1, 5)), 1e-12);
    }

    // x = p is the only equilibrium, and leaves 1 − p for the rest.
    [Fact]
    public void A_species_with_a_rule_stays_nonnegative()
    {
        var model = new SbmlText().Species("x", 0.5).Species("rest", 0).Parameter("p", 0.5).Rule("rest", "(minus 1 x)")
            .Rate("x", "(minus p x)");
        var diagram = Given.Diagram(model.ToString(), new() { Vary = [new("p", 0.1, 2)], Nonnegative = true, At = [0.9, 1.1] });
        Near.Equal(0.9, Assert.Single(diagram.At).Parameters[0], 1e-12);
    }

    [Fact]
    public void A_species_that_starts_negative_may_stay_so()
    {
        var model = new SbmlText().Species("v", -60).Parameter("p", 0).Rate("v", "(minus p v)");
        var diagram = Given.Diagram(model.ToString(), new() { Vary = [new("p", -80, -40)], Nonnegative = true, At = [-50] });
        Near.Equal(-50, Assert.Single(diagram.At).State["v"], 1e-12);
    }

    [Fact]
    public void A_saved_result_holds_the_model_and_figures_show_its_names_as_text()
    {
        using ScratchFolder folder = new();
        string model = folder.Write("model.txt", Brusselator(1).ToString()), saved = Path.Combine(folder.Root, "result");
        ToolRun.Of("diagram", model, "--vary", "B=1:6", "--out", saved).Succeeded();
        File.Delete(model);

        ToolRun.Of("plot", Path.Combine(saved, "diagram.json"), "--out", Path.Combine(folder.Root, "again.svg")).Succeeded();
        Assert.Contains("activator <i> $1", System.Xml.Linq.XElement.Parse(folder.Read("again.svg")).Value);
    }

    private static double Only(PointType type, SbmlText model, Bounds range)
    {
        var diagram = Given.Diagram(model.ToString(), new() { Vary = [range], Nonnegative = true });
        return Assert.Single(diagram.Points, point => point.Type == type).Parameters[0];
    }
}
