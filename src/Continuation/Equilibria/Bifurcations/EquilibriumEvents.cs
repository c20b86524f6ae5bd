using Continuation.Arclength;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Bifurcations;

/// <summary>
/// The folds, branch points and Hopf points on one step. The test functions propose them, each is refined on its defining
/// system, and the eigenvalues check the result: every one that crossed the imaginary axis must be accounted for.
/// </summary>
internal sealed class EquilibriumEvents(Problem problem, Arc<EquilibriumPoint> arc)
{
    // A test's zero need only be near enough for Newton's method; an eigenvalue's must also tell close points apart.
    private const double TestPrecision = 1e-4, EigenvaluePrecision = 1e-10;

    // A zero eigenvalue belongs to a branch point that is this near, or else to a fold if the fold's test is this small.
    private const double AtBranchPoint = 1e-6, AtFold = 1e-4;

    // A refined point may be this far off the step, for the errors of both.
    private const double OffStep = 1e-8;

    private readonly List<EquilibriumBifurcation> found = [];

    // The growth rates that change sign on the step, and whether the parameter turns back on it.
    private readonly List<int> crossings = arc.Crossings();
    private readonly bool turns = arc.Start.Fold.Opposes(arc.End.Fold);

    private double[] Middle => arc.Interpolate(arc.Length / 2);

    private int CriticalEigenvalues => found.Sum(point => point.Multiplicity);

    /// <summary>The points, and whether they explain all that changed. One known to be on the step is among them.</summary>
    public (List<EquilibriumBifurcation> Points, bool Complete) Find(EquilibriumBifurcation? known)
    {
        // More rates may have crossed than are known at one end.
        static bool Outruns(TestValue[] one, TestValue[] other) => other.Length > 0 && one.Length > other.Length && one[other.Length].Sign > 0;
        if (Outruns(arc.Start.Growth, arc.End.Growth) || Outruns(arc.End.Growth, arc.Start.Growth))
            return ([], false);

        bool mayInterpolate = problem.Size >= Lapack.Large && known is null && !turns && crossings.Count > 0;
        if (mayInterpolate && TryInterpolation())
            return (found, true);

        bool complete = true;
        if (known is null)
            complete = FindFoldOrBranchPoint();
        else
            found.Add(known);
        FindHopfPoint();
        if (!ExplainsCrossings())
            complete = LocateEachCrossing();

        // No test changes sign where an even number of branches cross, or where two touch.
        if (arc.Grazes && found.Count == 0)
            Add(BranchPoint.Refine(problem, Middle));
        return (found, complete && !HidesCrossing());
    }

    /// <summary>
    /// Refines each crossing from a straight line between the ends, which spares a large model the eigenvalues in between.
    /// Keeps the points only if they explain every crossing.
    /// </summary>
    private bool TryInterpolation()
    {
        foreach (int k in crossings.Where(k => arc.End.Eigenvalues[k].Imaginary >= 0))
        {
            var (from, to) = (arc.Start.Eigenvalues[k], arc.End.Eigenvalues[k]);
            double share = from.Real / (from.Real - to.Real);
            double[] guess = arc.Interpolate(share * arc.Length);
            bool wasComplex = from.Imaginary > 0, isComplex = to.Imaginary > 0;
            if (wasComplex && isComplex)
                Add(Hopf.Refine(problem, guess, from + share * (to - from)));
            else if (!wasComplex && !isComplex)
                Add(BranchPoint.Refine(problem, guess));
        }

        if (CriticalEigenvalues != crossings.Count)
            found.Clear();
        return found.Count > 0;
    }

    /// <summary>Returns false if a test shows such a point and it could not be refined.</summary>
    private bool FindFoldOrBranchPoint()
    {
        if (arc.Start.Branching.Opposes(arc.End.Branching) && (crossings.Count > 0 || turns))
            return Add(BranchPoint.Refine(problem, NearZeroOf(point => point.Branching.Value)));
        if (turns && crossings.Count > 0)
            return Add(Fold.Refine(problem, NearZeroOf(point => point.Fold.Value)));
        return true;
    }

