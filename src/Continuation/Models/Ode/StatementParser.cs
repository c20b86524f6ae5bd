namespace Continuation;

/// <summary>Turns the lines of a model's text into statements. No line depends on another.</summary>
internal sealed class StatementParser(List<string> warnings)
{
    private readonly List<Statement> statements = [];
    private bool done;

    public List<Statement> Parse(string text, string file)
    {
        using var reader = new StringReader(text.TrimStart('\uFEFF'));
        for (int number = 1; !done && reader.ReadLine() is { } line; number++)
            Line(new Scanner(new SourceLine(file, number, line)));
        return statements;
    }

    private static bool Abbreviates(NameSyntax word, string keyword) =>
        keyword.StartsWith(word.Text, StringComparison.OrdinalIgnoreCase);

    private static string? UnsupportedKeyword(string word) => word.ToLowerInvariant() switch
    {
        ['a', 'u', ..] => "'aux' quantities",
        ['s', 'e', ..] => "named settings ('set')",
        ['s', 'o', ..] => "algebraic equations ('solve')",
        ['s', 'p', ..] => "'special' functions",
        ['e', 'x', ..] => "external libraries ('export')",
        ['t', 'a', ..] => "tables",
        ['m', 'a', ..] => "Markov chains",
        ['b', ..] => "boundary conditions ('bdry')",
        ['g', ..] => "events ('global')",
        ['w', ..] => "noise terms ('wiener')",
        ['v', ..] => "integral equations ('volterra')",
        _ => null,
    };

    private static double Value(Scanner scanner)
    {
        double value = scanner.Number();
        return scanner.AtEnd || scanner.Next == ',' || (scanner.AfterBlank && scanner.AtName)
            ? value
            : throw scanner.Place.Error("a value here must be a plain number, not a formula");
    }

    private static Bounds Range(NameSyntax name, Scanner scanner)
    {
        var place = scanner.Place;
        double low = scanner.Number();
        scanner.Expect(":");
        double high = Value(scanner);
        return low < high
            ? new(name.Text, low, high)
            : throw place.Error("this range is empty: write LOW:HIGH, with LOW less than HIGH");
    }

    private void Line(Scanner scanner)
    {
        var start = scanner.Place;
        if (scanner.Take("#@"))
        {
            Directive(scanner);
        }
        else if (scanner.AtName)
        {
            var word = scanner.Name();
            if (scanner.AtEnd || (scanner.AfterBlank && scanner.Next is not ('=' or '\'' or '(' or '/')))
                Keyword(word, scanner);
            else
                statements.Add(Definition(word, scanner));
        }
        else if (!scanner.AtEnd && scanner.Next != '"')
        {
            throw scanner.Next switch
            {
                '@' => start.Unsupported("option lines ('@')"),
                '!' => start.Unsupported("derived parameters ('!')"),
                '%' => start.Unsupported("array blocks and comments with '%'"),
                '0' when scanner.Take("0") && scanner.Take("=") => start.Unsupported("algebraic equations"),
                _ => scanner.Unexpected("a name or a keyword"),
            };
        }
    }

    private void Directive(Scanner scanner)
    {
        var word = scanner.Name();
        switch (word.Text.ToLowerInvariant())
        {
            case "vary":
                List(scanner, name => new VaryStatement(name, Range(name, scanner)));
                break;
            case "box":
                List(scanner, name => new BoxStatement(name, Range(name, scanner)));
                break;
            case "nonnegative":
                statements.Add(scanner.AtEnd ? new NonnegativeStatement(word) : throw scanner.Unexpected("the end of the line"));
                break;
            default:
                throw word.Place.Error($"expected 'vary', 'box' or 'nonnegative' after '#@', not '{word.Text}'");
        }
    }

    private void Keyword(NameSyntax word, Scanner scanner)
    {
        if (Abbreviates(word, "parameters") || Abbreviates(word, "params"))
            List(scanner, name => new ParameterDeclaration(name, Value(scanner)));
        else if (Abbreviates(word, "numbers"))
            List(scanner, name => new NumberDeclaration(name, Value(scanner)));
        else if (Abbreviates(word, "initial"))
            List(scanner, name => new InitialStatement(name, Value(scanner)));
        else if (Abbreviates(word, "done") && scanner.AtEnd)
            done = true;
        else if (!scanner.AtEnd && UnsupportedKeyword(word.Text) is { } feature)
            throw word.Place.Unsupported(feature);
        else
            throw word.Place.Error($"'{word.Text}' is no keyword, and no '=' follows it; a comment starts with '#'");
    }

    private void List(Scanner scanner, Func<NameSyntax, Statement> item)
    {
        do
        {
            var name = scanner.Name();
            scanner.Expect("=");
            statements.Add(item(name));
            while (scanner.Next == ',')
                scanner.Expect(",");
        }
        while (!scanner.AtEnd);
    }

    private Statement Definition(NameSyntax name, Scanner scanner)
    {
        if (scanner.Take("'"))
        {
            return scanner.Next == '\''
                ? throw scanner.Place.Unsupported("derivatives of second order")
                : new StateDeclaration(name, Formula(scanner));
        }

        if (name.Text is ['d' or 'D', _, ..] && scanner.Take("/"))
        {
            scanner.Expect("dt");
            NameSyntax state = new(name.Place with { Offset = name.Place.Offset + 1 }, name.Text[1..]);
            return new StateDeclaration(state, Formula(scanner));
        }

        if (!scanner.Take("("))
            return new QuantityDeclaration(name, Formula(scanner));
        if (!scanner.Take("0"))
            return Function(name, scanner);
        scanner.Expect(")");
        scanner.Expect("=");
        double value = Value(scanner);
        return scanner.AtEnd ? new InitialStatement(name, value) : throw scanner.Unexpected("the end of the line");
    }

    private FunctionDeclaration Function(NameSyntax name, Scanner scanner)
    {
        List<NameSyntax> arguments = [];
        do
        {
            var argument = scanner.Name();
            if (arguments.Exists(earlier => earlier.Text == argument.Text))
                throw argument.Place.Error($"'{name.Text}' already has an argument '{argument.Text}'");
            arguments.Add(argument);
        }
        while (scanner.Take(","));
        if (arguments is [{ Text: "t" or "T" }] && scanner.Next == '+')
            throw name.Place.Unsupported("maps");
        scanner.Expect(")");
        return new(name, arguments, Formula(scanner));
    }

    private Syntax Formula(Scanner scanner)
    {
        scanner.Expect("=");
        return new FormulaParser(scanner, warnings).Formula();
    }
}
