using Continuation.Arclength;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Bifurcations;

/// <summary>
/// Finds a solution on each half-branch that leaves a branch point, where a small sphere around the point cuts it. At a simple
/// point, the roots of the algebraic branching equation give the directions (Keller 1977). At a multiple one they are drawn at
/// random from the kernel.
/// </summary>
internal static class BranchSwitching
{
    /// <summary>The largest sphere around a multiple point.</summary>
    public const double Reach = 0.25;

    // Each sphere around a multiple point is this many times the last.
    private const double SphereRatio = 5;

    // Branches of a multiple point may part only at a high order, and need that much more room to stand clear of rounding.
    private static readonly double[] MultipleRadii = [Reach / (SphereRatio * SphereRatio), Reach / SphereRatio, Reach];

    /// <summary>How many spheres are put around a multiple point.</summary>
    public static int Spheres => MultipleRadii.Length;

    /// <summary>The solutions, and whether all that the branching equation predicts were found.</summary>
    public static (List<double[]> Solutions, bool Complete) Around(Problem problem, EquilibriumBifurcation point)
    {
        var scaled = new ScaledSystem(problem, point.Position);
        if (point.Kind == PointKind.Multiple)
            return (AroundMultiplePoint(problem, scaled, point), true);

        double[][] tangents = point.Tangents, directions = [.. tangents, .. tangents.Select(Vectors.Negated)];
        double angle = Math.Acos(Math.Min(Math.Abs(Vectors.Dot(tangents[0], tangents[1])), 1));
        var found = directions
            .Select(direction => AlongTangent(problem, scaled, point.Position, direction, angle))
            .OfType<double[]>()
            .ToList();
        return (found, found.Count == directions.Length);
    }

    private static List<double[]> AroundMultiplePoint(Problem problem, ScaledSystem scaled, EquilibriumBifurcation point)
    {
        // The branching equations are polynomial, so their roots multiply with the kernel's dimension, and so do the attempts.
        const double BaseAttempts = 20, GrowthPerDimension = 3, MostAttempts = 1000;

        int attempts = (int)Math.Min(BaseAttempts * Math.Pow(GrowthPerDimension, point.Tangents.Length - 1), MostAttempts);
        var random = new Random(1);
        List<double[]> found = [];
        foreach (double radius in MultipleRadii)
        {
            for (int attempt = 0; attempt < attempts; attempt++)
            {
                var direction = new double[problem.Size + 1];
                foreach (double[] tangent in point.Tangents)
                    Vectors.AddScaled(direction, 2 * random.NextDouble() - 1, tangent);

                // Every other attempt suits a branch on which the parameter moves only to second order, as in a pitchfork.
                if (attempt % 2 == 1)
                    direction[^1] *= radius;
                if (OnSphere(scaled, point.Position, direction, radius) is not { } z)
                    continue;
                if (!found.Exists(other => problem.Scaling.Distance(z, other) < Scaling.SameSolution))
                    found.Add(z);
            }
        }

        return found;
    }

    /// <summary>A solution on the half-branch with this tangent, which is at the given angle to the other branch.</summary>
    private static double[]? AlongTangent(Problem problem, ScaledSystem scaled, double[] centre, double[] tangent, double angle)
    {
        // Curvature must not carry a branch across the gap to the other, so the sphere shrinks until the solution is within
        // this share of the gap from its tangent.
        const double ShareOfGap = 0.1, FirstRadius = 1e-3, LeastRadius = 1e-8, Shrinkage = 8;

        for (double radius = FirstRadius; radius > LeastRadius; radius /= Shrinkage)
        {
            double[] predicted = Vectors.Sum(centre, radius, scaled.Unscale(tangent));
            double[]? z = OnSphere(scaled, centre, tangent, radius);
            if (z is not null && problem.Scaling.Distance(z, predicted) < ShareOfGap * angle * radius)
                return z;
        }

        return null;
    }

    /// <summary>Newton's method within a sphere's surface, from the point in a given direction.</summary>
    private static double[]? OnSphere(ScaledSystem scaled, double[] centre, double[] direction, double radius)
    {
        // It has converged with a step below the first number plus the second share of the radius.
        const double AbsoluteTolerance = 1e-10, RelativeTolerance = 1e-7;
        const int MostIterations = 40;

        int n = centre.Length - 1;
        var solver = new LinearSolver(n + 1);
        double[] unit = [.. direction];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Vectors.Scale(unit, 1 / Vectors.Norm(unit));
            double[] z = Vectors.Sum(centre, radius, scaled.Unscale(unit)), step = [.. scaled.Residual(z), 0];
            solver.Load(scaled.Jacobian(z));
            solver.AddRow(n, unit);
            if (!solver.Factor())
                return null;
            solver.Solve(step);
            double size = Vectors.Norm(step);
            if (size < AbsoluteTolerance + RelativeTolerance * radius)
                return Vectors.Sum(z, -1, scaled.Unscale(step));

            // No step is longer than half the radius.
            Vectors.AddScaled(unit, -1 / Math.Max(radius, 2 * size), step);
        }

        return null;
    }
}
