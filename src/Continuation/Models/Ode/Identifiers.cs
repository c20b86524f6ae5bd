using System.Globalization;

namespace Continuation;

/// <summary>What a name in a model's text may be.</summary>
internal static class Identifiers
{
    public static bool IsStart(char c) => char.IsLetter(c) || c == '_';

    public static bool IsPart(char c) =>
        char.IsLetterOrDigit(c) || c == '_' || (c > '~' && char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark);

    /// <summary>Why a built model cannot have this name, or null if it can. A digit first could read back as a number.</summary>
    public static string? Objection(string name) =>
        name.Length is 0 or > ReaderLimits.NameLength || !IsStart(name[0]) || !name.All(IsPart)
            ? $"'{name}' cannot be a name: use up to {ReaderLimits.NameLength} letters, digits and '_', and no digit first"
            : Reservation(name);

    /// <summary>Why this name is taken, or null. Mostly only lower case is, so that T can be a temperature.</summary>
    public static string? Reservation(string name) =>
        name is "t" or "pi" or "if" or "sum" or "shift" || Builtins.Find(name) is not null || Is(name, "not")
            ? $"'{name}' is a built-in name; choose another"
            : null;

    public static bool Is(string name, string word) => name.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether one slip turns one name into the other: a letter more, a wrong one, or two swapped.</summary>
    public static bool AreNear(string one, string other)
    {
        ReadOnlySpan<char> a = one.ToUpperInvariant(), b = other.ToUpperInvariant();
        int head = a.CommonPrefixLength(b), tail = 0;
        while (head + tail < Math.Min(a.Length, b.Length) && a[^(tail + 1)] == b[^(tail + 1)])
            tail++;
        a = a[head..^tail];
        b = b[head..^tail];
        return (a.Length <= 1 && b.Length <= 1 && head + tail > 0) || (a is [var x, var y] && b.SequenceEqual([y, x]));
    }
}
