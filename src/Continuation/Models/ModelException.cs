namespace Continuation;

/// <summary>The model or the options are wrong. The message names the cause, and is fit to show to a user.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
