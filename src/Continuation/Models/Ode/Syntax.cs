namespace Continuation;

/// <summary>A formula as it was written, before its names have a meaning.</summary>
internal abstract record Syntax(Place Place);

internal sealed record NumberSyntax(Place Place, double Value) : Syntax(Place);

internal sealed record NameSyntax(Place Place, string Text) : Syntax(Place);

internal sealed record CallSyntax(NameSyntax Function, List<Syntax> Arguments) : Syntax(Function.Place);

internal sealed record NegationSyntax(Place Place, Syntax Operand) : Syntax(Place);

/// <summary>Operations of one precedence, from left to right. Being flat, a long sum does not make a deep tree.</summary>
internal sealed record ChainSyntax(Syntax First, List<Link> Links) : Syntax(First.Place);

internal sealed record Link(Place Place, Operation Operation, Syntax Operand);
