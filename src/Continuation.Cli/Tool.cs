using System.CommandLine;
using System.CommandLine.Help;
using Continuation.Cli.Commands;
using Continuation.Cli.Options;

namespace Continuation.Cli;

/// <summary>The command line: picks the command, and turns every failure into a message and an exit status.</summary>
internal static class Tool
{
    public static ExitStatus Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return Dispatch(arguments.Length == 0 ? ["--help"] : arguments, terminal);
        }
        catch (Exception error) when (error is ModelException or UsageException or InvalidDataException)
        {
            terminal.Tell($"error: {error.Message}");
            return (error as UsageException)?.Status ?? ExitStatus.WrongInput;
        }
        catch (OperationCanceledException) when (terminal.Interrupt.IsCancellationRequested)
        {
            terminal.Tell("interrupted");
            return ExitStatus.Interrupted;
        }
        catch (Exception error) when (IsOutOfMemory(error))
        {
            terminal.Tell("error: out of memory. Allow the run more, or ask for less: fewer states, samples or threads");
            return ExitStatus.NoResult;
        }
        catch (Exception error)
        {
            terminal.Tell($"error: unexpected {error.GetType().Name}: {error.Message.ReplaceLineEndings(" ")}");
            return ExitStatus.NoResult;
        }
    }

    // Threads and the initialisers of types wrap what they throw.
    private static bool IsOutOfMemory(Exception? error) =>
        error is not null && (error is OutOfMemoryException || IsOutOfMemory(error.InnerException));

    private static ExitStatus Dispatch(string[] arguments, Terminal terminal)
    {
        // A RootCommand would take its name from the assembly.
        Command root = new("continuation", "Equilibria, limit cycles and bifurcations of differential equations and maps.")
        {
            new HelpOption(),
            new VersionOption(),
            new DiagramCommand(terminal),
            new EquilibriaCommand(terminal),
            new SimulateCommand(terminal),
            new PortraitCommand(terminal),
            new PrcCommand(terminal),
            new SweepCommand(terminal),
            new MergeCommand(terminal),
            new PlotCommand(terminal),
            new CheckCommand(terminal),
            new ExamplesCommand(terminal),
        };
        var parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (Mistakes.Explain(parsed, arguments) is { } mistake)
            throw new UsageException(mistake);

        using var text = terminal.OpenText();
        return (ExitStatus)parsed.Invoke(new() { Output = text, EnableDefaultExceptionHandler = false });
    }
}
