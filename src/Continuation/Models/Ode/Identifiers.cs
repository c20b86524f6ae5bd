namespace Continuation;

/// <summary>What a name in a model's text may be.</summary>
internal static class Identifiers
{
    public static bool IsStart(char c) => char.IsLetter(c) || c == '_';

    public static bool IsPart(char c) => char.IsLetterOrDigit(c) || c == '_';

    /// <summary>Why a model cannot declare this name, or null if it can.</summary>
    public static string? Objection(string name)
    {
        if (name.Length == 0 || !IsStart(name[0]) || !name.All(IsPart))
            return $"'{name}' cannot be a name: use letters, digits and '_', and no digit first";

        // Only the lower-case spellings are taken, so that T can be a temperature.
        bool builtIn = name is "t" or "pi" || (!name.Any(char.IsUpper) && Builtins.Find(name) is not null);
        return builtIn ? $"'{name}' is a built-in name; choose another" : null;
    }
}
