namespace Continuation.Benchmarks;

internal enum Cause
{
    Crash,
    MissedEquilibrium,
    FalseEquilibrium,
    WrongStability,
    MissedAttractor,
    MissedPoint,
    MovedPoint,
    UnderstatedError,
}

/// <summary>Where a diagram disagrees with an oracle, about an equilibrium or a cycle.</summary>
internal sealed record Difference(Cause Cause, double Parameter, SolutionKind Kind, bool Stable, string Detail)
{
    /// <summary>Whether a warning of the diagram at fault covers it.</summary>
    public bool Warned { get; init; }

    public Difference In(Diagram diagram) => this with { Warned = Excuses.Cover(diagram, this) };

    public override string ToString() => FormattableString.Invariant($"{Cause} at p = {Parameter:G12}: {Detail}");
}
