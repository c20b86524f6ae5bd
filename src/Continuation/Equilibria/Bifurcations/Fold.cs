using Continuation.Arclength;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Bifurcations;

/// <summary>The fold's defining system, f = 0, Jv = 0, c·v = 1 (Moore and Spence 1980), and its normal form.</summary>
internal sealed class Fold : DefiningSystem
{
    private readonly double[] normal;

    private Fold(Problem problem, double[] guess)
        : base(problem, guess, problem.Size, problem.Size + 1)
    {
        normal = Vectors.RealParts(Resolvent.Eigenvector(problem.SparseJacobian(guess), 0));
        normal.CopyTo(Extra, 0);
    }

    public static EquilibriumBifurcation? Refine(Problem problem, double[] guess)
    {
        var system = new Fold(problem, guess);
        if (!system.Solve())
            return null;
        problem.Faces.Snap(system.Position);
        var mode = new CriticalMode(problem, system.Position, 0);
        return new()
        {
            Type = PointType.LP,
            Position = system.Position,
            Error = system.Error,
            Multiplicity = 1,
            Eigenvector = mode.Q,
            Coefficients = Bifurcation.Named(("a", mode.QuadraticCoefficient)),
        };
    }

    protected override void Linearize(SparseMatrix jacobian)
    {
        AddProduct(N, jacobian, 0);
        AddNormalization(2 * N, normal, 0, 1);
    }
}
