using Continuation.Models.Ode.Binding;
using Continuation.Models.Ode.Lines;

namespace Continuation.Models.Ode.Parsing;

/// <summary>Reads the statements that hold items of the form name=value.</summary>
internal sealed class ListParser(Statements statements, Findings findings)
{
    /// <summary>The items of an option line or a set. Whatever is no item is passed over, as in XPPAUT.</summary>
    public static List<Setting> Settings(Scanner scanner, bool lost)
    {
        List<Setting> settings = [];
        while (!scanner.AtEnd && scanner.Next != '}')
        {
            if (!scanner.AtName)
            {
                scanner.Cut(Math.Max(1, ValueLength(scanner.Rest)));
                continue;
            }

            var name = scanner.Name();
            bool spaced = scanner.AfterBlank;
            if (!scanner.Take("="))
                continue;
            spaced |= scanner.AfterBlank;
            settings.Add(new(name, scanner.Cut(ValueLength(scanner.Rest)), lost || spaced));
        }

        return settings;
    }

    public void Values(Keyword keyword, Scanner scanner) => Items(scanner, name =>
    {
        string? brackets = scanner.AfterBlank ? null : scanner.TakeBrackets();

        // A bare name is 0.
        var value = scanner.Take("=") ? ListValue.Read(scanner, findings) : new NumberSyntax(name.Place, 0);
        var kind = keyword == Keyword.Constants ? DeclarationKind.Constant : DeclarationKind.Parameter;
        if (brackets is not null)
            WithBrackets(keyword, name, brackets, value);
        else if (keyword == Keyword.Initials)
            statements.Initials.Add(new(name, value));
        else
            statements.Declarations.Add(new(kind, name, value));
    });

    public void Set(Scanner scanner)
    {
        var name = scanner.Label('{');
        scanner.Expect("{");
        statements.Sets.Add(new(name, Settings(scanner, lost: false)));
        scanner.Expect("}");
    }

    /// <summary>What follows '#@'. Anything but our own words is an option line that was commented out.</summary>
    public void Directive(Scanner scanner)
    {
        var word = scanner.AtName ? scanner.Name() : null;
        string[] ours = ["vary", "box", "period", "nonnegative", "non"];
        string? lower = word?.Text.ToLowerInvariant();
        switch (scanner.Next == '=' && lower != "period" ? null : lower)
        {
            case "period":
                scanner.Take("=");
                statements.Period = scanner.CutBefore(";");
                break;
            case "vary":
                Items(scanner, name => statements.Vary.Add(Range(name, scanner, mayBeOpen: false)));
                break;
            case "box":
                Items(scanner, name => statements.Box.Add(Range(name, scanner, mayBeOpen: true)));
                break;
            case "nonnegative":
                scanner.ExpectEnd();
                statements.Nonnegative = true;
                break;
            case { } other when scanner.Rest.Contains(':') || ours.Any(own => Identifiers.AreNear(own, other)):
                throw word!.Place.Error(
                    $"expected 'vary', 'box', 'label', 'period' or 'nonnegative' after '#@', not '{word.Text}'");
        }
    }

    private static NamedRange Range(NameSyntax name, Scanner scanner, bool mayBeOpen)
    {
        scanner.Expect("=");
        var place = scanner.Place;
        double low = mayBeOpen && scanner.Next == ':' ? double.NegativeInfinity : scanner.Number();
        scanner.Expect(":");
        bool itemEnds = scanner.AtEnd || scanner.Next is ',' or ';' || (scanner.AfterBlank && scanner.AtName);
        double high = mayBeOpen && itemEnds ? double.PositiveInfinity : scanner.Number();
        return low < high || scanner.Place.IsDecimalComma
            ? new(name, low, high)
            : throw place.Error("this range is empty: write LOW:HIGH, with LOW less than HIGH");
    }

    private static int ValueLength(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (!EndsValue(text[length..]))
            length++;
        return length;
    }

    private static bool EndsValue(ReadOnlySpan<char> rest) => rest switch
    {
        // A decimal comma stays in the value, to be named if the value matters.
        [',', >= '0' and <= '9', ..] => false,
        [] or [',' or ';' or '}', ..] => true,
        [' ', var next, ..] => Identifiers.IsStart(next),
        _ => false,
    };

    // In a list of parameters, XPPAUT takes x(0) for a name that no formula can use.
    private void WithBrackets(Keyword keyword, NameSyntax name, string brackets, Syntax value)
    {
        string advice = brackets == "(0)" ? $"write 'init {name.Text}=…'" : "leave the brackets out";
        if (keyword != Keyword.Initials)
        {
            findings.Warn(name.Place, $"'{name.Text}{brackets}' has no effect in this list, as in XPPAUT; {advice}");
            return;
        }

        if (brackets != "(0)")
            throw name.Place.Error($"an initial value is for the time 0; {advice}");
        findings.Warn(name.Place, $"this initial value is read, but XPPAUT would lose it; {advice}");
        statements.Initials.Add(new(name, value));
    }

    private void Items(Scanner scanner, Action<NameSyntax> item)
    {
        while (!scanner.AtEnd)
        {
            var place = scanner.Place;
            if (!scanner.Take(",") && !scanner.Take(";"))
            {
                item(scanner.Name());
                if (!scanner.AtEnd && !scanner.AfterBlank && scanner.Next is not (',' or ';'))
                    throw scanner.Unexpected("a comma");
            }
            else if (place.IsDecimalComma && !scanner.AtName)
            {
                findings.Add(place.DecimalComma());
                scanner.Number();
            }
        }
    }
}
