using Continuation.Expressions;
using Continuation.LinearAlgebra;

namespace Continuation;

public sealed partial class Model
{
    /// <summary>The model in which some states are parameters, at their initial values. Its text is still this model's.</summary>
    /// <param name="names">The states to hold. Other names are passed over.</param>
    /// <param name="time">The value at which to hold t too, if any.</param>
    /// <param name="outputs">Outputs in place of the model's own, if any.</param>
    internal Model Holding(
        IReadOnlyCollection<string> names, double? time = null, (string Name, Expression Formula)[]? outputs = null)
    {
        int[] all = Vectors.Indices(0, States.Count);
        int[] held = Array.FindAll(all, i => names.Contains(States.Keys[i])), moving = [.. all.Except(held)];
        if (held.Length == 0 && time is null)
            return this;
        T[] Held<T>(IReadOnlyList<T> items) => Array.ConvertAll(held, i => items[i]);
        T[] Moving<T>(IReadOnlyList<T> items) => Array.ConvertAll(moving, i => items[i]);
        Expression[] AtTime(Expression[] formulas) =>
            time is { } t ? Graph.Substitute(formulas, new Dictionary<Expression, Expression> { [TimeSymbol] = t }) : formulas;
        return new(this)
        {
            States = new(Moving(States.Keys), Moving(States.Values)),
            StateSymbols = Moving(StateSymbols),
            StateConstants = StateConstants is null ? null : Moving(StateConstants),
            Parameters = new([.. Parameters.Keys, .. Held(States.Keys)], [.. Parameters.Values, .. Held(States.Values)]),
            ParameterSymbols = [.. ParameterSymbols, .. Held(StateSymbols)],
            ParameterConstants = ParameterConstants is null ? null : [.. ParameterConstants, .. Held(StateConstants!)],
            Rates = AtTime(Moving(Rates)),
            Premises = AtTime(Premises),
            OutputFormulas = AtTime(outputs is null ? OutputFormulas : [.. outputs.Select(output => output.Formula)]),
            Box = [.. Box.Where(side => !names.Contains(side.Name))],
            Outputs = outputs is null ? Outputs : [.. outputs.Select(output => output.Name)],
            InitialFormulas = InitialFormulas.Length == 0 ? [] : Moving(InitialFormulas),
        };
    }

    /// <summary>The model in which some parameters are states that never change, except by events.</summary>
    internal Model WithDiscrete(int[] changed)
    {
        int[] kept = [.. Vectors.Indices(0, Parameters.Count).Except(changed)];
        T[] Changed<T>(IReadOnlyList<T> items) => Array.ConvertAll(changed, i => items[i]);
        T[] Kept<T>(IReadOnlyList<T> items) => Array.ConvertAll(kept, i => items[i]);
        return new(this)
        {
            States = new([.. States.Keys, .. Changed(Parameters.Keys)], [.. States.Values, .. Changed(Parameters.Values)]),
            StateSymbols = [.. StateSymbols, .. Changed(ParameterSymbols)],
            StateConstants = [.. StateConstants!, .. Changed(ParameterConstants!)],
            Rates = [.. Rates, .. changed.Select(_ => Expression.Zero)],
            Parameters = new(Kept(Parameters.Keys), Kept(Parameters.Values)),
            ParameterSymbols = Kept(ParameterSymbols),
            ParameterConstants = Kept(ParameterConstants!),
        };
    }
}
