namespace Continuation.Cli;

/// <summary>The models that ship inside the tool.</summary>
internal static class Examples
{
    public static IEnumerable<string> Names => typeof(Examples).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal);

    /// <summary>The text of an example, or null if none has that name.</summary>
    public static string? Text(string name)
    {
        if (name.Length == 0 || typeof(Examples).Assembly.GetManifestResourceStream(name) is not { } stream)
            return null;
        using StreamReader reader = new(stream);
        return reader.ReadToEnd();
    }
}
