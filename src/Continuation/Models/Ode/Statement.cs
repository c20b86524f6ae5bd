namespace Continuation;

/// <summary>One thing that a model's text says about a name. A list gives a statement for each item.</summary>
internal abstract record Statement(NameSyntax Name);

/// <summary>A statement that brings a name into being.</summary>
internal abstract record Declaration(NameSyntax Name) : Statement(Name);

internal sealed record ParameterDeclaration(NameSyntax Name, double Value) : Declaration(Name);

internal sealed record NumberDeclaration(NameSyntax Name, double Value) : Declaration(Name);

internal sealed record StateDeclaration(NameSyntax Name, Syntax Rate) : Declaration(Name);

internal sealed record QuantityDeclaration(NameSyntax Name, Syntax Formula) : Declaration(Name);

internal sealed record FunctionDeclaration(NameSyntax Name, List<NameSyntax> Arguments, Syntax Body) : Declaration(Name);

internal sealed record InitialStatement(NameSyntax Name, double Value) : Statement(Name);

internal abstract record RangeStatement(NameSyntax Name, Bounds Range) : Statement(Name);

internal sealed record VaryStatement(NameSyntax Name, Bounds Range) : RangeStatement(Name, Range);

internal sealed record BoxStatement(NameSyntax Name, Bounds Range) : RangeStatement(Name, Range);

internal sealed record NonnegativeStatement(NameSyntax Name) : Statement(Name);
