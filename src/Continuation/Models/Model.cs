namespace Continuation;

/// <summary>
/// A system of ordinary differential equations or a map, with its parameter values and initial state. Immutable.
/// </summary>
public sealed partial class Model
{
    /// <summary>What results call the time, and the quantities that they add to the model's own.</summary>
    internal const string TimeName = "t", Period = "period", Frequency = "frequency", Lyapunov = "lyapunov";

    internal static readonly string[] BuiltInQuantities = [TimeName, Period, Frequency, Lyapunov];

    internal Model()
    {
    }

    /// <summary>The name of the model's file without its extension, or the name that it was given.</summary>
    public string Name { get; internal init; } = "model";

    /// <summary>The model in the <c>.ode</c> format.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>The states, with their initial values.</summary>
    public NamedValues States { get; internal init; } = NamedValues.Empty;

    /// <summary>The parameters, with their values.</summary>
    public NamedValues Parameters { get; internal init; } = NamedValues.Empty;

    /// <summary>The names of further quantities that results report beside the states: XPPAUT's <c>aux</c>.</summary>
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

    /// <summary>What figures call some of its quantities, from the lines <c>#@ label NAME=TEXT</c>.</summary>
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
}
