using Continuation.Expressions;

namespace Continuation.Models.Sbml;

/// <summary>
/// The values of an SBML model at time 0. Each is a number, unless an initial assignment or a volume makes it depend on something
/// that is set or varied from outside. It is then a formula in the symbol of that, and so follows it.
/// </summary>
internal sealed class SbmlStart
{
    private readonly SbmlSymbols symbols;
    private readonly SbmlEquations equations;
    private readonly Dictionary<Expression, Quantity> amounts;
    private readonly Expansion numbers, formulas;

    /// <param name="document">The document.</param>
    /// <param name="equations">Its equations.</param>
    /// <param name="freed">The names that are set or varied.</param>
    public SbmlStart(SbmlDocument document, SbmlEquations equations, IReadOnlyCollection<string> freed)
    {
        (symbols, this.equations) = (document.Symbols, equations);
        amounts = symbols.All.Where(equations.IsAmount).ToDictionary(equations.Variable);
        foreach (var quantity in symbols.All.Where(each => each.Rule is null))
        {
            string initial = Model.InitialName(quantity.Id);
            if (freed.Contains(quantity.Id) || freed.Contains(initial))
                Free[quantity] = quantity.IsState || equations.IsAmount(quantity) ? Expression.Symbol(initial) : quantity.Symbol;
        }

        numbers = new(Definition, equations.Circular);
        formulas = new(Following, equations.Circular);
    }

    /// <summary>The symbol of each value that comes from outside.</summary>
    public Dictionary<Quantity, Expression> Free { get; } = [];

    /// <summary>The quantities whose values were needed, and are not in the file.</summary>
    public HashSet<Quantity> Missing { get; } = [];

    /// <summary>The constant that the file gives a symbol.</summary>
    public Expression Number(Expression symbol) => numbers.Of(symbol);

    /// <summary>The same as a formula in the <see cref="Free"/> symbols.</summary>
    public Expression Formula(Expression symbol) => formulas.Of(symbol);

    private Expression? Following(Expression symbol) => symbols.Of(symbol) is { } quantity && Free.TryGetValue(quantity, out var own)
        ? own == symbol ? null : own
        : Definition(symbol);

    private Expression? Definition(Expression symbol)
    {
        if (symbol == symbols.Time)
            return 0;
        if (amounts.TryGetValue(symbol, out var species))
            return AmountOf(species);
        if (symbols.Of(symbol) is not { } quantity)
            return equations.RateBehind(symbol);
        if ((quantity.Rule ?? quantity.Initial) is { } formula)
            return formula;

        Missing.Add(quantity);
        return quantity.Kind switch { QuantityKind.Species => 0, QuantityKind.Parameter => double.NaN, _ => 1 };
    }

    // An amount that was given as one is not divided and multiplied again.
    private Expression AmountOf(Quantity species) =>
        !Free.ContainsKey(species) && species.Initial is { Operation: Operation.Divide, A: { } amount, B: var size } && size == species.Volume!.Symbol
            ? amount
            : species.Symbol * species.Volume!.Symbol;
}
