namespace Continuation.Cli;

/// <summary>A run's surroundings: where results go, where messages go, and the user's request to stop.</summary>
internal sealed record Terminal(Stream Output, Stream Errors, CancellationToken Interrupt)
{
    public TextWriter OpenText() => new StreamWriter(Output, leaveOpen: true);

    public void Tell(string message)
    {
        using StreamWriter writer = new(Errors, leaveOpen: true);
        writer.WriteLine(message);
    }
}
