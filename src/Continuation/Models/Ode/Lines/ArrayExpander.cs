using System.Globalization;
using Continuation.Models.Ode.Binding;
using Continuation.Models.Ode.Parsing;

namespace Continuation.Models.Ode.Lines;

/// <summary>Writes out arrays. As in XPPAUT this is done on the text: what stands in square brackets becomes digits.</summary>
internal sealed class ArrayExpander(Statements statements, Findings findings)
{
    // What a line costs beside its text, so that very short lines count towards the limit too.
    private const int LineCost = 16;

    // An index has at most nine digits, and so fits an int.
    private const double IndexLimit = 1e9;

    private readonly Dictionary<string, double> numbers = [], numbersInAnyCase = new(StringComparer.OrdinalIgnoreCase);
    private int declarationsSeen;
    private long written;

    /// <summary>The first range in a line, such as [1..3], or null.</summary>
    public IndexRange? Range(SourceLine line) =>
        Brackets(line).Find(bracket => bracket.IsRange) is { } first ? Range(first) : null;

    /// <summary>A line without a range, in which only a[2] and a[2,3] have a meaning.</summary>
    public SourceLine Single(SourceLine line)
    {
        var literals = Brackets(line).FindAll(bracket => Array.TrueForAll(bracket.Slots, slot => IsWhole(slot.Text)));
        return literals.Count == 0 ? line : Fill(line, literals.ConvertAll(bracket => new Hole(bracket, Array.ConvertAll(bracket.Slots, Parse))), null);
    }

    /// <summary>The lines, as a group, for each index in the range.</summary>
    public IEnumerable<SourceLine> Repeat(List<SourceLine> lines, IndexRange range)
    {
        var (place, columns, rows) = range;
        long count = columns.Count * (rows?.Count ?? 1);
        if (count > ReaderLimits.States)
            throw place.Error($"an array may have at most {ReaderLimits.States} elements");
        written += count * (1 + lines.Sum(line => (long)line.Text.Length + LineCost));
        if (written > ReaderLimits.TextLength)
            throw findings.Fatal(place, $"the arrays have more than {ReaderLimits.TextLength} characters once written out");
        var holes = lines.ConvertAll(line => Brackets(line).ConvertAll(bracket => new Hole(bracket, Indices(bracket, range))));
        for (int k = 0; k < count; k++)
        {
            for (int i = 0; i < lines.Count; i++)
                yield return Fill(lines[i], holes[i], new(rows?[(int)(k / columns.Count)], columns[(int)(k % columns.Count)]));
        }
    }

