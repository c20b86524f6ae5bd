using Continuation.Arclength;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Bifurcations;

/// <summary>
/// The branch point's defining system and its normal form. For a Jacobian [f_x f_p] that loses rank k, the system is
/// f + Ψβ = 0, Ψᵀ[f_x f_p] = 0, CᵀΨ = I, which for k = 1 is that of Moore (1980). It is a true branch point only if β = 0;
/// otherwise two branches come close and miss each other.
/// </summary>
internal sealed class BranchPoint : DefiningSystem
{
    // β is zero below this.
    private const double LargestUnfolding = Rounding / 10;

    // An entry of a unit tangent is zero below this.
    private const double NegligibleEntry = 1e-8;

    // The roots of the branching equation count as one if they are apart by less than this share of its coefficients, or if the
    // point's error is above the second share of the parameter's unit, which a regular defining system does not leave.
    private const double DoubleRoot = 1e-12, LargestSimpleError = 1e-9;

    // On a fine grid the error of a simple point is larger too, and so many times that is lost in a tangent.
    private const double TangentError = 10;

    private readonly double[][] normals;

    // The extra unknowns are the columns of Ψ, then β.
    private BranchPoint(Problem problem, double[] guess, double[][] normals)
        : base(problem, guess, normals.Length * (problem.Size + 1), normals.Length * (problem.Size + 1 + normals.Length))
    {
        this.normals = normals;
        for (int k = 0; k < normals.Length; k++)
            normals[k].CopyTo(Extra, k * N);
    }

    private int Corank => normals.Length;

    /// <summary>The size of β.</summary>
    private double Unfolding => Vectors.MaxNorm(Extra.AsSpan(Corank * N));

    public static EquilibriumBifurcation? Refine(Problem problem, double[] guess)
    {
        var jacobian = new ScaledSystem(problem, guess).Jacobian(guess);
        if (!double.IsFinite(jacobian.MaxNorm))
            return null;
        double[][] left = NullSpace.Left(jacobian, problem.IsSparse, Rounding);
        for (int corank = left.Length; corank > 0; corank--)
        {
            var system = new BranchPoint(problem, guess, left[^corank..]);
            if (!system.Solve())
                continue;
            if (system.Unfolding < LargestUnfolding && !problem.Faces.IsNearSingularity(system.Position))
                return system.Classify(problem);
        }

        return null;
    }

    protected override void Linearize(SparseMatrix jacobian)
    {
        // The equations of the parameter and of C come after all those of the states.
        int row = N + Corank * N + Corank;
        for (int k = 0; k < Corank; k++)
        {
            int psi = k * N, beta = Corank * N + k;

            // f + Ψβ = 0
            for (int i = 0; i < N; i++)
            {
                AddByExtra(i, psi + i, Extra[beta]);
                AddByExtra(i, beta, Extra[psi + i]);
                AddResidual(i, Extra[beta] * Extra[psi + i]);
            }

            // ψᵀ[f_x f_p] = 0
            int RowOf(int j) => N + (j < N ? psi + j : beta);
            foreach (var (i, j, value) in Scaled.Hessian(Position, Extra.AsSpan(psi, N)).Entries)
                AddByPosition(RowOf(i), j, value);
            foreach (var (i, j, value) in jacobian.Entries)
            {
                AddByExtra(RowOf(j), psi + i, value);
                AddResidual(RowOf(j), Extra[psi + i] * value);
            }

            // CᵀΨ = I
            for (int other = 0; other < Corank; other++)
                AddNormalization(row++, normals[other], psi, other == k ? 1 : 0);
        }
    }

    private EquilibriumBifurcation? Classify(Problem problem)
    {
        bool[] face = problem.Faces.Snap(Position);
        double[][] kernel = NullSpace.Right(Scaled.Jacobian(Position), problem.IsSparse, [.. Extra.Chunk(N).Take(Corank)]);
        if (!Vectors.IsFinite(kernel[0]))
            return null;
        if (Corank == 1 && Tangents(problem, kernel[0], kernel[1]) is { } tangents)
            return SimplePoint(problem, tangents, face);
        return MultiplePoint(problem, kernel);
    }

