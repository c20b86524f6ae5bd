using Continuation.Models;

namespace Continuation;

/// <summary>
/// A system of ordinary differential equations or a map, with its parameter values and initial state. Immutable.
/// </summary>
public sealed partial class Model
{
    /// <summary>What results call the time, and the quantities that they add to the model's own.</summary>
    internal const string TimeName = "t", Period = "period", Frequency = "frequency", Lyapunov = "lyapunov";

    // A message lists no more ids than this.
    private const int MostAlternatives = 12;

    internal static readonly string[] BuiltInQuantities = [TimeName, Period, Frequency, Lyapunov];

    internal Model()
    {
    }

    /// <summary>A copy, which is no longer read from its text again.</summary>
    internal Model(Model other)
    {
        (Name, Text, Labels, Aliases, Warnings, Presets) = (other.Name, other.Text, other.Labels, other.Aliases, other.Warnings, other.Presets);
        (States, StateSymbols, StateConstants, Rates) = (other.States, other.StateSymbols, other.StateConstants, other.Rates);
        (InitialFormulas, WithoutInitialValue, Started) = (other.InitialFormulas, other.WithoutInitialValue, other.Started);
        (Parameters, ParameterSymbols, ParameterConstants) = (other.Parameters, other.ParameterSymbols, other.ParameterConstants);
        (Outputs, OutputFormulas, Premises, Fixed, Parts) = (other.Outputs, other.OutputFormulas, other.Premises, other.Fixed, other.Parts);
        (Time, Step, TimeSymbol, IsMap, ForcingPeriod) = (other.Time, other.Step, other.TimeSymbol, other.IsMap, other.ForcingPeriod);
        (Vary, Nonnegative, Box, Amounts, Signed, Folded) = (other.Vary, other.Nonnegative, other.Box, other.Amounts, other.Signed, other.Folded);
        (Events, Diluted) = (other.Events, other.Diluted);
    }

    /// <summary>The name of the model's file without its extension, or the name that it was given.</summary>
    public string Name { get; internal init; } = "model";

    /// <summary>The model as it was read: in the <c>.ode</c> format, or SBML.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>The states, with their initial values.</summary>
    public NamedValues States { get; internal init; } = NamedValues.Empty;

    /// <summary>The parameters, with their values.</summary>
    public NamedValues Parameters { get; internal init; } = NamedValues.Empty;

    /// <summary>The names of further quantities that results report beside the states: XPPAUT's <c>aux</c>, and what SBML's rules set.</summary>
    public IReadOnlyList<string> Outputs { get; internal init; } = [];

    /// <summary>Named alternative values of parameters and initial states: XPPAUT's <c>set</c>.</summary>
    public IReadOnlyDictionary<string, NamedValues> Presets { get; internal init; } = new Dictionary<string, NamedValues>();

    /// <summary>For how long a simulation runs unless told otherwise, if the model says: XPPAUT's <c>total</c>.</summary>
    public double? Time { get; internal init; }

    /// <summary>The fixed step that the model suggests, if any.</summary>
    public double? Step { get; internal init; }

    /// <summary>The ranges that a diagram covers unless told otherwise.</summary>
    public IReadOnlyList<Bounds> Vary { get; internal init; } = [];

    /// <summary>Whether only states without negative entries have meaning.</summary>
    public bool Nonnegative { get; internal init; }

    /// <summary>Further limits on the states that have meaning. An open limit is infinite.</summary>
    public IReadOnlyList<Bounds> Box { get; internal init; } = [];

    /// <summary>What figures call some of its quantities, from the lines <c>#@ label NAME=TEXT</c> or SBML's names.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; internal init; } = new Dictionary<string, string>();

    /// <summary>What was doubtful in the model's text. Every result repeats these.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Whether time is discrete: each equation gives its state's next value, and not its rate.</summary>
    public bool IsMap { get; internal init; }

