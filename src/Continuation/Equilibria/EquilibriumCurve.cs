using Continuation.Arclength;
using Continuation.Equilibria.Bifurcations;
using Continuation.Expressions;
using Continuation.LinearAlgebra;
using Continuation.LinearAlgebra.Rightmost;
using Continuation.Problems;

namespace Continuation.Equilibria;

/// <summary>
/// f(x, p) = 0 within one invariant face, bordered for pseudo-arclength continuation (Keller 1977). The face's states are held at
/// exactly zero, so the corrector stays regular where another branch crosses the face, while the tests still see the whole
/// Jacobian.
/// </summary>
internal sealed class EquilibriumCurve(Problem problem, bool[] face) : Curve<EquilibriumPoint>
{
    /// <summary>The critical eigenvalues have no sign this near to the <see cref="TurningBranchPoint"/>.</summary>
    public const double NoisyRadius = 3e-4;

    // In scaled variables and radians. StepLimits says what each is for.
    private const double FirstStep = 2.3e-3, Longest = 0.2, Shortest = 1e-11, Resolution = 1e-6, Turn = 0.1, Tolerance = 1e-10;
    private const double SparseTolerance = 1e-8;
    private const int MostSteps = 5000;

    /// <summary>For equilibria, and but for the shortest step for curves of their bifurcations.</summary>
    public static readonly StepLimits Fine = new(FirstStep, Longest, Shortest, Resolution, Turn, Tolerance, MostSteps);

    private readonly int n = problem.Size;
    private readonly double[] linearization = new double[problem.Size + problem.Balances.Field.Entries.Count];
    private readonly double[] scale = new double[problem.Size + 1], rowSizes = new double[problem.Size];
    private readonly List<Partial> entries = problem.Balances.Field.Entries;
    private readonly RightmostEigenvalues? rightmost = problem.IsSparse ? new() : null;
    private readonly LinearSolver solver = new(problem.Size + 1);

    // Within a face the whole Jacobian has another pattern than the corrector's, and so a solver of its own.
    private LinearSolver? acrossFace;

    /// <summary>A correction's length grows with the root of the number of states, and its rounding with a fine grid.</summary>
    public override StepLimits Limits { get; } =
        problem.IsSparse ? Fine with { Tolerance = SparseTolerance * Math.Sqrt(problem.Size) } : Fine;

    /// <summary>
    /// A branch point at which the curve turns. The corrector magnifies rounding there by more than the critical eigenvalues
    /// are large.
    /// </summary>
    public EquilibriumBifurcation? TurningBranchPoint { get; set; }

    public override double[] Nearest(double[] z, EquilibriumPoint near) => problem.Angles.Nearest(z, near.Position);

    /// <summary>A step stops just short of a corner, unless the branch is there already and cannot turn it.</summary>
    public override double LongestStep(EquilibriumPoint from)
    {
        double longest = Fine.LongestStep / from.LargestMove;
        if (Corner.Ahead(problem, from) is { Distance: > Corner.Reach } corner)
            return Math.Min(longest, corner.Distance - Corner.Reach / 2);
        return longest;
    }

    /// <summary>A point that is not corrected or examined: a place, a direction and the scale there.</summary>
    public static EquilibriumPoint Guess(Problem problem, double[] z, double[] direction)
    {
        double[] weights = CurvePoint.WeightsOf(problem.Scaling.At(z));
        return new() { Position = z, Tangent = CurvePoint.Normalized(weights, direction), Weights = weights };
    }

