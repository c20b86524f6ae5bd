using System.Numerics;

namespace Continuation.Tests;

/// <summary>The figures of the five studies behind the examples: published ones, closed forms and 30-digit roots.</summary>
public class PopulationModelTests
{
    // Half a unit in the last place of a figure given to four or to six decimals.
    private const double FourDecimals = 5e-5, SixDecimals = 5e-7;

    [Fact]
    public void Leslie_Gower_has_six_equilibria()
    {
        var states = Equilibria("leslie-gower").Select(equilibrium => equilibrium.State).ToList();
        Assert.Equal(["+++", "++0", "+0+", "+00", "00+", "000"], states.Select(Pattern).Order(StringComparer.Ordinal));
        Near.Equal([5.5 / 0.3, 0, 0], states.Single(state => Pattern(state) == "+00").Values, 1e-13);
        Near.Equal([0, 0, 0.2 * 0.2 / 0.4], states.Single(state => Pattern(state) == "00+").Values, 1e-13);
    }

    [Fact]
    public void Leslie_Gower_Hopf_point()
    {
        var hopf = Branches("leslie-gower").Points.Single(point => point.Type == PointType.H);
        Near.Equal(0.09685283197783, hopf.Parameters["m"], 0, 1e-14);
        Near.Equal(-0.709689166349, hopf.Coefficients["slope"], 0, 1e-12);
        Near.Equal([0.0924574069366, 3.71205667923, 1], [.. hopf.Liu!.Coefficients.Skip(1)], 2e-12);
        Near.Equal(19.6893638611, hopf.Liu.Slope, 0, 1e-10);
        Assert.True(hopf.Liu.Holds);
    }

    [Theory]
    [InlineData(0.42, 11.1778, 5.5043, 1.6962)]
    [InlineData(0.15, 13.2778, 3.8889, 1.7528)]
    public void Leslie_Gower_interior_equilibrium(double m, double susceptible, double infected, double predators)
    {
        var interior = Interior("leslie-gower", ("m", m));
        Near.Equal([susceptible, infected, predators], interior.State.Values, 0, FourDecimals);
        Assert.True(interior.Stable);
    }

    [Theory]
    [InlineData(0.42, 3.1713, 0.4319, 4.4805)]
    [InlineData(0.05, 3.7917, 0.3247, -0.9644)]
    public void Leslie_Gower_Routh_Hurwitz_figures(double m, double b1, double b3, double d2)
    {
        var interior = Interior("leslie-gower", ("m", m));
        Near.Equal([b1, b3, d2], [interior.Coefficients[0], interior.Coefficients[2], interior.Determinants[1]], 0, FourDecimals);
        Assert.Equal(d2 > 0, interior.Stable);
    }

    [Fact]
    public void Leslie_Gower_disease_free_eigenvalues()
    {
        var healthy = Equilibria("leslie-gower", ("r1", 1)).Single(equilibrium => Pattern(equilibrium.State) == "+0+");
        Assert.True(Near.SameSet([-1, -0.2, -0.3 - 1.4 * 0.58 / 2], healthy.Eigenvalues, 1e-13));
        Assert.Equal("stable node", healthy.Type);
    }

    [Fact]
    public void Leslie_Gower_populations_against_the_refuge()
    {
        NamedValues At(double m) => Interior("leslie-gower", ("m", m)).State;
        NamedValues below = At(0.24), above = At(0.26);
        Near.Equal(-7.7778, (above["Xs"] - below["Xs"]) / 0.02, 0, FourDecimals);
        Near.Equal(5.9829, (above["Xi"] - below["Xi"]) / 0.02, 0, FourDecimals);

        // Y is quadratic in m, so it is symmetric about its maximum.
        Near.Equal(below["Y"], above["Y"], 1e-13);
        Assert.True(At(0.25)["Y"] > above["Y"]);
    }

    [Fact]
    public void Salton_Sea_points_and_centre_manifold_equations()
    {
        var points = Branches("salton-sea").Points;
        Assert.Equal([null, "transcritical", "transcritical", "transcritical"], points.Select(point => point.Kind));
        Near.Equal([0.052918601161808, 357.0 / 236, 111.0 / 59, 15], [.. points.Select(point => point.Parameters["E"])], 1e-13);
        Near.Equal(-0.59, points[2].Coefficients["slope"], 1e-12);

        // u′ = (3 − 0.2E)u − u²/15, with u along S
        Near.Equal([-0.2, -1.0 / 15], [points[3].Coefficients["slope"], points[3].Coefficients["a"]], 1e-12);
        Near.Equal([1, 0, 0], points[3].Direction.Values, 0, 1e-14);
    }

