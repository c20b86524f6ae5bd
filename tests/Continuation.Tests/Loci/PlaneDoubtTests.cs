namespace Continuation.Tests;

public class PlaneDoubtTests
{
    // In the toggle switch, u = v = 1 is an equilibrium for a = 2 and any n, with the eigenvalues −1 ± √(n/2).
    // The normal forms have their folds at p + q = 3x², pq = −2x³, around the given place.
    [Theory]
    [InlineData("par p=3,q=3\nx'=p/(1+y^2)-x\ny'=q/(1+x^2)-y", 2, 2)]
    [InlineData("par p=3,q=2\nu'=p/(1+v^q)-u\nv'=p/(1+u^2)-v", 2, 2)]
    [InlineData("par p=3,q=3\nu'=p/(1+v^q)-u\nv'=p/(1+u^2)-v", 2, 2)]
    [InlineData("par p=3,q=3\nu'=1e3*p/(1+v^q)-u\nv'=50*(p/(1+(u/1e3)^2)-v)", 2, 2)]
    [InlineData("par p=1,q=1.5\nx'=(p-2.3)*(q-1.7)+(p+q-4)*x-x^3", 2.3, 1.7)]
    [InlineData("par p=1,q=1.5\nx'=(p-2.3)*(q-1.7)+(p+q-4)*x-x*y\ny'=x^2-y", 2.3, 1.7)]
    public void A_cusp_is_found_whether_or_not_the_parameters_unfold_it(string text, double p, double q)
    {
        var diagram = Compute(text, new("p", 0.5, 5), new("q", 1, 4));
        Assert.Empty(diagram.Warnings);
        var cusp = Assert.Single(diagram.Points, point => point.Type == PointType.CP);
        Assert.InRange(cusp.Error, 0, 1e-10);
        Near.Equal(p, cusp.Parameters[0], 0, cusp.Error);
        Near.Equal(q, cusp.Parameters[1], 0, 1e-10);
        Assert.Equal([1, 3], diagram.Regions.Select(region => region.Equilibria.Count).Distinct().Order());
    }

    // The folds of x′ = pq − x² are the two axes, which cross where neither parameter unfolds them.
    [Fact]
    public void Fold_curves_that_only_cross_go_on()
    {
        var diagram = Compute("par p=0.5,q=0.5\nx'=p*q-x^2", new("p", -1, 1), new("q", -1, 1));
        Assert.Empty(diagram.Points);
        Assert.Equal(2, diagram.Branches.Count);
    }

    // Every (0, y) is an equilibrium, on every line of the plane.
    [Fact]
    public void A_warning_of_every_slice_is_given_once() => Assert.Single(
        Compute("par p=1,q=1\nx'=-p*x\ny'=q*x*y", new("p", 0.5, 2), new("q", 0.5, 2)).Warnings,
        warning => warning.StartsWith("On the line ", StringComparison.Ordinal)
            && warning.Contains("not isolated", StringComparison.Ordinal));

    // The equilibria x = (p − q)² end on the line p = q, which is no curve of bifurcations.
    [Fact]
    public void Branches_that_stop_on_the_slices_are_reported()
    {
        var warnings = Compute("par p=2,q=1\nx'=p-q-sqrt(x)\ninit x=1", new("p", 0, 3), new("q", 0, 3)).Warnings;
        Assert.InRange(warnings.Count, 1, 5);
        Assert.Contains(warnings, warning => warning.Contains("more places", StringComparison.Ordinal));
    }

    private static Diagram Compute(string text, Bounds first, Bounds second) =>
        Rendered.DiagramOf(text, new() { Vary = [first, second] });
}
