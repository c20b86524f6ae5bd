namespace Continuation.Cli;

internal enum ExitStatus
{
    Done = 0,
    NoResult = 1,
    WrongInput = 2,
    Interrupted = 130,
}
