using System.Runtime.CompilerServices;
using CsCheck;

namespace Continuation.Tests;

/// <summary>
/// Checks a property on the same random cases in every run. CsCheck's own runner seeds only its first case, so here each
/// case has a generator of its own. Set CONTINUATION_TEST_EFFORT=50 to try fifty times as many.
/// </summary>
internal static class Property
{
    private static readonly int Effort =
        int.TryParse(Environment.GetEnvironmentVariable("CONTINUATION_TEST_EFFORT"), out int effort) ? Math.Max(effort, 1) : 1;

    /// <summary>The name tells the cases of one property from those of another.</summary>
    public static void Holds(int cases, Action<Draw> property, [CallerMemberName] string name = "")
    {
        uint stream = name.Aggregate(0u, (hash, letter) => 31 * hash + letter);
        List<string> failures = [];
        for (uint seed = 1; seed <= cases * Effort; seed++)
        {
            // Neighbouring seeds would begin alike, so they are spread by the golden ratio.
            var draw = new Draw(new PCG(stream, seed * 0x9E3779B97F4A7C15));
            if (Record.Exception(() => property(draw)) is { } failure)
                failures.Add($"Seed {seed}: {(failure is Xunit.Sdk.XunitException ? failure.Message : failure)}\n{draw.Subject}");
        }

        Assert.True(failures.Count == 0, $"{failures.Count} of {cases * Effort} cases failed.\n{string.Join('\n', failures)}");
    }
}
