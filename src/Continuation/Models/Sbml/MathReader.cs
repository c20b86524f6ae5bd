using System.Runtime.CompilerServices;
using Continuation.Models.Ode;
using Continuation.Models.Ode.Binding;

namespace Continuation.Models.Sbml;

/// <summary>Turns MathML into expressions, with the calls of function definitions written out.</summary>
/// <param name="model">The element <c>model</c>.</param>
/// <param name="symbols">What an id, the time and a rate stand for.</param>
internal sealed class MathReader(XmlNode model, SbmlSymbols symbols)
{
    // The value that SBML fixes.
    private const double Avogadro = 6.02214179e23;

    private readonly Dictionary<string, XmlNode> functions = model.Items("listOfFunctionDefinitions")
        .DistinctBy(function => function.Required("id")).ToDictionary(function => function.Required("id"));

    private int depth, terms;

    /// <summary>The formula in an element's <c>math</c>, or null if it has none.</summary>
    /// <param name="owner">The element.</param>
    /// <param name="locals">Names that hide those of the model.</param>
    public Expression? Of(XmlNode? owner, Dictionary<string, Expression>? locals = null) =>
        owner?.Child("math")?.Children is [var formula, ..] ? Read(formula, locals ?? []) : null;

    private static Expression Number(XmlNode node) => (node["type"], node.Texts) switch
    {
        ("e-notation", [var mantissa, var exponent]) => node.Parse($"{mantissa.Trim()}e{exponent.Trim()}"),
        ("rational", [var numerator, var denominator]) => (Expression)node.Parse(numerator) / node.Parse(denominator),
        (null or "real" or "integer", [var digits]) when node["base"] is null or "10" => node.Parse(digits),
        _ => throw node.Error("this is no number that SBML allows"),
    };

    private static XmlNode Content(XmlNode node) =>
        node.Children is [var first, ..] ? first : throw node.Error($"<{node.Name}> is empty");

    private static string Meaning(XmlNode symbol) => symbol.Required("definitionURL").Split('/')[^1];

    private Expression Read(XmlNode node, Dictionary<string, Expression> locals)
    {
        if (++depth > ReaderLimits.ExpandedDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw node.Error($"a formula may be at most {ReaderLimits.ExpandedDepth} deep. Does a function call itself?");
        if (++terms > ReaderLimits.ExpandedTerms)
            throw node.Error($"the formulas may have at most {ReaderLimits.ExpandedTerms} terms, with their functions written out");

        var value = node.Name switch
        {
            "cn" => Number(node),
            "ci" => locals.GetValueOrDefault(node.Text) ?? symbols.Named(node.Text, node).Symbol,
            "csymbol" when Meaning(node) == "time" => symbols.Time,
            "csymbol" when Meaning(node) == "avogadro" => Avogadro,
            "semantics" => Read(Content(node), locals),
            "piecewise" => Choice(node, locals),
            "apply" => Application(Content(node), node.Children[1..], locals),
            _ => MathOperators.Constant(node.Name) ?? throw node.Error($"<{node.Name}> is no value in SBML's MathML"),
        };
        depth--;
        return value;
    }

    private Expression Choice(XmlNode node, Dictionary<string, Expression> locals)
    {
        var value = node.Child("otherwise") is { } otherwise ? Read(Content(otherwise), locals) : double.NaN;
        foreach (var piece in Enumerable.Reverse(node.Children).Where(child => child.Name != "otherwise"))
        {
            if (piece is not { Name: "piece", Children: [var then, var condition] })
                throw piece.Error("expected a <piece> with a value and a condition");
            value = Expression.Select(Read(condition, locals), Read(then, locals), value);
        }

        return value;
    }

    private Expression Application(XmlNode head, List<XmlNode> rest, Dictionary<string, Expression> locals)
    {
        if (head.Name == "csymbol" && Meaning(head) == "delay")
            throw head.Unsupported("delays");

        var qualifier = head.Name is "root" or "log" ? rest.Find(node => node.Name is "degree" or "logbase") : null;
        var x = new Expression[rest.Count - (qualifier is null ? 0 : 1)];
        for (int k = 0, filled = 0; k < rest.Count; k++)
        {
            if (rest[k] != qualifier)
                x[filled++] = Read(rest[k], locals);
        }

        var given = qualifier is null ? null : Read(Content(qualifier), locals);
        return (head.Name, x) switch
        {
            ("ci", _) => Call(head, x),
            ("csymbol", [var quantity]) when Meaning(head) == "rateOf" => symbols.RateOf(quantity, head),
            ("root", [var radicand]) => MathOperators.Root(given ?? 2, radicand),
            ("log", [var power]) => given is null or { IsConstant: true, Value: 10 }
                ? Builtins.Find("log10")!.Apply([power])
                : Expression.Log(power) / Expression.Log(given),
            _ => MathOperators.Apply(head.Name, x)
                ?? throw head.Error($"SBML's MathML has no operator <{head.Name}> with {x.Length} argument{(x.Length == 1 ? "" : "s")}"),
        };
    }

    private Expression Call(XmlNode name, Expression[] arguments)
    {
        if (!functions.TryGetValue(name.Text, out var function))
            throw name.Error($"there is no function '{name.Text}'");

        var lambda = Content(function.Child("math") ?? function);
        lambda = lambda.Name == "semantics" ? Content(lambda) : lambda;
        if (lambda is not { Name: "lambda", Children: [.. var variables, { Name: not "bvar" } body] })
            throw function.Error($"the function '{name.Text}' has no formula");
        if (variables.Count != arguments.Length)
            throw name.Error($"'{name.Text}' takes {variables.Count} arguments, not {arguments.Length}");

        Dictionary<string, Expression> bound = [];
        foreach (var (variable, argument) in variables.Zip(arguments))
            bound[Content(variable).Text] = argument;
        return Read(body, bound);
    }
}
