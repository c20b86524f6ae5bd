using System.Globalization;

namespace Continuation;

/// <summary>Reads names, numbers and signs from one line, skipping the blanks between them.</summary>
internal sealed class Scanner(SourceLine line)
{
    private readonly string text = line.Text;
    private int offset;

    /// <summary>The place of the next thing to be read.</summary>
    public Place Place
    {
        get
        {
            while (char.IsWhiteSpace(At(offset)))
                offset++;
            return new(line, offset);
        }
    }

    public char Next => At(Place.Offset);

    /// <summary>Whether at most a comment is left.</summary>
    public bool AtEnd => Next == '#' || offset == text.Length;

    public bool AtName => Identifiers.IsStart(Next);

    public bool AtNumber => char.IsAsciiDigit(Next) || (Next == '.' && char.IsAsciiDigit(At(offset + 1)));

    /// <summary>Whether a blank stands between what was read last and what comes next.</summary>
    public bool AfterBlank => Place.Offset > 0 && char.IsWhiteSpace(text[offset - 1]);

    public bool Take(string sign)
    {
        if (!text.AsSpan(Place.Offset).StartsWith(sign, StringComparison.OrdinalIgnoreCase))
            return false;
        offset += sign.Length;
        return true;
    }

    public void Expect(string sign)
    {
        if (!Take(sign))
            throw Unexpected($"'{sign}'");
    }

    public NameSyntax Name()
    {
        if (!AtName)
            throw Unexpected("a name");
        var start = Place;
        while (Identifiers.IsPart(At(offset)))
            offset++;
        return new(start, text[start.Offset..offset]);
    }

    /// <summary>A number, which may have a sign.</summary>
    public double Number()
    {
        double sign = Take("+") || !Take("-") ? 1 : -1;
        if (!AtNumber)
            throw Unexpected("a number");
        var start = Place;
        offset = AfterDigits(offset);
        if (At(offset) == '.')
            offset = AfterDigits(offset + 1);
        int exponent = At(offset + 1) is '+' or '-' ? offset + 2 : offset + 1;
        if (At(offset) is 'e' or 'E' && char.IsAsciiDigit(At(exponent)))
            offset = AfterDigits(exponent);
        double value = double.Parse(text.AsSpan(start.Offset..offset), NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? sign * value : throw start.Error("this number is too large");
    }

    public ModelException Unexpected(string expected) => Next switch
    {
        _ when AtEnd => Place.Error($"expected {expected} before the end of the line"),
        '[' => Place.Unsupported("arrays"),
        '\\' => Place.Unsupported("continuation lines"),
        '{' => Place.Unsupported("integrals"),
        '<' or '>' or '&' or '|' or '=' or '!' when Next is not ('=' or '!') || At(offset + 1) == '=' =>
            Place.Unsupported("comparisons and logical operators"),
        > ' ' and <= '~' => Place.Error($"expected {expected}, not '{Next}'"),
        _ => Place.Error($"expected {expected}, not the character U+{(int)Next:X4}"),
    };

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private int AfterDigits(int index)
    {
        while (char.IsAsciiDigit(At(index)))
            index++;
        return index;
    }
}
