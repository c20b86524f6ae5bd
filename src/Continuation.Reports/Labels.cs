namespace Continuation.Reports;

/// <summary>The names that files give to enumerations. Other programs rely on them.</summary>
internal static class Labels
{
    public static string Label(this SolutionKind kind) => kind.ToString().ToLowerInvariant();

    public static string Label(this EndReason reason) => reason.ToString().ToLowerInvariant();
}