    /// <summary>The period of the forcing as a formula in the parameters, if the text or an option gives it.</summary>
    internal Expression? ForcingPeriod { get; init; }

    /// <summary>
    /// The states that the text calls angles, each with the length of a turn: XPPAUT's <c>fold</c> and <c>tor_per</c>.
    /// </summary>
    internal NamedValues Folded { get; init; } = NamedValues.Empty;

    /// <summary>The name of all that can be on an axis.</summary>
    internal string[] Quantities => [.. States.Keys.Concat(Parameters.Keys).Concat(Outputs).Union(BuiltInQuantities)];

    /// <summary>The symbol of each of <see cref="States"/>.</summary>
    internal Expression[] StateSymbols { get; init; } = [];

    /// <summary>The symbol of each of <see cref="Parameters"/>.</summary>
    internal Expression[] ParameterSymbols { get; init; } = [];

    /// <summary>Each of <see cref="Parameters"/> with the rounding of its formula, if it was read from text.</summary>
    internal Expression[]? ParameterConstants { get; init; }

    /// <summary>The same for the initial values of <see cref="States"/>, which a proof needs of a frozen state.</summary>
    internal Expression[]? StateConstants { get; init; }

    /// <summary>Formulas that the reader took to be defined, which a proof must check.</summary>
    internal Expression[] Premises { get; init; } = [];

    /// <summary>The names that the text gives a formula or a number, without making them parameters.</summary>
    internal string[] Fixed { get; init; } = [];

    /// <summary>The symbol of time, which most models do not use.</summary>
    internal Expression TimeSymbol { get; init; } = Expression.Symbol("t");

    /// <summary>The formula of each of <see cref="Outputs"/>.</summary>
    internal Expression[] OutputFormulas { get; init; } = [];

    /// <summary>The time derivative of each state, or in a map its next value.</summary>
    internal Expression[] Rates { get; init; } = [];

    /// <summary>For each state whose initial value follows a parameter, its formula. Empty if there is none.</summary>
    internal Expression?[] InitialFormulas { get; init; } = [];

    /// <summary>The states whose initial values from the options have been used already, in making this model of another.</summary>
    internal string[] Started { get; init; } = [];

    internal ModelEvent[] Events { get; init; } = [];

    /// <summary>The concentrations among the states whose amounts stay the same when an event changes their volume.</summary>
    internal (Expression State, Expression Volume)[] Diluted { get; init; } = [];

    /// <summary>The outputs that are nonnegative wherever the states are asked to be.</summary>
    internal string[] Amounts { get; init; } = [];

    /// <summary>The states that are not, since they start negative.</summary>
    internal string[] Signed { get; init; } = [];

    /// <summary>Parts of the formulas that have a name, such as the rates of reactions.</summary>
    internal (string Name, Expression Formula)[] Parts { get; init; } = [];

    /// <summary>The other names by which options may call some quantities. Null unless the text is SBML.</summary>
    internal ILookup<string, string>? Aliases { get; init; }

    internal bool IsSbml => Aliases is not null;

    /// <summary>The name of the parameter that is a state's initial value.</summary>
    internal static string InitialName(string state) => state + "(0)";

    /// <summary>The state whose initial value a name is, if it is one.</summary>
    internal static string? StateOfInitial(string name) => name is [_, .., '(', '0', ')'] ? name[..^3] : null;

    /// <summary>The id for which a name stands. Any other name stays as it is.</summary>
    /// <exception cref="ModelException">It is the name of several.</exception>
    internal string Id(string name)
    {
        if (Aliases is null || States.ContainsKey(name) || Parameters.ContainsKey(name) || Outputs.Contains(name))
            return name;
        return Aliases[name].ToList() switch
        {
            [] => StateOfInitial(name) is { } state ? InitialName(Id(state)) : name,
            [var only] => only,
            var all => throw new ModelException($"'{name}' could be {string.Join(" or ", all.Take(MostAlternatives))}. Give the id."),
        };
    }
}
