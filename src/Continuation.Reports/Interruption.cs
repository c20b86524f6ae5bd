namespace Continuation.Reports;

/// <summary>Tells a partial result by its warnings, which every kind of result has and saves.</summary>
internal static class Interruption
{
    public static bool IsIn(IEnumerable<string> warnings) =>
        warnings.Any(warning => warning.Contains("was interrupted", StringComparison.Ordinal));

    /// <summary>A figure's caption. The mark comes first, since a long caption loses its end.</summary>
    public static string Mark(string caption, IEnumerable<string> warnings) =>
        IsIn(warnings) ? $"Partial (interrupted): {caption}" : caption;
}
