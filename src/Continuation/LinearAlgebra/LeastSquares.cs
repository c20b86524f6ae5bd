namespace Continuation.LinearAlgebra;

/// <summary>Minimises ‖Ax − b‖ for a sparse A of full column rank.</summary>
internal static class LeastSquares
{
    /// <summary>By the normal equations, in a solver of their size. Null if they are singular.</summary>
    public static double[]? Direct(SparseMatrix a, double[] b, LinearSolver normal)
    {
        normal.Clear();
        for (int first = 0, end = 0; first < a.Entries.Length; first = end)
        {
            while (end < a.Entries.Length && a.Entries[end].Row == a.Entries[first].Row)
                end++;
            foreach (var one in a.Entries.AsSpan(first..end))
            {
                foreach (var other in a.Entries.AsSpan(first..end))
                    normal.Add(one.Column, other.Column, one.Value * other.Value);
            }
        }

        if (!normal.Factor())
            return null;
        double[] x = a.Times(b, transposed: true);
        normal.Solve(x);
        return x;
    }

    /// <summary>Roughly, from a guess: conjugate gradients on the normal equations, scaled by their diagonal (Björck 1996).</summary>
    public static double[] Iterated(SparseMatrix a, double[] b, double[] guess)
    {
        // It ends when the gradient's square has shrunk by the second number.
        const int MostIterations = 40;
        const double Reduction = 1e-6;

        double[] x = [.. guess], residual = Vectors.Sum(b, -1, a.Times(x)), direction = new double[x.Length];
        double[] diagonal = a.With(entry => entry.Value * entry.Value).Times(Vectors.Of(a.Rows, _ => 1.0), transposed: true);
        double first = 0, previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] gradient = a.Times(residual, transposed: true), scaled = Vectors.Of(x.Length, j => gradient[j] / diagonal[j]);
            double square = Vectors.LongDot(gradient, scaled);
            if (!(square > Reduction * (first = Math.Max(first, square))))
                break;

            (direction, previous) = (Vectors.Sum(scaled, square / previous, direction), square);
            double[] image = a.Times(direction);
            double step = square / Vectors.LongDot(image, image);
            Vectors.AddScaled(x, step, direction);
            Vectors.AddScaled(residual, -step, image);
        }

        return x;
    }
}