    private static bool IsWhole(string text) => int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out _);

    // Only the innermost can be an index. One that holds another is for grouping.
    private static List<Bracket> Brackets(SourceLine line)
    {
        List<Bracket> brackets = [];
        string text = line.Text;
        int start = text.IndexOf('[');
        while (start >= 0)
        {
            int end = text.IndexOf(']', start);
            if (end < 0)
                break;
            int innermost = text.LastIndexOf('[', end, end - start + 1);
            bool followsName = innermost > 0 && Identifiers.IsPart(text[innermost - 1]);
            brackets.Add(new(new(line, innermost), text[(innermost + 1)..end]) { MayHaveTwo = followsName || text.TrimStart().StartsWith('%') });
            start = text.IndexOf('[', end);
        }

        return brackets;
    }

    private IndexRange Range(Bracket bracket) => bracket.Slots switch
    {
        [var only] => new(bracket.Place, Span(only), null),
        var slots => new(bracket.Place, Span(slots[1]), Span(slots[0])),
    };

    private IndexSpan Span(Bracket bracket)
    {
        if (!bracket.IsRange)
            return new(Whole(Parse(bracket), null), Whole(Parse(bracket), null));

        int dots = bracket.Text.IndexOf("..", StringComparison.Ordinal);
        Bracket first = new(bracket.Place, bracket.Text[..dots]);
        string end = bracket.Text[dots..].TrimStart('.');
        Bracket last = new(bracket.Place.Plus(bracket.Text.Length - end.Length), end);
        if (bracket.Text.Length - end.Length > dots + 2)
            findings.Warn(bracket.Place, "this is read as a range, as in XPPAUT; a range needs only two dots");
        if (!bracket.IsSlot && (!IsWhole(first.Text) || !IsWhole(last.Text)))
            findings.Warn(bracket.Place, "this range is worked out once, from the values above; XPPAUT would misread it");
        return new(Whole(Parse(first), null), Whole(Parse(last), null));
    }

    private Syntax[] Indices(Bracket bracket, IndexRange range)
    {
        if (bracket.IsRange)
        {
            return Range(bracket) with { Place = range.Place } == range
                ? [.. (range.Rows is null ? "j" : "ij").Select(index => new NameSyntax(bracket.Place, $"{index}"))]
                : throw bracket.Place.Error("this line has another range already; give each its own line");
        }

        string text = bracket.Text.Replace(" ", "", StringComparison.Ordinal);
        string number = text is ['j', '+' or '-' or '*', ..] ? text[2..] : text;
        if (text != "j" && !IsWhole(number) && range.Rows is null && bracket.Slots.Length == 1)
            findings.Warn(bracket.Place, "this index is worked out; XPPAUT reads only the forms [j], [j+1], [j-1] and [j*2]");
        return Array.ConvertAll(bracket.Slots, Parse);
    }

    private Syntax Parse(Bracket bracket) =>
        FormulaParser.Whole(new Splicer().Add(bracket.Place.Plus(1), bracket.Text).ToLine(), findings);

    private SplicedLine Fill(SourceLine line, List<Hole> holes, Position? at)
    {
        Splicer filled = new();
        int from = 0;
        foreach (var (bracket, indices) in holes)
        {
            int[] values = Array.ConvertAll(indices, index => Whole(index, at));
            int start = bracket.Place.Offset, value = values.Min();
            filled.Copy(line, from, start);
            from = start + bracket.Text.Length + "[]".Length;
            string digits = string.Join('_', values.Select(each => each.ToString(CultureInfo.InvariantCulture)));
            if (value < 0 && start > 0 && Identifiers.IsPart(line.Text[start - 1]))
                throw bracket.Place.Error($"this index comes to {digits.Replace('_', ',')}, and an array does not wrap round");
            if (value < 0 && Infix.At(line.Text.AsSpan(from).TrimStart()).Operator?.Level == Tightness.Power)
            {
                findings.Warn(bracket.Place, $"this is read as ({digits}), but XPPAUT would apply the minus sign last");
                digits = $"({digits})";
            }

            filled.Add(bracket.Place, digits);
        }

        return filled.Copy(line, from, line.Text.Length).ToLine();
    }

    private int Whole(Syntax index, Position? at)
    {
        double value = Value(index, at);
        if (!double.IsInteger(value) || Math.Abs(value) >= IndexLimit)
            throw index.Place.Error("an index must come to a whole number of at most nine digits");
        return (int)value;
    }

    private double Value(Syntax index, Position? at) => index switch
    {
        NumberSyntax number => number.Value,
        NameSyntax { Text: "j" or "J" } when at is { J: var j } => j,
        NameSyntax { Text: "i" or "I" } when at is { I: { } i } => i,
        NameSyntax name => Number(name),
        ChainSyntax chain => chain.Links.Aggregate(
            Value(chain.First, at), (value, link) => link.Operator.Apply(value, Value(link.Operand, at)).Value),
        _ => throw index.Place.Error("an index may hold only j, numbers and operators"),
    };

    private double Number(NameSyntax name)
    {
        while (declarationsSeen < statements.Declarations.Count)
        {
            var known = statements.Declarations[declarationsSeen++];
            if (known.Kind != DeclarationKind.State && known.Arity == 0 && known.Formula is NumberSyntax number)
                numbers[known.Name.Text] = numbersInAnyCase[known.Name.Text] = number.Value;
        }

        return numbers.TryGetValue(name.Text, out double value) || numbersInAnyCase.TryGetValue(name.Text, out value)
            ? value
            : throw name.Place.Error($"'{name.Text}' is neither the index j nor a number that is declared above");
    }

    private sealed record Bracket(Place Place, string Text)
    {
        public bool IsRange => Text.Contains("..", StringComparison.Ordinal);

        /// <summary>Whether a comma in it parts two indices. Elsewhere it would be in a vector.</summary>
        public bool MayHaveTwo { get; init; }

        /// <summary>Whether it is one of two indices.</summary>
        public bool IsSlot { get; private init; }

        public Bracket[] Slots => MayHaveTwo && Text.Split(',') is [var row, var column]
            ? [new(Place, row) { IsSlot = true }, new(Place.Plus(row.Length + 1), column) { IsSlot = true }]
            : [this];
    }

    /// <summary>A bracket in a line, with the formulas whose values take its place.</summary>
    private sealed record Hole(Bracket Bracket, Syntax[] Indices);

    /// <summary>The values of i, in a grid, and of j.</summary>
    private readonly record struct Position(int? I, int J);
}

/// <summary>The values of j, and in a grid those of i.</summary>
internal sealed record IndexRange(Place Place, IndexSpan Columns, IndexSpan? Rows);

/// <summary>Whole numbers that rise or fall.</summary>
internal sealed record IndexSpan(int First, int Last)
{
    public long Count => Math.Abs((long)Last - First) + 1;

    public int this[int k] => First < Last ? First + k : First - k;
}
