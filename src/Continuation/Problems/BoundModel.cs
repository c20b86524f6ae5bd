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
        var numbers = Numbers(model, options, varied);
        int n = model.States.Count;
        var bound = RemovableSingularities.Remove(Graph.Substitute([.. model.Rates, .. model.OutputFormulas], numbers));
        bound = Sigmoids.Protect(bound);
        (States, Time) = (model.StateSymbols, model.TimeSymbol);
        Next = model.IsMap ? bound[..n] : null;
        Rates = Next is null ? bound[..n] : Increments.Of(Next, States);
        Period = model.ForcingPeriod is null ? null : Graph.Substitute([model.ForcingPeriod], numbers)[0];
        Outputs = bound[n..];
        bool IsSet(int i) => options.Set.ContainsKey(model.States.Keys[i]) && !model.Started.Contains(model.States.Keys[i]);
        InitialFormulas = Graph.Substitute(
            Vectors.Of(n, i => IsSet(i) ? options.Set[model.States.Keys[i]] : model.InitialFormulas.ElementAtOrDefault(i) ?? model.States[i]),
            numbers);
        Parameters = Vectors.Of(varied.Count, k => model.ParameterSymbols[model.Parameters.IndexOf(varied[k])]);
        ParameterValues = Vectors.Of(varied.Count, k => Value(model, options, model.Parameters.IndexOf(varied[k])));
        Initial = Array.ConvertAll(
            Graph.Substitute(InitialFormulas, Parameters.Zip(ParameterValues, (symbol, value) => (symbol, (Expression)value)).ToDictionary()),
            constant => constant.Value);
    }

    public Expression[] States { get; init; }

    public Expression Time { get; }

    /// <summary>The rates, or a map's <see cref="Increments"/>.</summary>
    public Expression[] Rates { get; init; }

    /// <summary>A map's next values. Null for a flow.</summary>
    public Expression[]? Next { get; init; }

    public Expression[] Outputs { get; init; }

    public double[] Initial { get; init; }

    /// <summary>The same in the varied parameters.</summary>
    public Expression[] InitialFormulas { get; }

    /// <summary>The period of the forcing, if it is given.</summary>
    public Expression? Period { get; }

    /// <summary>Whether the last state is that of a <see cref="Suspension"/>.</summary>
    public bool HasClock { get; init; }

    public bool DependsOnTime => Graph.Sort(Rates).Contains(Time);

    /// <summary>The symbols of the varied parameters.</summary>
    public Expression[] Parameters { get; }

    public double[] ParameterValues { get; }

    /// <summary>The number for each parameter that is not varied, and for time if it is frozen.</summary>
    public static Dictionary<Expression, Expression> Numbers(Model model, ModelOptions options, IReadOnlyList<string> varied)
    {
        Dictionary<Expression, Expression> numbers = [];
        for (int i = 0; i < model.Parameters.Count; i++)
        {
            if (!varied.Contains(model.Parameters.Keys[i]))
                numbers[model.ParameterSymbols[i]] = Value(model, options, i);
        }

        if (options is DomainOptions { FreezeTime: { } time })
            numbers[model.TimeSymbol] = time;
        return numbers;
    }

    /// <summary>A parameter that is an initial value is also set by the name of its state.</summary>
    public static double Value(Model model, ModelOptions options, int parameter)
    {
        string name = model.Parameters.Keys[parameter];
        return options.Set.TryGetValue(name, out double value) || options.Set.TryGetValue(Model.StateOfInitial(name) ?? name, out value)
            ? value
            : model.Parameters[parameter];
    }
}
