namespace Continuation.Tests;

internal static class Allocation
{
    /// <summary>Runs the action until its buffers exist, and then requires that it allocates nothing.</summary>
    public static void None(Action action)
    {
        // An automatic kernel allocates once, when it compiles itself, and other tests move that moment. It can spoil
        // one of the rounds for each kernel, whereas an action that allocates spoils them all.
        const int Rounds = 8, Runs = 20;
        action();
        long least = long.MaxValue;
        for (int round = 0; round < Rounds; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int run = 0; run < Runs; run++)
                action();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, least);
    }
}
