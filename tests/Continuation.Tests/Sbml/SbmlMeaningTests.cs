namespace Continuation.Tests;

/// <summary>What each part of SBML means, by the closed form of a trajectory.</summary>
public class SbmlMeaningTests
{
    public static TheoryData<string, double> Formulas => new()
    {
        { "(plus (plus) (times) (minus x) (minus 5 x))", 5 },
        { "(root (degree 3) (times -16 x))", -2 },
        { "(plus (root (times 8 x)) (log 1000) (log (logbase 2) x))", 4 },
        { "(plus (quotient -7 2) (rem -7 2) (ceiling x) (floor (minus x)))", -4 },
        { "(factorial (times 10 x))", 120 },
        { "(plus (lt 0 x 1) (lt 0 1 x) (eq x x x) (neq x 1) (geq 1 x x))", 4 },
        { "(plus (xor true true x) (and) (or) (implies false false) (not x))", 3 },
        { "(plus (max 1 x 3) (min 1 x 3) (abs (minus x)))", 4 },
        { "(piecewise (piece 1 (gt x 1)) (piece 2 (gt x 0)) (piece 3 true) (otherwise 4))", 2 },
        { "(times (sec x) (csc x) (cot x) (sin x) (sin x))", 1 },
        { "(times (sech x) (csch x) (coth x) (sinh x) (sinh x))", 1 },
        { "(plus (arcsec 2) (arccsc 2) (arccot (times 2 x)))", 0.75 * Math.PI },
        { "(plus (arcsinh (minus x)) (arccosh 2) (arctanh x))", Math.Asinh(-0.5) + Math.Acosh(2) + Math.Atanh(0.5) },
        { "(plus (arcsech x) (arccsch x) (arccoth 2))", Math.Acosh(2) + Math.Asinh(2) + Math.Atanh(0.5) },
        { "(divide (times π (ln exponentiale) avogadro) 6.02214179e23)", Math.PI },
        { "(F (F x 3) x)", -2 },
    };

    [Theory]
    [MemberData(nameof(Formulas))]
    public void A_formula_has_its_value_in_a_model_without_equations(string formula, double value)
    {
        var model = new SbmlText().Function("F", "y x", "(minus x y)").Parameter("x", 0).Parameter("y", 0);
        var trajectory = model.Rule("y", $"(plus {formula} (times 0.5 (minus time 1)))").Rule("x", "(divide time 2)").Simulate(1);
        Near.Equal(value, trajectory.Outputs[^1]["y"], 1e-14, 1e-14);
    }

    [Fact]
    public void A_rule_may_be_infinite_or_undefined()
    {
        var model =
            new SbmlText().Parameter("p", 0).Parameter("q", 0).Parameter("x", 0).Rule("p", "infinity").Rule("q", "notanumber");
        var trajectory = model.Rate("x", "1").Simulate(2);
        Assert.Equal([double.PositiveInfinity, double.NaN], trajectory.Outputs[^1].Values);
        Near.Equal(2, trajectory.Final!["x"], 1e-12);
    }

    // The amounts are u·A = u·exp(−kt) and v·B = u·(1 − exp(−kt)).
    [Fact]
    public void A_reaction_moves_amounts_between_compartments_of_any_size() => Property.Holds(20, draw =>
    {
        double u = Math.Pow(10, draw.Between(-16, 2)), v = u * draw.Between(0.1, 10), k = draw.Between(0.1, 2);
        var model = new SbmlText(u, draw.Integer(2, 3)).Compartment("d", v).Species("A", 1).Species("B", 0, place: "d")
            .Parameter("k", 99).Reaction("r", "A > B", "(times c k A)", ("k", k));
        Near.Equal([Math.Exp(-k), u / v * (1 - Math.Exp(-k))], [.. model.Simulate(1).Final!.Values], 1e-9);
        Assert.Single(ModelCheck.Compute(model.Read()).Totals);
    });

    [Fact]
    public void Boundary_species_stay_and_those_in_substance_units_are_amounts()
    {
        var final = new SbmlText(4).Species("S", 3, "boundaryCondition='true'").Species("N", 0.5, "hasOnlySubstanceUnits='true'")
            .Species("P", 0).Reaction("r", "S > N P P", "S").Simulate(2).Final!;
        Assert.Equal(["N", "P"], final.Keys);
        Near.Equal([2 + 6, 12.0 / 4], [.. final.Values], 1e-12);
    }

    [Fact]
    public void The_conversion_factor_of_a_species_overrides_that_of_the_model()
    {
        var final = new SbmlText { ModelAttributes = "conversionFactor='m'" }.Parameter("m", 3).Parameter("s", 5)
            .Species("A", 0).Species("B", 0, "conversionFactor='s'").Reaction("r", "> A B", "1").Simulate(1).Final!;
        Near.Equal([3, 5], [.. final.Values], 1e-12);
    }

