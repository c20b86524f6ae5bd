namespace Continuation.Problems;

/// <summary>
/// What things cost. Work is counted and never timed, so that results repeat. The formulas are fitted to measurements, and the
/// unit is about a second of one core with AVX-512.
/// </summary>
internal static class Work
{
    private const double Nanosecond = 1e-9;

    // A segment of collocation costs as much as so many explicit ones.
    private const double CollocationFactor = 1.6;

    /// <summary>One step along a branch of equilibria, with its eigenvalues.</summary>
    public static double Equilibrium(VectorField field) =>
        Nanosecond * (10_000 + 100 * field.Operations + (field.IsSparse ? 10_000.0 * field.Size : 20 * Math.Pow(field.Size, 3)));

    /// <summary>One linearisation of one explicit segment of a cycle, with its share of the solve.</summary>
    public static double Segment(VectorField field) =>
        Nanosecond * (400 + 2.5 * field.Operations + 25 * Math.Pow(field.Size, 2) + 1.2 * Math.Pow(field.Size, 3));

    /// <summary>The same with the search for corners, which takes one segment at a time.</summary>
    public static double Shooting(VectorField field) =>
        Segment(field) + (field.Switches is null ? 0 : Nanosecond * (1500 + 30 * field.Operations));

    /// <summary>The same for a segment of collocation.</summary>
    public static double Collocation(VectorField field) => CollocationFactor * Segment(field);

    /// <summary>One step of a simulation in all lanes, given the operations of its kernels.</summary>
    public static double Step(int size, int operations) => Nanosecond * (200 + 40 * size + 0.6 * operations);
}
