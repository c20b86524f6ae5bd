using Continuation.Expressions;

namespace Continuation.Models.Sbml;

/// <summary>
/// The differential equations of an SBML document, in its states, its constants and time. Where a compartment changes, it is the
/// amounts of its species that are kept, and their concentrations follow.
/// </summary>
internal sealed class SbmlEquations
{
    private readonly SbmlSymbols symbols;
    private readonly Dictionary<Quantity, Expression> amounts = [];
    private readonly Dictionary<Expression, Quantity> rated;
    private readonly Expansion rules, rulesAndRates;

    /// <param name="document">The document.</param>
    /// <param name="varied">The ids of what is varied. The totals across such a compartment are fixed only in amounts.</param>
    public SbmlEquations(SbmlDocument document, IReadOnlyCollection<string> varied)
    {
        symbols = document.Symbols;
        rated = symbols.Rates.ToDictionary(each => each.Value, each => each.Key);
        var changing = Changing();
        foreach (var species in symbols.All.Where(each => each is { Volume: not null, Rule: null, Rate: null }))
        {
            bool isVaried = varied.Contains(species.Volume!.Id) && document.Exchanging.Contains(species.Volume) && species.IsState;
            if (changing.Contains(species.Volume.Symbol) || isVaried)
                amounts[species] = Expression.Symbol(species.Id + ".amount");
        }

        States = [.. symbols.All.Where(quantity => quantity.IsState)];
        rules = new(RuleOf, Circular);
        rulesAndRates = new(symbol => rated.TryGetValue(symbol, out var quantity) ? RateOfValue(quantity) : RuleOf(symbol), Circular);
    }

    public List<Quantity> States { get; }

    public bool IsAmount(Quantity quantity) => amounts.ContainsKey(quantity);

    /// <summary>The symbol by which a state or a constant is held: its own, or that of its amount.</summary>
    public Expression Variable(Quantity quantity) => amounts.GetValueOrDefault(quantity) ?? quantity.Symbol;

    /// <summary>A formula of the document, with rules and rates written out.</summary>
    public Expression Written(Expression formula) => rulesAndRates.Of(formula);

    /// <summary>The rate of a state's <see cref="Variable"/>, as a formula of the document.</summary>
    public Expression RateOf(Quantity state) =>
        state.Rate ?? (state.Volume is null || IsAmount(state) ? state.Flux : (state.Flux ?? 0) / state.Volume.Symbol) ?? 0;

    /// <summary>What a symbol of <c>rateOf</c> stands for, or null for any other.</summary>
    public Expression? RateBehind(Expression symbol) => rated.ContainsKey(symbol) ? Written(symbol) : null;

    public ModelException Circular(Expression symbol)
    {
        var quantity = symbols.Of(symbol) ?? rated.GetValueOrDefault(symbol) ?? amounts.First(each => each.Value == symbol).Key;
        return quantity.Node.Error($"{(rated.ContainsKey(symbol) ? "the rate of " : "")}'{quantity.Id}' depends on itself");
    }

    private Expression? RuleOf(Expression symbol) => symbols.Of(symbol) switch
    {
        { } species when IsAmount(species) => amounts[species] / species.Volume!.Symbol,
        var other => other?.Rule,
    };

    private Expression RateOfValue(Quantity quantity) => Derivatives.Along(
        [rules.Of(quantity.Symbol)], [.. States.Select(Variable), symbols.Time], [.. States.Select(RateOf), 1])[0];

    /// <summary>The symbols of all that changes in time, found by spreading from the states to whatever uses them.</summary>
    private HashSet<Expression> Changing()
    {
        IEnumerable<Expression> Sources(Quantity quantity) => quantity switch
        {
            { Rule: { } rule } => Graph.Sort([rule]).Where(node => node.Operation == Operation.Symbol),
            { Volume: { } place } => [place.Symbol],
            _ => [],
        };

        var users = symbols.All.SelectMany(Sources, (user, source) => (user, source)).ToLookup(use => use.source, use => use.user.Symbol);
        HashSet<Expression> changing = [symbols.Time, .. rated.Keys, .. symbols.All.Where(each => each.IsState).Select(each => each.Symbol)];
        for (Stack<Expression> news = new(changing); news.TryPop(out var source);)
        {
            foreach (var user in users[source].Where(changing.Add))
                news.Push(user);
        }

        return changing;
    }
}
