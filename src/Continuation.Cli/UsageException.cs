namespace Continuation.Cli;

/// <summary>An argument is wrong. The message is fit to show to a user.</summary>
internal sealed class UsageException(string message) : Exception(message);
