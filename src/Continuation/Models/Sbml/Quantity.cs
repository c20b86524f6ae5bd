namespace Continuation.Models.Sbml;

internal enum QuantityKind
{
    Compartment,
    Species,
    Parameter,

    /// <summary>That of a reactant or a product which has an id.</summary>
    Stoichiometry,

    /// <summary>Its id stands for its rate.</summary>
    Reaction,
}

/// <summary>Something in an SBML model that has an id and a value. Its formulas are in the symbols of other quantities.</summary>
internal sealed class Quantity(string id, QuantityKind kind, XmlNode node)
{
    public string Id => id;

    public QuantityKind Kind => kind;

    public XmlNode Node => node;

    /// <summary>The value that its id has in formulas.</summary>
    public Expression Symbol { get; } = Expression.Symbol(id);

    /// <summary>For a species whose id is a concentration, its compartment.</summary>
    public Quantity? Volume { get; set; }

    /// <summary>From its attributes or its initial assignment.</summary>
    public Expression? Initial { get; set; }

    /// <summary>From an assignment rule, or a kinetic law.</summary>
    public Expression? Rule { get; set; }

    /// <summary>From a rate rule.</summary>
    public Expression? Rate { get; set; }

    /// <summary>For a species, the rate at which reactions change its amount. Null if none does.</summary>
    public Expression? Flux { get; set; }

    public bool IsSetByEvent { get; set; }

    public bool IsState => Rule is null && (Rate is not null || Flux is not null || IsSetByEvent);
}
