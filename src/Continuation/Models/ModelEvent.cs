namespace Continuation.Models;

/// <summary>A state's new value: a formula, times a factor that is always taken as the event is carried out.</summary>
internal sealed record EventAssignment(Expression State, Expression Value, Expression Factor);

/// <summary>A jump of some states when a condition becomes true. All its assignments happen at once.</summary>
internal sealed record ModelEvent(string Name, Expression Trigger, EventAssignment[] Assignments)
{
    /// <summary>The time from the trigger until it is carried out.</summary>
    public Expression? Delay { get; init; }

    /// <summary>Of several that are due, the one with the highest comes first.</summary>
    public Expression? Priority { get; init; }

    /// <summary>Whether its trigger counts as true before time 0, so that it cannot happen then.</summary>
    public bool HeldBeforeStart { get; init; } = true;

    /// <summary>Whether it is still carried out if its trigger has meanwhile become false.</summary>
    public bool Persists { get; init; } = true;

    /// <summary>Whether its values are computed as it is triggered, and not as it is carried out.</summary>
    public bool UsesValuesAtTrigger { get; init; } = true;

    /// <summary>Its trigger, delay and priority, and then the value and the factor of each assignment.</summary>
    public Expression[] Formulas =>
        [Trigger, Delay ?? 0, Priority ?? 0, .. Assignments.SelectMany(each => (Expression[])[each.Value, each.Factor])];

    /// <summary>The same event with other <see cref="Formulas"/>.</summary>
    public ModelEvent With(Expression[] formulas) => this with
    {
        Trigger = formulas[0],
        Delay = Delay is null ? null : formulas[1],
        Priority = Priority is null ? null : formulas[2],
        Assignments = [.. Assignments.Select((each, k) => each with { Value = formulas[3 + 2 * k], Factor = formulas[4 + 2 * k] })],
    };
}
