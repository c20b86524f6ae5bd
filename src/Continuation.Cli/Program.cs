using System.Runtime.InteropServices;
using Continuation.Cli;

using CancellationTokenSource interrupt = new();

// The first Ctrl-C asks for the result so far; the second ends the process.
using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
{
    context.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
});
Terminal terminal = new(Console.OpenStandardOutput(), Console.OpenStandardError(), interrupt.Token)
{
    Width = Console.IsOutputRedirected ? 0 : Console.WindowWidth,
    Watched = !Console.IsErrorRedirected,
};
return (int)Tool.Run(args, terminal);