    // The stoichiometry is t in each level's way, so A = t²/2.
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_stoichiometry_may_change(int level)
    {
        string inner = level == 2 ? $"<stoichiometryMath>{SbmlText.Math("time")}</stoichiometryMath>" : "";
        var model = new SbmlText(1, level).Species("A", 0).Add("Reactions", "<reaction id='r'><listOfProducts>"
            + $"<speciesReference id='n' species='A'>{inner}</speciesReference></listOfProducts>"
            + $"<kineticLaw>{SbmlText.Math("1")}</kineticLaw></reaction>");
        Near.Equal(4.5, (level == 2 ? model : model.Rule("n", "time")).Simulate(3).Final!["A"], 1e-12);
    }

    // The volume is 2·exp(t). The amount of A is 2 + t, and that of B stays 6. R has a rule for its concentration.
    [Fact]
    public void A_growing_compartment_dilutes_its_species()
    {
        var trajectory = new SbmlText(2).Species("A", 1).Species("B", 3, "boundaryCondition='true'").Species("R", 1)
            .Parameter("slope", 0).Rate("c", "c").Rate("R", "1").Rule("slope", "(rateOf A)").Reaction("r", "> A", "1")
                .Simulate(1);
        var last = trajectory.Outputs[^1];
        Near.Equal(
            [1.5 / Math.E, 3 / Math.E, -1 / Math.E, 2], [last["A"], last["B"], last["slope"], trajectory.Final!["R"]], 1e-9);
    }

    [Fact]
    public void Formulas_use_rates_of_reactions_in_any_order()
    {
        var model =
            new SbmlText().Species("A", 0).Species("B", 0).Parameter("k", 0).Initial("B", "(plus second k)").Initial("k", "2")
            .Reaction("second", "> B", "(times 3 first)").Reaction("first", "> A", "k");
        Near.Equal([2, 8 + 6], [.. model.Simulate(1).Final!.Values], 1e-12);
    }

    [Fact]
    public void Initial_assignments_follow_what_is_set()
    {
        var model = new SbmlText().Species("A", 0).Species("B", 0).Parameter("k", 1).Parameter("twice", 0)
            .Initial("twice", "(times 2 k)").Initial("B", "(plus A twice)").Reaction("r", "> A B", "twice");
        Near.Equal([7 + 10, 17 + 10], [.. model.Simulate(1, 1, ("k", 5), ("A", 7)).Final!.Values], 1e-12);
        Near.Equal([3, 6], [.. model.Simulate(1, 1, ("k", 5), ("twice", 3)).Final!.Values], 1e-12);
    }

    [Fact]
    public void Ids_are_case_sensitive_and_none_is_reserved()
    {
        var model = new SbmlText().Parameter("t", 0).Parameter("T", 0).Parameter("pi", 3).Parameter("k", 1).Parameter("K", 2)
            .Rate("t", "(times pi time)").Rate("T", "(plus k (times 10 K))");
        Near.Equal([6, 2 * 41], [.. model.Simulate(2, 2, ("K", 4)).Final!.Values], 1e-12);
    }

    [Fact]
    public void A_name_stands_for_its_id_unless_it_is_ambiguous()
    {
        var model = new SbmlText().Species("s1", 0, "name='cyclin B'").Parameter("p1", 1, "name='supply'")
            .Reaction("a", "> s1", "(times p1 k)", ("k", 1)).Reaction("b", "> s1", "k", ("k", 0));
        Assert.Equal("cyclin B", model.Read().Labels["s1"]);
        Near.Equal(1 + 6, model.Simulate(1, 1, ("supply", 2), ("cyclin B", 1), ("a.k", 3)).Final!["s1"], 1e-12);
        Assert.Matches("a.k.*b.k", Assert.Throws<ModelException>(() => model.Simulate(1, 1, ("k", 2))).Message);
    }

    [Fact]
    public void The_model_as_an_ode_file_has_the_same_trajectory()
    {
        var model = new SbmlText(2).Species("t", 1).Species("T", 2).Parameter("pi", 0.3).Parameter("sin", 0).Rate("c", "pi")
            .Rule("sin", "(piecewise (piece t (and (gt time 0.5) (lt t T))) (otherwise (root (degree 3) T)))")
            .Reaction("r", "t > T", "(times k sin t)", ("k", 0.7)).Event("(gt time 1)", "t=3; pi=(times 2 pi)");
        string text = ModelCheck.Compute(model.Read()).ToOde();
        var copy =
            Simulation.Compute(Model.Parse(text), new() { Time = 2, Tolerance = 1e-11 }, TestContext.Current.CancellationToken);
        Near.Equal([.. model.Simulate(2).Final!.Values.Order()], [.. copy.Trajectories[0].Final!.Values.Order()], 1e-8);
    }
}