    [Fact]
    public void Phage_points_and_endemic_equilibrium()
    {
        var points = Branches("phage").Points;
        Near.Equal([15.925, 94.449390865449], [.. points.Select(point => point.Parameters["b"])], 1e-13);
        Near.Equal(0.159712116492, points[1].State["s"], 0, 1e-12);
        Assert.True(points[1].Liu!.Holds);
        Near.Equal([0.188924, 0.057788, 7.532881], Interior("phage", ("b", 80)).State.Values, 0, SixDecimals);
    }

    [Fact]
    public void Lius_planar_example()
    {
        var model = Model.Parse("#@ vary mu=-0.5:0.5\npar mu=-0.2\nx'=y+mu*x-x*y^2\ny'=mu*y-x-y^3");
        var hopf = Assert.Single(Diagram.Compute(model, null, TestContext.Current.CancellationToken).Points);
        Near.Equal(0, hopf.Parameters["mu"], 0, 1e-14);
        Near.Equal([1, 0, 1], hopf.Liu!.Coefficients, 0, 1e-14);
        Near.Equal(-2, hopf.Liu.Slope, 1e-13);
        Assert.Equal(("super", true), (hopf.Criticality, hopf.Liu.Holds));
    }

    [Theory]
    [InlineData(1.53, 0.622, 1, 0, 0)]
    [InlineData(1.53, 0.4789, 2, 0, 0.440593)]
    [InlineData(1.4925, 0.4789, 3, 0, 0.440593)]
    [InlineData(1.38, 0.4789, 4, 0.757492, 0.442204)]
    [InlineData(0.3, 0.501, 3, 39.965974, 0.014294)]
    [InlineData(1.38, 0.622, 2, 0.869565, 0)]
    public void Orinoco_regions(double m1, double m2, int count, double x, double y)
    {
        var equilibria = Equilibria("orinoco", ("m1", m1), ("m2", m2));
        Assert.Equal(count, equilibria.Count);
        Near.Equal([x, y], Assert.Single(equilibria, equilibrium => equilibrium.Stable).State.Values, 0, SixDecimals);
    }

    [Theory]
    [InlineData(1.8, "+0+")]
    [InlineData(3, "+++")]
    public void SIS_prey_boundary_equilibria_and_their_eigenvalues(double beta, string stable)
    {
        const double R = 1, K = 10, A = 0.5, Kappa = 0.2, C = 0.4, Theta = 0.5, Threshold = 0.3 + 1.2;
        const double Prey = C / (Kappa * A), Predators = R / A * (1 - Prey / K), Crowded = Threshold - Theta * R;
        var equilibria = Equilibria("sis-prey", ("beta", beta));
        void Check(double[] state, Complex[] eigenvalues)
        {
            var found = equilibria.Single(equilibrium => Pattern(equilibrium.State) == Pattern(state));
            Near.Equal(state, found.State.Values, 1e-13);
            Assert.True(Near.SameSet(eigenvalues, found.Eigenvalues, 1e-12), string.Join(' ', found.Eigenvalues));
        }

        Complex damping = R * Prey / K / 2, swing = Complex.Sqrt(damping * damping - A * C * Predators);
        Check([0, 0, 0], [R, beta - Threshold, -C]);
        Check([K, 0, 0], [-R, beta - Crowded, Kappa * A * K - C]);
        Check([Prey, 0, Predators], [swing - damping, -swing - damping, beta - Threshold + Theta * R * Prey / K - A * Predators]);
        Check([0, 1 - Threshold / beta, 0], [R, Threshold - beta, -C]);
        Check([K, 1 - Crowded / beta, 0], [-R, Crowded - beta, Kappa * A * K * (2 - Crowded / beta) - C]);
        Assert.Equal(beta > 1.9 ? 6 : 5, equilibria.Count);
        Assert.Equal(stable, Pattern(Assert.Single(equilibria, equilibrium => equilibrium.Stable).State));
    }

    /// <summary>Which populations are present, such as <c>+0+</c>.</summary>
    private static string Pattern(IEnumerable<double> state) => string.Concat(state.Select(value => value == 0 ? '0' : '+'));

    private static string Pattern(NamedValues state) => Pattern(state.Values);

    private static Diagram Branches(string example) =>
        Diagram.Compute(Repository.Example(example), new() { Cycles = false }, TestContext.Current.CancellationToken);

    private static Equilibrium Interior(string example, params (string, double)[] values) =>
        Equilibria(example, values).Single(equilibrium => equilibrium.State.Values.All(value => value > 0));

    private static IReadOnlyList<Equilibrium> Equilibria(string example, params (string, double)[] values)
    {
        var options = new EquilibriumOptions { Set = values.ToDictionary() };
        return EquilibriumSet.Compute(Repository.Example(example), options, TestContext.Current.CancellationToken).Equilibria;
    }
}
