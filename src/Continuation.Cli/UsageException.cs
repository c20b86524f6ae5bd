namespace Continuation.Cli;

/// <summary>A command cannot go on, usually because an argument is wrong. The message is fit to show to a user.</summary>
internal sealed class UsageException(string message, ExitStatus status = ExitStatus.WrongInput) : Exception(message)
{
    // The error numbers of Linux and macOS for no space and for an exceeded quota, and those of Windows.
    private static readonly int[] DiskFull = [28, 122, 69, unchecked((int)0x80070070), unchecked((int)0x80070027)];

    public ExitStatus Status => status;

    public static UsageException CannotWrite(string folder, Exception cause) => DiskFull.Contains(cause.HResult)
        ? new($"the disk that holds '{folder}' is full. Make room, and run the same command again", ExitStatus.NoResult)
        : new($"cannot write to the folder '{folder}'; choose another with --out. {cause.Message}");
}
