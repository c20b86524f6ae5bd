using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Tests;

internal static class PlantedMatrix
{
    /// <summary>The block-diagonal matrix with these eigenvalues. A complex one must be followed by its conjugate.</summary>
    public static Matrix<double> With(IReadOnlyList<Complex> eigenvalues)
    {
        var matrix = CreateMatrix.DenseOfDiagonalArray([.. eigenvalues.Select(value => value.Real)]);
        for (int i = 0; i < eigenvalues.Count; i += eigenvalues[i].Imaginary == 0 ? 1 : 2)
        {
            if (eigenvalues[i].Imaginary != 0)
                (matrix[i, i + 1], matrix[i + 1, i]) = (-eigenvalues[i].Imaginary, eigenvalues[i].Imaginary);
        }

        return matrix;
    }

    /// <summary>A real number, or half of the time a conjugate pair if there is room for it.</summary>
    public static Complex[] RealOrPair(Draw draw, int room, double real, double imaginary) =>
        room > 1 && draw.OneOf(true, false) ? [new(real, imaginary), new(real, -imaginary)] : [real];

    public static Complex[] StableEigenvalues(Draw draw, int count)
    {
        List<Complex> values = [];
        while (values.Count < count)
            values.AddRange(RealOrPair(draw, count - values.Count, -draw.Magnitude(0.3, 3), draw.Magnitude(0.3, 3)));
        return [.. values];
    }
}
