using Continuation.Expressions;
using Continuation.Models.Ode;
using Continuation.Models.Ode.Lines;

namespace Continuation;

/// <summary>Writes a <see cref="Model"/> in C#. Every mistake is a <see cref="ModelException"/>.</summary>
/// <example>
/// <code>
/// var builder = new ModelBuilder("logistic");
/// Expression r = builder.Parameter("r", 3), x = builder.State("x", initial: 1);
/// builder.Rate(x, r * x * (1 - x));
/// builder.Vary(r, 0, 4);
/// Model model = builder.Build();
/// </code>
/// </example>
/// <param name="name">The model's <see cref="Model.Name"/>.</param>
public sealed class ModelBuilder(string name = "model")
{
    private readonly string modelName = name ?? throw new ArgumentNullException(nameof(name));
    private readonly HashSet<string> names = [];
    private readonly OrderedDictionary<Expression, double> states = [], parameters = [];
    private readonly Dictionary<Expression, Expression> rates = [];
    private readonly List<Bounds> vary = [], box = [];
    private bool nonnegative;

    /// <summary>Declares a parameter, and returns its symbol.</summary>
    public Expression Parameter(string name, double value) => Declare(parameters, name, value);

    /// <summary>Declares a state, and returns its symbol. Each state needs one <see cref="Rate"/>.</summary>
    public Expression State(string name, double initial = 0) => Declare(states, name, initial);

    /// <summary>Gives a state its time derivative.</summary>
    public void Rate(Expression state, Expression rate)
    {
        ArgumentNullException.ThrowIfNull(rate);
        Require(states, state, "state");
        if (!rates.TryAdd(state, rate))
            throw new ModelException($"'{state.Name}' has a rate already");
    }

    /// <summary>Sets the range that a diagram covers unless told otherwise. A state is then held as a parameter.</summary>
    public void Vary(Expression parameter, double low, double high)
    {
        ArgumentNullException.ThrowIfNull(parameter);
        if (!states.ContainsKey(parameter))
            Require(parameters, parameter, "parameter");
        if (!double.IsFinite(low) || !double.IsFinite(high))
            throw new ModelException($"the range of '{parameter.Name}' must have finite ends");
        AddRange(vary, new(parameter.Name, low, high));
    }

    /// <summary>Says that only states without negative entries have meaning.</summary>
    public void Nonnegative() => nonnegative = true;

    /// <summary>Says that a state has meaning only between two values, of which either may be infinite.</summary>
    public void Box(Expression state, double low, double high)
    {
        Require(states, state, "state");
        AddRange(box, new(state.Name, low, high));
    }

    /// <summary>The model as it stands. Later calls on this builder do not change it.</summary>
    public Model Build()
    {
        if (states.Count == 0)
            throw new ModelException("the model has no state");
        if (states.Keys.FirstOrDefault(state => !rates.ContainsKey(state)) is { } idle)
            throw new ModelException($"'{idle.Name}' has no rate");
        Expression[] field = [.. states.Keys.Select(state => rates[state])];
        foreach (var node in Graph.Sort(field))
        {
            if (node.Operation == Operation.Symbol && !states.ContainsKey(node) && !parameters.ContainsKey(node))
                throw new ModelException($"a rate uses '{node.Name}', which belongs to another builder");
            if (node.IsConstant && !double.IsFinite(node.Value))
                throw new ModelException("a rate holds a constant that is not finite");
        }

        NamedValues initial = Values(states), values = Values(parameters);
        Model model = new()
        {
            Name = modelName,
            States = initial,
            Parameters = values,
            Vary = [.. vary],
            Box = [.. box],
            Nonnegative = nonnegative,
            StateSymbols = [.. states.Keys],
            ParameterSymbols = [.. parameters.Keys],
            Rates = field,
        };
        return new(model) { Text = OdeWriter.Write(model) };
    }

    private static NamedValues Values(OrderedDictionary<Expression, double> symbols) =>
        new([.. symbols.Keys.Select(symbol => symbol.Name)], [.. symbols.Values]);

    private static void Require(OrderedDictionary<Expression, double> symbols, Expression symbol, string role)
    {
        ArgumentNullException.ThrowIfNull(symbol);
        if (!symbols.ContainsKey(symbol))
        {
            string given = symbol.Operation == Operation.Symbol ? $"'{symbol.Name}'" : "a formula";
            throw new ModelException($"{given} is not a {role} of this builder");
        }
    }

    private static void AddRange(List<Bounds> ranges, Bounds range)
    {
        if (!(range.Low < range.High))
            throw new ModelException($"the range of '{range.Name}' is empty: its low end must be less than its high end");
        if (ranges.Exists(earlier => earlier.Name == range.Name))
            throw new ModelException($"'{range.Name}' has a range already");
        ranges.Add(range);
    }

    private Expression Declare(OrderedDictionary<Expression, double> symbols, string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (Identifiers.Objection(name) is { } objection)
            throw new ModelException(objection);
        if (!double.IsFinite(value))
            throw new ModelException($"the value of '{name}' must be finite");
        if (!names.Add(name))
            throw new ModelException($"'{name}' is declared already");
        var symbol = Expression.Symbol(name);
        symbols.Add(symbol, value);
        return symbol;
    }
}
