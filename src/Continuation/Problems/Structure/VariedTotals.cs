using Continuation.Expressions;
using Continuation.Expressions.Rewriting;
using Continuation.LinearAlgebra;
using Continuation.Models;

namespace Continuation.Problems.Structure;

/// <summary>
/// Conserved totals whose sizes follow a varied parameter, as when that is an initial amount. Each gives one of its states a
/// formula in the others and the parameter, and that state becomes an output.
/// </summary>
internal static class VariedTotals
{
    /// <param name="model">The model.</param>
    /// <param name="options">Options, which need not be checked.</param>
    /// <param name="varied">The parameters and states that are varied.</param>
    public static Model Eliminate(Model model, DomainOptions options, string[] varied)
    {
        if (Array.TrueForAll(model.InitialFormulas, formula => formula is null) && !(model.IsSbml && varied.Select(model.Id).Any(model.States.ContainsKey)))
            return model;

        options = Names.Resolve(model, options);
        varied = [.. varied.Select(name => Names.Range(model, new(name, 0, 1)).Name)];
        BoundModel bound = new(model, options, Array.FindAll(varied, model.Parameters.ContainsKey));
        var totals = Find(model, options, bound, varied);
        if (varied.FirstOrDefault(name => model.States.IndexOf(name) is >= 0 and var i && totals.Exists(total => total.Weights[i] != 0)) is { } held)
        {
            return new(model)
            {
                Warnings = [.. model.Warnings, $"{held} loses its equation and is held at each value. To vary the total that it is part of, give --vary '{Model.InitialName(held)}=LOW:HIGH'."],
            };
        }

        Expression Sum(double[] weights, Expression[] values) =>
            weights.Zip(values).Aggregate(Expression.Zero, (sum, term) => sum + term.First * term.Second);
        Expression Rest(ConservedTotal total) => Sum(Vectors.Sum(total.Weights, -1, Vectors.Unit(total.Weights.Length, total.Pivot)), bound.States);
        var formulas = totals.Select(total => (total, Level: Sum(total.Weights, bound.InitialFormulas))).Where(each => !each.Level.IsConstant)
            .ToDictionary(each => bound.States[each.total.Pivot], each => each.Level - Rest(each.total));
        return formulas.Count == 0 ? model : Without(model, formulas);
    }

    /// <summary>The state that is eliminated is the last in the order: a large one that has no box and cannot die out.</summary>
    private static List<ConservedTotal> Find(Model model, DomainOptions options, BoundModel bound, string[] varied) =>
        ConservedTotals.FromTerms(
            Terms.Of(bound.Rates),
            Enumerable.Range(0, model.States.Count)
                .OrderBy(i => options.Box.All(side => side.Name != model.States.Keys[i]) && !varied.Contains(model.States.Keys[i]))
                .ThenBy(i => Graph.Quotient(bound.Rates[i], bound.States[i]) is null)
                .ThenBy(i => Math.Abs(bound.Initial[i])));

    private static Model Without(Model model, Dictionary<Expression, Expression> formulas)
    {
        string[] names = [.. formulas.Keys.Select(state => model.States.Keys[Array.IndexOf(model.StateSymbols, state)])];
        var held = model.Holding(names);
        var all = Graph.Substitute([.. held.Rates, .. held.OutputFormulas], formulas);
        return new(held)
        {
            Parameters = model.Parameters,
            ParameterSymbols = model.ParameterSymbols,
            ParameterConstants = model.ParameterConstants,
            Rates = all[..held.Rates.Length],
            Outputs = [.. names, .. model.Outputs],
            OutputFormulas = [.. formulas.Values, .. all[held.Rates.Length..]],
            Amounts = [.. names.Except(model.Signed), .. model.Amounts],
            Started = [.. model.Started.Union(names)],
            Warnings = [.. model.Warnings, $"A conserved total follows what is varied, so {string.Join(", ", names)} is what is left of it, and is among the outputs."],
        };
    }
}