    private EquilibriumBifurcation? MultiplePoint(Problem problem, double[][] kernel)
    {
        var point = new EquilibriumBifurcation
        {
            Type = PointType.BP,
            Position = Position,
            Error = Error,
            Multiplicity = Corank,
            Kind = PointKind.Multiple,
            Tangents = kernel,
        };
        if (Corank > 1)
            return point;

        // One eigenvalue can touch zero with no real branch leaving. The known branch alone cuts each sphere twice.
        return BranchSwitching.Around(problem, point).Solutions.Count > 2 * BranchSwitching.Spheres ? point : null;
    }

    private EquilibriumBifurcation SimplePoint(Problem problem, double[][] tangents, bool[] face)
    {
        // The normal form is written about the branch that stays in the face, or else moves least, and never a pitchfork's side.
        bool IsVertical(double[] tangent) => Math.Abs(tangent[N]) < NegligibleEntry + (problem.IsSparse ? TangentError * Error / Scaled.Scale[N] : 0);
        int StatesLeavingFace(double[] tangent) =>
            Enumerable.Range(0, N).Count(i => face[i] && Math.Abs(tangent[i]) > NegligibleEntry);
        double[] primary = tangents
            .OrderBy(IsVertical)
            .ThenBy(StatesLeavingFace)
            .ThenByDescending(tangent => Math.Abs(tangent[N]))
            .First();
        bool pitchfork = tangents.Any(IsVertical);

        var mode = new CriticalMode(problem, Position, 0);
        double slope = mode.Slope(Scaled.Unscale(primary)).Real;
        double a = pitchfork ? 0 : mode.QuadraticCoefficient;
        var c = pitchfork ? CubicCoefficient(mode) : new(double.NaN, 0);
        return new()
        {
            Type = PointType.BP,
            Position = Position,
            Error = Error,
            Multiplicity = 1,
            Eigenvector = mode.Q,
            Tangents = tangents,
            Kind = pitchfork ? PointKind.Pitchfork : PointKind.Transcritical,
            Criticality = pitchfork ? CriticalMode.CriticalityOf(c) : null,
            Heading = pitchfork ? null : Invasion.HeadingAt(problem, Position, mode, a),
            Coefficients = Bifurcation.Named(("slope", slope), ("a", a), ("c", c.Value)),
        };
    }

    /// <summary>c = ⅙⟨p, C(q,q,q) − 3B(q, A⁻¹B(q,q))⟩ (Kuznetsov 2004).</summary>
    private TestValue CubicCoefficient(CriticalMode mode)
    {
        var q = mode.Q;
        double direct = mode.Project(q, q, q).Real / 6;
        double induced = mode.Project(q, mode.ResolveOff([(q, mode.P)], 0, mode.Form(q, q))).Real / 2;

        // The cubic terms may also cancel within the equations, and leave only their rounding.
        double scaledSize = Enumerable.Range(0, N).Max(i => q[i].Magnitude / Scaled.Scale[i]);
        double terms = Enumerable.Range(0, N).Sum(i => mode.P[i].Magnitude * Scaled.Terms[i]) * Math.Pow(scaledSize, 3);
        double noise = CriticalMode.Rounding * (Math.Abs(direct) + Math.Abs(induced)) + Vectors.Epsilon * terms;
        return new(direct + induced, noise);
    }

    /// <summary>
    /// The two roots of the algebraic branching equation ⟨ψ, B(t, t)⟩ = 0 for t = αu + βv, or null if they are not apart.
    /// </summary>
    private double[][]? Tangents(Problem problem, double[] u, double[] v)
    {
        double Form(double[] x, double[] y) => Vectors.Dot(Scaled.Bilinear(Position, x, y), Extra);
        double uu = Form(u, u), uv = Form(u, v), vv = Form(v, v);

        // With t at the angle θ, the equation is mean + amplitude·cos(2θ − phase) = 0.
        double mean = (uu + vv) / 2, amplitude = double.Hypot((uu - vv) / 2, uv), phase = Math.Atan2(uv, (uu - vv) / 2);
        bool apart = amplitude - Math.Abs(mean) > DoubleRoot * amplitude + Rounding;
        if (!apart || (!problem.IsSparse && Error > LargestSimpleError * Scaled.Scale[N]))
            return null;
        double opening = Math.Acos(-mean / amplitude);
        return [At((phase + opening) / 2), At((phase - opening) / 2)];

        double[] At(double angle) => Vectors.Of(N + 1, j => Math.Cos(angle) * u[j] + Math.Sin(angle) * v[j]);
    }
}
