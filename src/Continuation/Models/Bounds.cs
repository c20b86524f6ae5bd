namespace Continuation;

/// <summary>The closed interval in which a parameter or a state lies.</summary>
/// <param name="Name">The parameter or state.</param>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public sealed record Bounds(string Name, double Low, double High);
