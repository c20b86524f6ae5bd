using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Continuation.Cli;

/// <summary>Ctrl-C and SIGTERM. The first signal asks for the result so far; the second ends the process.</summary>
internal sealed class StopSignals : IDisposable
{
    // 'timeout' sends SIGTERM to a process and then to its group, which is one request.
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource request = new();
    private readonly PosixSignalRegistration interrupt, terminate;
    private long firstTime;

    public StopSignals()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Receive);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Receive);
    }

    public CancellationToken Token => request.Token;

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
        request.Dispose();
    }

    private void Receive(PosixSignalContext context)
    {
        long earlier = Interlocked.CompareExchange(ref firstTime, Stopwatch.GetTimestamp(), 0);
        context.Cancel = earlier == 0 || (context.Signal == PosixSignal.SIGTERM && Stopwatch.GetElapsedTime(earlier) < Echo);
        if (earlier == 0)
            request.Cancel();
    }
}
