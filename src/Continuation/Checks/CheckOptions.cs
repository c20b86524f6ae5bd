namespace Continuation;

/// <summary>How formulas are written.</summary>
public enum Notation
{
    /// <summary>As in an <c>.ode</c> file.</summary>
    Text,

    /// <summary>For LaTeX's math mode, with amsmath.</summary>
    Latex,
}

/// <summary>How a <see cref="ModelCheck"/> is made.</summary>
public sealed record CheckOptions : ModelOptions
{
    /// <summary>How formulas are written.</summary>
    public Notation Notation { get; init; }
}
