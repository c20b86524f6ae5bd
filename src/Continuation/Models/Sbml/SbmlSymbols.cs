using Continuation.Models.Ode;
using Continuation.Models.Ode.Lines;

namespace Continuation.Models.Sbml;

/// <summary>The quantities of an SBML model by their ids, which are case-sensitive, in the order of the file.</summary>
internal sealed class SbmlSymbols
{
    private readonly OrderedDictionary<string, Quantity> byId = [];
    private readonly Dictionary<Expression, Quantity> bySymbol = [];

    public Expression Time { get; } = Expression.Symbol(Model.TimeName);

    public IEnumerable<Quantity> All => byId.Values;

    /// <summary>A symbol for the rate of each quantity that <c>rateOf</c> asks for.</summary>
    public Dictionary<Quantity, Expression> Rates { get; } = [];

    public Quantity Declare(string id, QuantityKind kind, XmlNode node)
    {
        if (id.Length > 2 * ReaderLimits.NameLength + 1 || !id.All(c => Identifiers.IsPart(c) || c is '.' or '-'))
            throw node.Error($"'{id}' cannot be an id: it may have up to {ReaderLimits.NameLength} letters, digits and '_'");

        Quantity quantity = new(id, kind, node);
        if (!byId.TryAdd(id, quantity))
            throw node.Error($"the id '{id}' is used twice");
        bySymbol[quantity.Symbol] = quantity;
        return quantity;
    }

    public Quantity Named(string id, XmlNode use) => byId.GetValueOrDefault(id) ?? throw use.Error($"nothing has the id '{id}'");

    public Quantity? Of(Expression symbol) => bySymbol.GetValueOrDefault(symbol);

    public Expression RateOf(Expression symbol, XmlNode use)
    {
        var quantity = Of(symbol) ?? throw use.Error("rateOf needs an id");
        Rates.TryAdd(quantity, Expression.Symbol(quantity.Id));
        return Rates[quantity];
    }
}
