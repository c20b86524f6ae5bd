using static System.FormattableString;

namespace Continuation.Tests;

public class EventTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>x is the time, and y and z change only by events.</summary>
    private static SbmlText Clock => new SbmlText().Parameter("x", 0).Parameter("y", 0).Parameter("z", 0).Rate("x", "1");

    // The neuron fires with the period ln(i/(i − 1)).
    [Theory]
    [InlineData(IntegrationMethod.Auto)]
    [InlineData(IntegrationMethod.Stiff)]
    public void Events_are_located_to_the_tolerance(IntegrationMethod method) => Property.Holds(10, draw =>
    {
        double i = draw.Between(1.1, 5), period = Math.Log(i / (i - 1));
        var model = Model.Parse(Invariant($"par n=0\nv'={i}-v\nlast'=0\nglobal 1 v-1 {{v=0; n=n+1; last=t}}"));
        var final = Simulation.Compute(model, new() { Time = 20.5 * period, Method = method, Tolerance = 1e-11 }, Token)
            .Trajectories[0].Final!;
        Near.Equal([20, 20 * period, i * (1 - Math.Exp(-period / 2))], [final["n"], final["last"], final["v"]], 1e-8);
    });

    // As in XPPAUT, the second formula sees the x that the first has set.
    [Fact]
    public void A_global_line_has_a_direction_and_an_order()
    {
        var model = Model.Parse("x'=0\ny'=0\nglobal -1 {sin(t)} {x=x+1; y=y+x}");
        Assert.Equal([2, 3], Simulation.Compute(model, new() { Time = 14 }, Token).Trajectories[0].Final!.Values);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("not useValuesFromTriggerTime", 3.5)]
    public void A_delayed_event_takes_its_values_when_it_is_told_to(string flags, double value)
    {
        var trajectory = Clock.Event("(geq x 1)", "y=x", delay: "(times 2.5 x)", flags: flags).Simulate(4, 1);
        Near.Equal([0, 0, 0, 0, value], [.. trajectory.States.Select(state => state["y"])], 1e-12);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("not persistent", 0)]
    public void An_event_outlasts_its_trigger_only_if_it_persists(string flags, double value) =>
        Assert.Equal(value, Clock.Event("(lt 1 x 1.0001)", "y=1", delay: "1", flags: flags).Simulate(100).Final!["y"]);

    [Theory]
    [InlineData("", 0)]
    [InlineData("not initialValue", 1)]
    public void A_trigger_that_holds_at_the_start_fires_only_if_it_did_not_before(string flags, double value) =>
        Assert.Equal(value, Clock.Event("(geq time 0)", "y=1", flags: flags).Simulate(1).States[0]["y"]);

    // Each appends its digit. The first lifts the priority of the third above that of the second.
    [Fact]
    public void Priorities_are_looked_at_again_after_each_event()
    {
        const string Now = "not useValuesFromTriggerTime";
        var model = Clock.Event("(gt time 1)", "y=(plus (times 10 y) 2)", priority: "2", flags: Now)
            .Event("(gt time 1)", "y=(plus (times 10 y) 3)", priority: "z", flags: Now)
            .Event("(gt time 1)", "y=(plus (times 10 y) 1); z=5", priority: "3", flags: Now);
        Assert.Equal(132, model.Simulate(2).Final!["y"]);
    }

    // One of the two wins each of 1,000 rounds: a binomial count, whose standard deviation is 16.
    [Fact]
    public void Equal_priorities_are_decided_by_chance()
    {
        var model = Clock.Event("(geq x 1)", "x=0; y=(plus y 1)", priority: "1", flags: "not persistent")
            .Event("(geq x 1)", "x=0; z=(plus z 1)", priority: "1", flags: "not persistent");
        var final = model.Simulate(1000.5).Final!;
        Assert.Equal(1000, final["y"] + final["z"]);
        Assert.InRange(final["y"], 420, 580);
    }

    [Fact]
    public void The_assignments_of_an_event_are_simultaneous_and_may_set_off_another()
    {
        var final = Clock.Initial("y", "7").Event("(geq time 1)", "y=z; z=y").Event("(gt z 5)", "x=100").Simulate(1).Final!;
        Assert.Equal([100, 0, 7], final.Values);
    }

    [Fact]
    public void An_event_that_halves_a_compartment_keeps_the_amounts()
    {
        var model = new SbmlText(4).Species("A", 1).Species("R", 1).Rate("R", "1").Event("(geq time 1)", "c=2");
        var trajectory = model.Simulate(2);
        Near.Equal([2, 5], [trajectory.Outputs[^1]["A"], trajectory.Final!["R"]], 1e-12);
    }

    [Fact]
    public void Events_without_end_stop_the_trajectory_with_a_warning()
    {
        var model = Clock.Event("(and (gt x 1) (eq y 0))", "y=1").Event("(eq y 1)", "y=0").Read();
        Assert.Contains("without end", Assert.Single(Simulation.Compute(model, new() { Time = 2 }, Token).Warnings));
    }

    [Fact]
    public void A_negative_delay_stops_the_trajectory_with_a_warning()
    {
        var model = Clock.Event("(gt x 1)", "y=1", delay: "(minus x)").Read();
        Assert.Contains("t = 1: the delay", Assert.Single(Simulation.Compute(model, new() { Time = 2 }, Token).Warnings));
    }

    // After the stimulus, x′ = 3p − 6 + x², which has its fold at p = 2.
    [Fact]
    public void A_diagram_uses_the_values_after_the_last_timed_event()
    {
        var model = new SbmlText().Parameter("x", -1).Parameter("p", 1).Parameter("s", 0).Rate("x", "(plus s -6 (times x x))")
            .Event("(gt time 1)", "s=1").Event("(gt time 2)", "s=(times 3 p)", delay: "5");
        var diagram = Given.Diagram(model.ToString(), new() { Vary = [new("p", 0, 3)] });
        Near.Equal(2, Assert.Single(diagram.Points).Parameters[0], 1e-12);
        Assert.Contains("last timed event, at t = 7: s = 3", Assert.Single(diagram.Warnings));
    }

    // The event sets k to 2, so x′ = K − 2 + x² has its fold at K = 2.
    [Fact]
    public void A_timed_event_counts_when_a_name_in_another_case_is_varied()
    {
        var model = new SbmlText().Parameter("x", -1).Parameter("K", 0).Parameter("k", 1)
            .Rate("x", "(plus K (minus k) (times x x))").Event("(gt time 1)", "k=2");
        var diagram = Given.Diagram(model.ToString(), new() { Vary = [new("K", 0, 3)] });
        Near.Equal(2, Assert.Single(diagram.Points).Parameters[0], 1e-12);
    }

    [Theory]
    [InlineData("(gt x 1)", "by the state")]
    [InlineData("(gt (sin time) 0)", "again and again")]
    public void A_diagram_of_other_events_is_refused(string trigger, string cause)
    {
        string text = Clock.Event(trigger, "y=z").ToString();
        Assert.Contains(cause, Assert.Throws<ModelException>(() =>
            Given.Diagram(text, new() { Vary = [new("z", 0, 1)] })).Message);
    }
}
