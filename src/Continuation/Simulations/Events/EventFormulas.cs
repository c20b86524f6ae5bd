using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.Models;
using Continuation.Problems;

namespace Continuation.Simulations.Events;

/// <summary>A model's events with numbers for its parameters, as functions of the states and then the time.</summary>
internal sealed class EventFormulas
{
    private readonly Evaluator[] own;
    private readonly Evaluator triggers, guards, volumes;
    private readonly bool[] isStepped;

    public EventFormulas(Model model, ModelOptions options)
    {
        var numbers = BoundModel.Numbers(model, options, []);
        Expression[] inputs = [.. model.StateSymbols, model.TimeSymbol];
        Evaluator Of(IEnumerable<Expression> formulas) => new(inputs, Graph.Substitute([.. formulas], numbers));

        Events = model.Events;
        own = Array.ConvertAll(Events, each => Of(each.Formulas));
        Targets = Array.ConvertAll(Events, each => Array.ConvertAll(each.Assignments, to => Array.IndexOf(inputs, to.State)));
        triggers = Of(Events.Select(each => each.Trigger));
        Diluted = Array.ConvertAll(model.Diluted, each => Array.IndexOf(inputs, each.State));
        volumes = Of(model.Diluted.Select(each => each.Volume));

        var switches = Graph.Sort(Events.Select(each => each.Trigger))
            .FindAll(node => node.Operation.IsComparison() || node.Operation is Operation.Floor or Operation.Sign);
        isStepped = [.. switches.Select(node => !node.Operation.IsComparison()), .. Events.Select(_ => false)];
        guards = Of([.. switches.Select(node => node.Operation.IsComparison() ? node.A! - node.B! : node), .. Events.Select(each => each.Trigger)]);
    }

    public ModelEvent[] Events { get; }

    /// <summary>For each event, the states that it sets.</summary>
    public int[][] Targets { get; }

    /// <summary>The states whose <see cref="Volumes"/> matter.</summary>
    public int[] Diluted { get; }

    public double[] Volumes(double[] point) => volumes.Evaluate(point);

    public bool[] Triggers(double[] point) => Array.ConvertAll(triggers.Evaluate(point), value => value is > 0 or < 0);

    /// <summary>
    /// On which side of each comparison within the triggers a point is. No trigger changes while this stays the same, so not even
    /// one that holds for an instant is missed.
    /// </summary>
    public double[] Sides(double[] point)
    {
        double[] sides = guards.Evaluate(point);
        for (int k = 0; k < sides.Length; k++)
            sides[k] = isStepped[k] || double.IsNaN(sides[k]) ? sides[k] + 0.0 : Math.Sign(sides[k]);
        return sides;
    }

    /// <summary>An event's <see cref="ModelEvent.Formulas"/>.</summary>
    public EventValues Of(int index, double[] point) => new(own[index].Evaluate(point));
}

/// <summary>The values of an event's formulas at one point.</summary>
internal readonly struct EventValues(double[] all)
{
    public double Delay => all[1];

    public double Priority => all[2];

    public double Value(int assignment) => all[3 + 2 * assignment];

    public double Factor(int assignment) => all[4 + 2 * assignment];
}