    private void FindHopfPoint()
    {
        // Without a pair of eigenvalues crossing, a zero of Liu's determinant is a neutral saddle.
        if (crossings.Count < 2 || !arc.Start.Hopf.Opposes(arc.End.Hopf))
            return;
        if (arc.Locate(point => point.Hopf.Value, TestPrecision) is not { } candidate)
            return;
        int critical = crossings.MinBy(k => Math.Abs(candidate.Eigenvalues[k].Real));
        if (candidate.Eigenvalues[critical].Imaginary != 0)
            Add(Classify(candidate, critical));
    }

    private bool ExplainsCrossings()
    {
        // Where the branch turns at a branch point, as a pitchfork's side does, the eigenvalue only touches zero.
        int touching = turns && found.Exists(point => point.Type == PointType.BP) ? 1 : 0;
        return crossings.Count == 0 || crossings.Count == CriticalEigenvalues - touching;
    }

    /// <summary>Seeks the zero of each growth rate itself. Returns whether all gave a point.</summary>
    private bool LocateEachCrossing()
    {
        bool complete = true;
        foreach (int k in crossings)
        {
            // The corrector fails where branches cross.
            var zero = arc.Locate(point => point.Growth[Math.Min(k, point.Growth.Length - 1)].Value, EigenvaluePrecision);
            var refined = zero is null ? BranchPoint.Refine(problem, Middle) : Classify(zero, k);
            complete &= Add(refined);
        }

        return complete;
    }

    /// <summary>
    /// At the only point of a step, as many other eigenvalues are unstable as at its more stable end. Near a Bogdanov-Takens
    /// point they may not be: a pair crosses, turns real and half of it crosses back, which looks like one crossing.
    /// </summary>
    private bool HidesCrossing()
    {
        if (crossings.Count == 0 || found is not [var only] || problem.Size >= Lapack.Large)
            return false;
        static int Unstable(TestValue[] rates) => rates.Count(rate => rate.Sign > 0);
        static int NotStable(TestValue[] rates) => rates.Count(rate => rate.Sign >= 0);
        var growth = LinearStability.Of(problem, only.Position).Growth;
        TestValue[] others = [.. growth.OrderBy(rate => Math.Abs(rate.Value)).Skip(only.Multiplicity)];
        return Unstable(others) > Math.Min(NotStable(arc.Start.Growth), NotStable(arc.End.Growth))
            || NotStable(others) < Math.Min(Unstable(arc.Start.Growth), Unstable(arc.End.Growth));
    }

    private double[] NearZeroOf(Func<EquilibriumPoint, double> test) => arc.Locate(test, TestPrecision)?.Position ?? Middle;

    /// <summary>The special point beside a point at which the k-th eigenvalue is on the imaginary axis.</summary>
    private EquilibriumBifurcation? Classify(EquilibriumPoint point, int k)
    {
        double[] z = point.Position;
        if (point.Stability is LinearStability stability && stability.IsComplex(k))
        {
            var eigenvalue = stability.Eigenvalues[k];
            if (Hopf.Refine(problem, z, new(eigenvalue.Real, Math.Abs(eigenvalue.Imaginary))) is { } hopf)
                return hopf;
        }

        var branchPoint = BranchPoint.Refine(problem, z);
        if (branchPoint is not null && problem.Scaling.Distance(branchPoint.Position, z) < AtBranchPoint)
            return branchPoint;
        return Math.Abs(point.Fold.Value) < AtFold ? Fold.Refine(problem, z) : null;
    }

    /// <summary>Takes a refined point if it is on this step: Newton's method may have gone to another.</summary>
    private bool Add(EquilibriumBifurcation? point)
    {
        // A growth rate that grazes zero may have its zero on a neighbouring step.
        double slack = arc.Grazes ? 2 * arc.Length : OffStep;
        if (point is null || !arc.Passes(point.Position, slack))
            return false;
        if (!found.Exists(other => other.Coincides(problem, point)))
            found.Add(point);
        return true;
    }
}