    /// <summary>Examines a solution that was found by other means, travelling along <paramref name="direction"/>.</summary>
    public EquilibriumPoint ExamineAsGiven(double[] z, double[] direction)
    {
        var guess = Guess(problem, z, direction);
        double[] jacobian = rightmost is null ? problem.ScaledJacobian(z) : [];
        var stability = rightmost is null ? LinearStability.Of(problem, z, jacobian) : LinearStability.Of(problem, z, rightmost);
        if (TurningBranchPoint is { } turning && guess.Distance(z, turning.Position) < NoisyRadius)
            stability.TreatSmallestAsNoise(turning.Multiplicity);

        bool smooth = stability.Eigenvalues.Length > 0;
        bool hasHopfTest = smooth && n is > 1 and <= Hurwitz.LargestForDetection;
        return new()
        {
            Position = z,
            Tangent = guess.Tangent,
            Weights = guess.Weights,
            Stability = stability,
            Branching = new(smooth ? BorderedDeterminant(guess) : 0, 0),
            Hopf = new(hasHopfTest ? Hurwitz.LiuTest(jacobian, n) : 0, 0),
        };
    }

    /// <summary>The same point, heading the other way.</summary>
    public EquilibriumPoint Reverse(EquilibriumPoint point) => ExamineAsGiven(point.Position, Vectors.Negated(point.Tangent));

    protected override double RoundingFloor(EquilibriumPoint near) => UsualFloor * (problem.IsSparse ? Math.Sqrt(n) : 1);

    protected override bool Linearize(
        EquilibriumPoint near, double[] z, ReadOnlySpan<double> row, double[] step, double[] direction)
    {
        problem.Balances.Field.LinearizeEntries(z, linearization);
        if (!Factor(near, row, step))
            return false;
        Array.Clear(direction);
        direction[n] = 1;
        solver.Solve(step);
        solver.Solve(direction);
        for (int j = 0; j <= n; j++)
        {
            step[j] *= scale[j];
            direction[j] *= scale[j];
        }

        return Vectors.IsFinite(step) && Vectors.IsFinite(direction);
    }

    protected override EquilibriumPoint? Examine(EquilibriumPoint near, double[] z, double[] direction, double error)
    {
        // The last correction may have left the region where the field is defined. No step goes over a corner.
        bool defined = problem.Field.Evaluate(z, linearization);
        return defined && !Corner.LiesBetween(problem, near, z) ? ExamineAsGiven(z, direction) : null;
    }

    /// <summary>Factors the bordered Jacobian in scaled variables, with rows of one size, and writes −f to match.</summary>
    private bool Factor(EquilibriumPoint near, ReadOnlySpan<double> border, Span<double> residual)
    {
        SetScale(near);
        solver.Clear();
        for (int k = 0; k < entries.Count; k++)
        {
            var (i, j, _) = entries[k];
            solver.Add(i, j, face[i] || IsHeld(j) ? 0 : linearization[n + k] * scale[j]);
        }

        for (int i = Array.IndexOf(face, true); i >= 0; i = Array.IndexOf(face, true, i + 1))
            solver.Add(i, i, 1);
        solver.Normalize(rowSizes);
        for (int j = 0; j <= n; j++)
        {
            residual[j] = j == n || face[j] ? 0 : -linearization[j] / rowSizes[j];
            solver.Add(n, j, IsHeld(j) ? 0 : border[j] * scale[j]);
        }

        return solver.Factor();
    }




    private double BorderedDeterminant(EquilibriumPoint point)
    {
        problem.Balances.Field.LinearizeEntries(point.Position, linearization);
        SetScale(point);
        var whole = face.Contains(true) ? acrossFace ??= new(n + 1) : solver;
        whole.Clear();
        for (int k = 0; k < entries.Count; k++)
        {
            var (i, j, _) = entries[k];
            whole.Add(i, j, linearization[n + k] * scale[j] * Math.Sqrt(point.Weights[i]));
        }

        for (int j = 0; j <= n; j++)
            whole.Add(n, j, point.Tangent[j] / scale[j]);
        return whole.Factor() ? whole.ClampedDeterminant : 0;
    }

    private void SetScale(EquilibriumPoint point)
    {
        for (int j = 0; j <= n; j++)
            scale[j] = 1 / Math.Sqrt(point.Weights[j]);
    }

    private bool IsHeld(int j) => j < n && face[j];
}
