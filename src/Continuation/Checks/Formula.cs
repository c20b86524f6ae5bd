namespace Continuation;

/// <summary>An equation, as text.</summary>
public sealed class Formula
{
    internal Formula(string left, string right) => (Left, Right) = (left, right);

    /// <summary>What it gives: a rate, a derivative, a named part or a total.</summary>
    public string Left { get; }

    /// <summary>Its formula.</summary>
    public string Right { get; }
}
