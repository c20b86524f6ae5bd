using Continuation.Expressions;
using Continuation.Expressions.Rewriting;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Problems;

/// <summary>
/// A model with its options applied: every parameter that is not varied is a number, and removable singularities are removed.
/// </summary>
internal sealed record BoundModel
{
    /// <param name="model">The model.</param>
    /// <param name="options">Checked options.</param>
    /// <param name="varied">The parameters that stay symbols.</param>
    public BoundModel(Model model, ModelOptions options, IReadOnlyList<string> varied)
    {
        double Value(NamedValues values, int i) => options.Set.TryGetValue(values.Keys[i], out double value) ? value : values[i];
        Dictionary<Expression, Expression> numbers = [];
        for (int i = 0; i < model.Parameters.Count; i++)
        {
            if (!varied.Contains(model.Parameters.Keys[i]))
                numbers[model.ParameterSymbols[i]] = Value(model.Parameters, i);
        }

        if (options is DomainOptions { FreezeTime: { } time })
            numbers[model.TimeSymbol] = time;

        int n = model.States.Count;
        var bound = RemovableSingularities.Remove(Graph.Substitute([.. model.Rates, .. model.OutputFormulas], numbers));
        bound = Sigmoids.Protect(bound);
        (States, Time) = (model.StateSymbols, model.TimeSymbol);
        Next = model.IsMap ? bound[..n] : null;
        Rates = Next is null ? bound[..n] : Increments.Of(Next, States);
        Period = model.ForcingPeriod is null ? null : Graph.Substitute([model.ForcingPeriod], numbers)[0];
        Outputs = bound[n..];
        Initial = Vectors.Of(n, i => Value(model.States, i));
        Parameters = Vectors.Of(varied.Count, k => model.ParameterSymbols[model.Parameters.IndexOf(varied[k])]);
        ParameterValues = Vectors.Of(varied.Count, k => Value(model.Parameters, model.Parameters.IndexOf(varied[k])));
    }

    public Expression[] States { get; init; }

    public Expression Time { get; }

    /// <summary>The rates, or a map's <see cref="Increments"/>.</summary>
    public Expression[] Rates { get; init; }

    /// <summary>A map's next values. Null for a flow.</summary>
    public Expression[]? Next { get; init; }

    public Expression[] Outputs { get; init; }

    public double[] Initial { get; init; }

    /// <summary>The period of the forcing, if it is given.</summary>
    public Expression? Period { get; }

    /// <summary>Whether the last state is that of a <see cref="Suspension"/>.</summary>
    public bool HasClock { get; init; }

    public bool DependsOnTime => Graph.Sort(Rates).Contains(Time);

    /// <summary>The symbols of the varied parameters.</summary>
    public Expression[] Parameters { get; }

    public double[] ParameterValues { get; }
}
