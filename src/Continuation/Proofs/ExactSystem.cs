using System.Globalization;
using System.Text.RegularExpressions;
using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.Expressions.Rewriting;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Proofs;

/// <summary>
/// A model's equations as they were written, with every number enclosed. Nothing in them rests on a numerical test.
/// </summary>
internal sealed partial class ExactSystem
{
    // The work grows with the fourth power of the size, and the enclosures of polynomials soon become useless.
    private const int MostStates = 20;

    // A double tells apart all decimals of so many digits.
    private const int ExactDigits = 15;

    private const string Unsettled =
        "a constant has no value, or the end of a sum or a shift is not surely the whole number that it was read as";

    private readonly string[] names;

    public ExactSystem(Model model, DomainOptions options, string? varied)
    {
        Parameter = varied is null ? null : model.ParameterSymbols[model.Parameters.IndexOf(varied)];
        names = varied is null ? [.. model.States.Keys] : [.. model.States.Keys, varied];
        var numbers = Numbers(model, options, varied);
        States = model.StateSymbols;
        Rates = Graph.Substitute(model.Rates, numbers);
        var dropped = Premises.OfSubstitution([.. model.Rates, .. model.Premises], numbers);
        Assumed = Premises.Essential([.. Graph.Substitute(model.Premises, numbers), .. dropped]);
        Obstacle = FindObstacle(model.IsSbml ? SbmlNumbers().Replace(model.Text, "$1 ") : model.Text);
    }

    public Expression[] States { get; }

    public Expression? Parameter { get; }

    public Expression[] Rates { get; }

    /// <summary>Where one of these is undefined, the <see cref="Rates"/> need not be those that were written.</summary>
    public Expression[] Assumed { get; }

    /// <summary>What rules out any proof, or null.</summary>
    public string? Obstacle { get; }

    /// <summary>The states and then the parameter.</summary>
    public Expression[] Variables => Parameter is null ? States : [.. States, Parameter];

    public Bounds[] Named(IEnumerable<Interval> box) =>
        [.. names.Zip(box, (name, side) => new Bounds(name, side.Low, side.High))];

    /// <summary>f_x over a box of the variables, or null unless the field is smooth there.</summary>
    public Interval[]? Jacobian(Interval[] box)
    {
        var evaluator = new IntervalEvaluator(Variables, [.. Rates, .. Assumed, .. Derivatives.Jacobian(Rates, States)]);
        var all = evaluator.Evaluate(box);
        return all.All(entry => entry.IsDefined) ? all[(Rates.Length + Assumed.Length)..] : null;
    }

    /// <summary>The formulas with some states put to zero. They hold only where <see cref="Jacobian"/> is not null.</summary>
    public Expression[] OnFace(Expression[] formulas, bool[] face) =>
        Graph.Substitute(formulas, States.Where((_, i) => face[i]).ToDictionary(state => state, _ => Expression.Zero));

    /// <summary>The largest set among these states whose rates simplify to zero once they all are.</summary>
    public bool[] InvariantFace(bool[] zeros)
    {
        var rates = OnFace(Rates, zeros);
        bool[] staying = Vectors.Of(zeros.Length, i => zeros[i] && rates[i].IsZero);
        return staying.SequenceEqual(zeros) ? zeros : InvariantFace(staying);
    }

    /// <summary>The constant for each parameter that is not varied, and for time if it is frozen.</summary>
    private static Dictionary<Expression, Expression> Numbers(Model model, DomainOptions options, string? varied)
    {
        Dictionary<Expression, Expression> numbers = [];
        if (options.FreezeTime is { } time)
            numbers[model.TimeSymbol] = time;
        foreach (var (i, (name, value)) in model.Parameters.Index())
        {
            if (name == varied)
                continue;
            var written = model.ParameterConstants?[i] ?? value;
            numbers[model.ParameterSymbols[i]] = BoundModel.Value(model, options, i) is var set && (set != value || options.Set.ContainsKey(name)) ? set : written;
        }

        return numbers;
    }

    // Such as 1.00000000000000000001 or 1e-400, which round to a number that is taken to be exact.
    private static bool LooksExact(Match number)
    {
        int digits = number.Groups[1].Value.Replace(".", "", StringComparison.Ordinal).Trim('0').Length;
        double value = double.Parse(number.Value, CultureInfo.InvariantCulture);
        return value == 0 ? digits > 0 : digits > ExactDigits && Interval.IsShort(value);
    }

    [GeneratedRegex(@"([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    // Ids, notes and annotations have digits too, and only the numbers of values and formulas are kept.
    [GeneratedRegex("""(?:(?:value|size|initialAmount|initialConcentration|stoichiometry)\s*=\s*["']|cn\b[^<>]*>)([^"'<]*)|[\s\S]""")]
    private static partial Regex SbmlNumbers();

    private string? FindObstacle(string text)
    {
        if (States.Length > MostStates)
            return $"proofs are made for up to {MostStates} states";
        if (Number().Matches(text).FirstOrDefault(LooksExact) is { } number)
            return $"{number} has more digits than a number here can hold";
        var nodes = Graph.Sort([.. Rates, .. Assumed]);
        if (nodes.Find(node => node.Operation.LacksErrorBound()) is { } call)
            return $"there is no error bound for the function {call.Operation}";
        if (nodes.Except(Variables).FirstOrDefault(node => node.Operation == Operation.Symbol) is { } other)
            return $"the equations may depend on {other.Name}";
        return Array.Exists(Assumed, premise => premise.IsConstant) ? Unsettled : null;
    }
}
