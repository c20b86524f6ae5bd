using Continuation.Expressions;
using Continuation.Models.Ode.Binding;
using Continuation.Models.Ode.Parsing;

namespace Continuation.Models.Ode;

/// <summary>XPPAUT's <c>global</c> lines as events.</summary>
internal sealed class OdeEvents(Scope scope, Definitions definitions, Findings findings)
{
    /// <summary>The model with these events. The parameters that they set become states.</summary>
    public Model AddTo(Model model, List<Global> lines)
    {
        if (lines.Count == 0)
            return model;
        if (model.IsMap)
            throw findings.Fatal(lines[0].Place, "events ('global') are not supported in a map");

        List<ModelEvent> events = [];
        lines.ForEach(line => findings.Try(() => events.Add(Read(line, model))));
        int[] changed = [.. events.SelectMany(each => each.Assignments).Select(each => Array.IndexOf(model.ParameterSymbols, each.State)).Where(i => i >= 0).Distinct()];
        var discrete = model.WithDiscrete(changed);
        return new(discrete) { Events = [.. events], Source = model.Source, PlainNumbers = model.PlainNumbers };
    }

    private ModelEvent Read(Global line, Model model)
    {
        // As in XPPAUT, each formula sees the states that those before it have set, but the parameters as they were.
        Dictionary<Expression, Expression> seen = [], assigned = [];
        foreach (var (name, formula, _) in line.Assignments)
        {
            var target = scope.Find(name) is { Kind: DeclarationKind.Parameter } parameter ? parameter : scope.Require(name, DeclarationKind.State);
            var symbol = definitions.Symbol(target);
            assigned[symbol] = Graph.Substitute([definitions.Bind(formula, Moment.Running)], seen)[0];
            if (target.Kind == DeclarationKind.State)
                seen[symbol] = assigned[symbol];
        }

        var trigger = Trigger(line.Sign, definitions.Bind(line.Condition, Moment.Running), model);
        return new($"on line {line.Place.LineNumber}", trigger, [.. assigned.Select(each => new EventAssignment(each.Key, each.Value, 1))])
        {
            HeldBeforeStart = line.Sign != 0,
        };
    }

    /// <summary>The sign 0 wants a condition that is exactly zero, which one in the states is only at the start.</summary>
    private static Expression Trigger(int sign, Expression condition, Model model)
    {
        if (sign != 0)
            return sign > 0 ? Expression.Apply(Operation.LessOrEqual, 0, condition) : Expression.Apply(Operation.LessOrEqual, condition, 0);

        var isZero = Expression.Apply(Operation.Equal, condition, 0);
        return Graph.Sort([condition]).Intersect(model.StateSymbols).Any()
            ? Expression.Select(Expression.Apply(Operation.Equal, model.TimeSymbol, 0), isZero, 0)
            : isZero;
    }
}
