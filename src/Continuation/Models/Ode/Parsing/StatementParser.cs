using Continuation.Models.Ode.Lines;

namespace Continuation.Models.Ode.Parsing;

/// <summary>Tells what kind of statement each line is, and hands it to the parser for that kind.</summary>
internal sealed class StatementParser
{
    private const string HowToComment = "a comment starts with '#'";

    private readonly Statements statements = new();
    private readonly Findings findings;
    private readonly LineReader lines;
    private readonly ArrayExpander arrays;
    private readonly ListParser lists;
    private readonly DefinitionParser definitions;
    private bool done, lostLines;

    private StatementParser(string text, Findings findings)
    {
        this.findings = findings;
        lines = new(text, findings);
        arrays = new(statements, findings);
        lists = new(statements, findings);
        definitions = new(statements, findings);
    }

    public static Statements Parse(string text, Findings findings)
    {
        StatementParser parser = new(text, findings);
        while (!parser.done && parser.lines.Next() is { } line)
        {
            if (!findings.Try(() => parser.Expand(line)))
                parser.lostLines = true;
        }

        // A lost line may have declared names, whose uses would all seem to be mistakes.
        if (parser.lostLines)
            findings.StopOnErrors();
        parser.statements.Labels.AddRange(parser.lines.Labels);
        return parser.statements;
    }

    private static bool IsBlockMark(SourceLine line) => line.Text.AsSpan().TrimStart() is ['%', ..];

    private void Expand(SourceLine line)
    {
        if (arrays.Range(line) is not { } range)
        {
            if (!IsBlockMark(line))
                Line(arrays.Single(line), inArray: false);
            return;
        }

        int errors = findings.ErrorCount;
        foreach (var copy in arrays.Repeat(IsBlockMark(line) ? Block(range) : [line], range))
        {
            Line(copy, inArray: true);

            // The other elements would only repeat the mistake.
            if (findings.ErrorCount > errors)
            {
                lostLines = true;
                return;
            }
        }
    }

    private List<SourceLine> Block(IndexRange range)
    {
        List<SourceLine> block = [];
        var line = lines.Next();
        while (line is not null && !IsBlockMark(line))
        {
            block.Add(line);
            line = lines.Next();
        }

        return line?.Text == "%" ? block : throw range.Place.Error("this block needs a line with only '%' at its end");
    }

    private void Line(SourceLine line, bool inArray)
    {
        Scanner scanner = new(line);
        do
            Statement(scanner, inArray);
        while (!done && scanner.Take(";"));
    }

    private void Statement(Scanner scanner, bool inArray)
    {
        var start = scanner.Place;
        int end = scanner.Rest.IndexOfAny('=', ';');
        bool equation = end >= 0 && scanner.Rest[end] == '=';
        if (equation && scanner.Next is not ('#' or '@' or '!') && definitions.Equation(scanner))
            return;
        if (scanner.Take("#@"))
            lists.Directive(scanner);
        else if (scanner.Take("@"))
            statements.Options.AddRange(ListParser.Settings(scanner, lost: start.Offset > 0 || !scanner.AfterBlank));
        else if (equation && scanner.Take("!"))
            definitions.Derived(scanner);
        else if (scanner.AtName)
            Named(scanner, equation, inArray);
        else if (!scanner.AtEnd && scanner.Next != ';')
            Unnamed(scanner, equation);
    }

    private void Named(Scanner scanner, bool equation, bool inArray)
    {
        var word = scanner.Name();
        bool opensDefinition = scanner.Next is '=' or '\'' or '(' or '/';
        if (scanner.AfterBlank ? opensDefinition && equation : opensDefinition || equation)
        {
            definitions.Definition(word, scanner, inArray);
            return;
        }

        var (keyword, text) = Keywords.Find(word.Text);
        bool spelled = Keywords.Spells(word.Text, text);
        if (keyword == Keyword.Refused)
        {
            bool meant = text.Contains($"'{word.Text}", StringComparison.OrdinalIgnoreCase);
            throw word.Place.Unsupported(text, meant ? "" : $", and XPPAUT takes '{word.Text}' for one; {HowToComment}");
        }

        // A word that only starts like a keyword is prose, unless its line has the '=' that the keyword needs.
        bool prose = !spelled && (!equation || keyword is Keyword.Boundary or Keyword.Only);
        if (keyword == Keyword.Done && spelled && (scanner.AtEnd || word.Text.Length == text.Length))
            done = true;
        else if (keyword == Keyword.Done)
            Skip(word.Place, ", but XPPAUT would end the file here");
        else if (keyword == Keyword.Unknown || prose)
            Skip(word.Place, "");
        else
            Keyed(word, keyword, spelled ? null : text, scanner);
    }

    private void Keyed(NameSyntax word, Keyword keyword, string? misspelt, Scanner scanner)
    {
        if (misspelt is not null)
            findings.Warn(word.Place, $"'{word.Text}' is read as '{misspelt}', as in XPPAUT; {HowToComment}");
        switch (keyword)
        {
            case Keyword.Parameters or Keyword.Constants or Keyword.Initials:
                lists.Values(keyword, scanner);
                break;
            case Keyword.Output:
                definitions.Output(scanner);
                break;
            case Keyword.Table:
                definitions.Table(scanner);
                break;
            case Keyword.Set:
                lists.Set(scanner);
                break;
            case Keyword.Global:
                definitions.Global(word, scanner);
                break;
            case Keyword.Boundary:
                statements.BoundaryConditions.Add(word.Place);
                break;
        }
    }

    private void Unnamed(Scanner scanner, bool equation)
    {
        var start = scanner.Place;
        var rest = scanner.Rest.TrimEnd();
        if (scanner.Take("0") && scanner.Next == '=')
            throw start.Unsupported("algebraic equations ('0=')");
        if (!equation && rest[0] is >= '1' and <= '9' && start.LineNumber == 1)
            throw findings.Fatal(start, "files in XPPAUT's obsolete format, which starts with a number, are not supported");
        if (rest is ['(' or ')', ..] || (rest is ['+' or '-' or '*' or '/' or '^', var second, ..] && second != rest[0]))
            throw start.Error("this looks like the rest of a formula; end the line above with '\\' to continue it");
        scanner.Place = start;
        if (equation && rest[0] != '=')
            throw scanner.Unexpected("a name or a keyword");
        Skip(start, "");
    }

    private void Skip(Place start, string difference) =>
        findings.Warn(start, $"this is no statement and is skipped{difference}; {HowToComment}");
}
