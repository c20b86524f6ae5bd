namespace Continuation.Tests;

internal static class Patience
{
    /// <summary>Waits for another process. The limit only keeps a broken test from hanging.</summary>
    public static void Until(Func<bool> condition, Func<string> complaint)
    {
        for (long end = Environment.TickCount64 + 120_000; !condition(); Thread.Sleep(50))
        {
            if (Environment.TickCount64 > end)
                Assert.Fail(complaint());
        }
    }
}
