using Continuation.Models.Ode.Binding;
using Continuation.Models.Ode.Lines;

namespace Continuation.Models.Ode.Parsing;

/// <summary>What a model's text says, sorted by kind and in the order of the file.</summary>
internal sealed class Statements
{
    public List<Declaration> Declarations { get; } = [];

    public List<Assignment> Initials { get; } = [];

    public List<Assignment> Outputs { get; } = [];

    public List<Setting> Options { get; } = [];

    public List<NamedSet> Sets { get; } = [];

    public List<NamedRange> Vary { get; } = [];

    public List<NamedRange> Box { get; } = [];

    public List<Global> Globals { get; } = [];

    public List<Place> BoundaryConditions { get; } = [];

    public List<NamedText> Labels { get; } = [];

    public bool Nonnegative { get; set; }

    /// <summary>The formula of the line <c>#@ period</c>.</summary>
    public SourceLine? Period { get; set; }

    /// <summary>The states whose equations are written as <c>x(t+1)=</c>.</summary>
    public List<NameSyntax> Iterated { get; } = [];

    public List<Declaration> Of(DeclarationKind kind) => Declarations.FindAll(declaration => declaration.Kind == kind);
}

internal sealed record Assignment(NameSyntax Name, Syntax Formula, bool ByArrayFormula = false);

/// <summary>An item of an option line or a set. Its value stays text until it is known to matter.</summary>
internal sealed record Setting(NameSyntax Name, SourceLine Value, bool LostInXppaut);

/// <summary>An event: its condition passes zero upwards (1) or downwards (−1), or is zero (0).</summary>
internal sealed record Global(Place Place, int Sign, Syntax Condition, List<Assignment> Assignments);

internal sealed record NamedSet(NameSyntax Name, List<Setting> Items);

internal sealed record NamedRange(NameSyntax Name, double Low, double High);
