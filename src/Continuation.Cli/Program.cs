using Continuation.Cli;

using StopSignals signals = new();
Terminal terminal = new(Console.OpenStandardOutput(), Console.OpenStandardError(), signals.Token)
{
    Width = Console.IsOutputRedirected ? 0 : Console.WindowWidth,
    Watched = !Console.IsErrorRedirected,
};
return (int)Tool.Run(args, terminal);
