using Continuation.LinearAlgebra;
using Continuation.LinearAlgebra.Factorizations;

namespace Continuation.Problems;

/// <summary>How large a model may be for its equilibria, and which methods it gets.</summary>
internal static class SizeLimits
{
    /// <summary>A model with more states is large, in its defaults and in how it is shown.</summary>
    public const int LargestSmall = 300;

    /// <summary>With full matrices, whose time grows with the cube of this.</summary>
    public const int MostDense = 2500;

    /// <summary>With sparse ones. On a line of so many points, the slow rates keep few digits beside the fastest.</summary>
    public const int MostSparse = 60_000;

    // The entries of a triangular factor of the Jacobian.
    private const long MostFill = 5_000_000;

    /// <summary>Whether the sparse methods are used. Where all eigenvalues are needed, only if nothing else will do.</summary>
    /// <param name="field">The equations.</param>
    /// <param name="varied">How many parameters are varied.</param>
    /// <param name="isPlainFlow">Whether it is neither a map nor forced.</param>
    public static bool IsSparse(VectorField field, int varied, bool isPlainFlow) =>
        isPlainFlow && (varied == 1 || field.Size > MostDense) && field.IsSparse;

    /// <inheritdoc cref="IsSparse"/>
    /// <exception cref="ModelException">The model is too large.</exception>
    public static void Refuse(VectorField field, int varied, bool isPlainFlow)
    {
        if (field.Size <= MostDense)
            return;

        string? limit =
            !isPlainFlow ? $"maps and forced systems are followed with up to {MostDense}"
            : varied > 1 ? $"two parameters are varied with up to {MostDense}"
            : !field.IsSparse ? $"beyond {MostDense} an equation may have about {VectorField.MostEntriesPerState} states in it"
            : FillsUp(field) ? "its states are so interconnected that elimination fills the Jacobian"
            : null;
        if (limit is not null)
            throw Refusal(field.Size, limit);
    }

    public static ModelException Refusal(int states, string limit) =>
        new($"The model has {states} states, and {limit}. It can be simulated and swept.");

    /// <summary>Whether a sparse Jacobian has factors that are too large to work with.</summary>
    public static bool FillsUp(VectorField field) =>
        MinimumDegree.Order(field.Width, [.. field.Entries.Select(entry => new Entry(entry.Row, entry.Column, 1))], MostFill) is null;
}
