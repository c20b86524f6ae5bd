using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>Puts fates and numbers into words.</summary>
internal static class Wording
{
    public static string Number(double? value) => Invariant($"{value:G5}");

    public static string Range(double? min, double? max) => min == max ? Number(min) : $"{Number(min)} to {Number(max)}";

    public static string Period(double? first, double? second) => first is null ? "" : $" of period {Range(first, second)}";

    /// <summary>The kind, the period and the first state.</summary>
    public static string Of(Fate fate, IReadOnlyList<string> states) =>
        $"{fate.Kind.ToString().ToLowerInvariant()}{Period(fate.Period, fate.Period)}, "
        + $"{states[0]} = {Range(fate.Min[0], fate.Max[0])}";
}
