namespace Continuation;

/// <summary>Turns the rest of a line into a syntax tree, with XPPAUT's precedence: every level associates left.</summary>
internal sealed class FormulaParser(Scanner scanner, List<string> warnings)
{
    private int depth;

    public Syntax Formula()
    {
        var formula = Sum();
        return scanner.AtEnd ? formula : throw scanner.Unexpected("an operator");
    }

    private Syntax Sum() => Chain(Product(), Product, ("+", Operation.Add), ("-", Operation.Subtract));

    private Syntax Product() => Chain(Factor(), Factor, ("*", Operation.Multiply), ("/", Operation.Divide));

    private Syntax Factor() => Signed(Power);

    private Syntax Power()
    {
        var first = Operand();
        var power = Chain(first, () => Signed(Operand), ("^", Operation.Power), ("**", Operation.Power));
        if (!ReferenceEquals(power, first) && power is ChainSyntax { Links: [_, var second, ..] })
            warnings.Add(second.Place.Describe("a^b^c is read as (a^b)^c, as in XPPAUT; brackets would make it clear"));
        return power;
    }

    private Syntax Signed(Func<Syntax> operand)
    {
        var place = scanner.Place;
        return scanner.Take("+") || !scanner.Take("-") ? operand() : new NegationSyntax(place, operand());
    }

    private Syntax Operand()
    {
        var place = scanner.Place;
        if (scanner.AtNumber)
            return new NumberSyntax(place, scanner.Number());
        if (scanner.Take("("))
        {
            var inner = Nested();
            Close();
            return inner;
        }

        if (!scanner.AtName)
            throw scanner.Unexpected("a number, a name or '('");
        var name = scanner.Name();
        if (!scanner.Take("("))
            return name;

        // These have a syntax of their own, so they must be known before their arguments are read.
        if (Builtins.UnsupportedForm(name.Text) is { } form)
            throw place.Unsupported(form);
        List<Syntax> arguments = [Nested()];
        while (scanner.Take(","))
            arguments.Add(Nested());
        Close();
        return new CallSyntax(name, arguments);
    }

    private Syntax Nested()
    {
        if (++depth > ReaderLimits.Nesting)
            throw scanner.Place.Error($"brackets are nested more than {ReaderLimits.Nesting} deep");
        var inner = Sum();
        depth--;
        return inner;
    }

    private void Close()
    {
        if (!scanner.Take(")"))
            throw scanner.Unexpected(scanner.AtEnd ? "')'" : "an operator or ')'");
    }

    private Syntax Chain(Syntax first, Func<Syntax> operand, (string Sign, Operation Is) one, (string Sign, Operation Is) other)
    {
        List<Link>? links = null;
        while (true)
        {
            var place = scanner.Place;
            if (scanner.Take(one.Sign))
                (links ??= []).Add(new(place, one.Is, operand()));
            else if (scanner.Take(other.Sign))
                (links ??= []).Add(new(place, other.Is, operand()));
            else
                return links is null ? first : new ChainSyntax(first, links);
        }
    }
}
