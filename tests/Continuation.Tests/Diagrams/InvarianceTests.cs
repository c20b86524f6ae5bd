namespace Continuation.Tests;

/// <summary>The reference cases keep their known answers however they are written down.</summary>
public class InvarianceTests
{
    private const int Cases = 10;

    [Fact]
    public void The_units_of_the_states_do_not_matter() => Property.Holds(Cases, draw =>
        Check(draw, units: model => new(States: model.States.Keys.ToDictionary(name => name, _ => Factor(draw)))));

    [Fact]
    public void The_unit_of_time_does_not_matter() =>
        Property.Holds(Cases, draw => Check(draw, units: _ => new(Time: Factor(draw))));

    [Fact]
    public void The_unit_of_the_parameter_does_not_matter() =>
        Property.Holds(Cases, draw => Check(draw, units: _ => new(Parameter: Factor(draw))));

    [Fact]
    public void The_order_of_the_equations_does_not_matter() => Property.Holds(Cases, draw => Check(draw, reorder: true));

    [Fact]
    public void A_wider_range_has_the_same_points_in_the_narrower_one() =>
        Property.Holds(Cases, draw => Check(draw, widen: true));

    private static double Factor(Draw draw) => draw.OneOf(1e-6, 1e6, draw.Magnitude(1e-6, 1e6), draw.Magnitude(1e-6, 1e6));

    // A range of positive values stays positive, since a rate constant has no meaning below zero.
    private static Bounds Widened(Draw draw, Bounds range) => range with
    {
        Low = range.Low >= 0 ? range.Low / draw.Between(1, 4) : range.Low * draw.Between(1, 4),
        High = range.High + (range.High - range.Low) * draw.Magnitude(0.1, 10),
    };

    private static void Check(Draw draw, Func<Model, Units>? units = null, bool reorder = false, bool widen = false)
    {
        string name = draw.OneOf(ReferenceCase.CompleteNames);
        var known = ReferenceCase.Load(name);
        var original = Model.Load(known.Model);
        var options = known.DiagramOptions() with { Vary = [widen ? Widened(draw, known.Range) : known.Range] };
        var chosen = units?.Invoke(original) ?? new();
        var model = chosen.Rewrite(original, options, reorder ? draw.Shuffled(original.States.Keys) : original.States.Keys);
        draw.Subject = $"# {name}\n{model.Text}";

        options = options with { Vary = [], At = [.. options.At.Select(value => value * chosen.Parameter)] };
        var check = new ReferenceCheck(known, Diagram.Compute(model, options, TestContext.Current.CancellationToken), chosen);
        string[] faults = [.. check.Faults, .. widen ? [] : check.EarlyEnds];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }
}
