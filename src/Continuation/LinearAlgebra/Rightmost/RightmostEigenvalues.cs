using System.Numerics;

namespace Continuation.LinearAlgebra.Rightmost;

/// <summary>The eigenvalues of a matrix that are right of some line.</summary>
/// <param name="Values">By falling real part.</param>
/// <param name="Shift">The error of each is in proportion to its distance from this.</param>
/// <param name="Next">An estimate of the largest real part among the others.</param>
/// <param name="IsSure">Whether the line is left of the imaginary axis, and no other eigenvalue is right of it.</param>
internal sealed record RightmostPart(Complex[] Values, double Shift, double Next, bool IsSure);

/// <summary>
/// Every unstable eigenvalue of sparse matrices of one pattern, and a margin of stable ones. A Krylov space grows until its
/// <see cref="RitzValues"/> clear the rest of the <see cref="NumericalRange"/> right of a line. It holds each eigenvalue only once,
/// so those that are found are locked, and the search repeats until it finds none.
/// </summary>
internal sealed class RightmostEigenvalues
{
    // So many stable eigenvalues are wanted, to see crossings come. No more than the second number are computed.
    private const int Margin = 4, MostValues = 120;

    // Steps before the first look, steps for each pole before less margin will do, and steps at most.
    private const int FirstLook = 10, Patience = 60, MostSteps = 320;

    // The steps between two looks are this share of those so far, and at least so many.
    private const int LookDivisor = 6, LeastBetweenLooks = 4;

    // Each further pole is this many times nearer to the origin.
    private const double PoleRatio = 29;
    private const int MostPoles = 8;

    // The slow eigenvalues are resolved once they spread over this share of the nearest pole.
    private const double Resolved = 0.1;

    // A vector with less than this share outside the locked ones is a second copy of one of them.
    private const double Independent = 0.01;

    private readonly List<LinearSolver> solvers = [];
    private Symmetrizer? symmetrizer;

    // What one matrix needed, the next starts with.
    private int poleCount = 1;

    private enum Outcome
    {
        Cleared,
        NeedsNearerPole,
        Unsure,
    }

    /// <param name="matrix">A finite matrix.</param>
    /// <param name="units">The natural size of each entry of a vector.</param>
    public RightmostPart Of(SparseMatrix matrix, double[] units)
    {
        symmetrizer ??= new(matrix);
        var a = symmetrizer.Best(matrix, units);
        NumericalRange range = new(a, symmetrizer.Mirrors);

        // The first pole is right of the range, by about its height or by the slowest rate of diffusion on a line.
        const double Clearance = 1.1;
        double farthest = Clearance * Math.Max(range.Right, 0) + range.Height(0) + Math.Max(a.MaxNorm / a.Rows / a.Rows, Vectors.Tiny);
        for (; ; poleCount++)
        {
            Search search = new(Vectors.Of(poleCount, k => Factored(a, k, farthest / Math.Pow(PoleRatio, k))), range, a.Rows);
            var outcome = search.Run();
            if (outcome != Outcome.NeedsNearerPole)
                return search.Result(outcome == Outcome.Cleared);
        }
    }

    private Pole Factored(SparseMatrix a, int k, double shift)
    {
        if (k == solvers.Count)
            solvers.Add(new(a.Rows));
        solvers[k].Load(a);
        for (int i = 0; i < a.Rows; i++)
            solvers[k].Add(i, i, -shift);
        solvers[k].Factor();
        return new(shift, solvers[k]);
    }

    private sealed class Search(Pole[] poles, NumericalRange range, int n)
    {
        private readonly List<double[]> locked = [];
        private readonly Random random = new(1);
        private double? line;
        private double next;

        public Outcome Run()
        {
            for (int before = -1; locked.Count > before;)
            {
                before = locked.Count;
                if ((before > MostValues ? Outcome.Unsure : Grow()) is not Outcome.Cleared and var outcome)
                    return outcome;
            }

            return Outcome.Cleared;
        }

        /// <summary>The eigenvalues of T on the locked subspace give those of A.</summary>
        public RightmostPart Result(bool isSure)
        {
            var (shift, solver) = poles[^1];
            List<double> projected = [];
            foreach (double[] vector in locked)
            {
                double[] image = [.. vector];
                solver.Solve(image);
                projected.AddRange(locked.Select(other => Vectors.LongDot(other, image)));
            }

            var values = Spectrum.Eigenvalues([.. projected], locked.Count)?.Select(theta => theta.Imaginary == 0 ? shift + 1 / theta.Real : shift + 1 / theta);
            return new([.. (values ?? []).OrderByDescending(value => value.Real).ThenByDescending(value => value.Imaginary)], shift, next, isSure && values is not null);
        }

        /// <summary>Grows one Krylov space, and locks what it finds right of the line. The first one chooses that.</summary>
        private Outcome Grow()
        {
            RationalArnoldi arnoldi = new(poles, locked, Vectors.Random(n, random));
            while (true)
            {
                arnoldi.Extend(arnoldi.Steps == 0 ? FirstLook : Math.Max(LeastBetweenLooks, arnoldi.Steps / LookDivisor));
                if (arnoldi.Project() is not { } ritz)
                    return Outcome.Unsure;

                var values = ritz.Within(range);
                int converged = values.TakeWhile(each => ritz.HasConverged(each.Place)).Count();
                bool isLast = arnoldi.IsInvariant || arnoldi.Steps >= MostSteps, isLate = isLast || arnoldi.Steps >= Patience * poles.Length;
                double[] reals = [.. values.Select(each => each.Value.Real)];
                if (line is null && isLate && !arnoldi.IsInvariant && poles.Length < MostPoles && !IsResolved(reals))
                    return Outcome.NeedsNearerPole;

                var candidates = line is { } chosen ? [chosen] : Lines(reals, converged, isLate ? 0 : Margin);
                double? cleared = candidates.Cast<double?>().FirstOrDefault(each => reals.Count(real => real > each) <= converged && ritz.Clears(each!.Value, range));
                if (cleared is null && !isLast)
                    continue;

                int wanted = cleared is null ? converged : reals.Count(real => real > cleared);
                var eigenspaces = values[..wanted].ConvertAll(each => ritz.Eigenspace(each.Place));
                bool lacksVectors = wanted > 0 && eigenspaces.TrueForAll(space => space.Length == 0);
                if (lacksVectors && !isLast)
                    continue;

                (line, next) = (cleared, wanted < reals.Length ? reals[wanted] : cleared ?? 0);
                eigenspaces.ForEach(space => Lock(Array.ConvertAll(space, arnoldi.Combine)));
                return cleared is null || lacksVectors ? Outcome.Unsure : Outcome.Cleared;
            }
        }

        private bool IsResolved(double[] reals) =>
            reals.SkipWhile(real => real > 0).Take(Margin + 1).DefaultIfEmpty().Min() < -Resolved * poles[^1].Shift;

        /// <summary>Lines through the gaps between real parts that leave a margin of stable values, the widest margin first.</summary>
        private static IEnumerable<double> Lines(double[] reals, int converged, int margin)
        {
            int unstable = reals.Count(real => real >= 0);
            for (int k = Math.Min(converged, unstable + Margin + 1); k >= unstable + margin && reals.Length > 0; k--)
            {
                double above = k == 0 ? 0 : Math.Min(reals[k - 1], 0);
                yield return k < reals.Length ? (above + reals[k]) / 2 : above - Math.Abs(reals[^1]) - Vectors.Tiny;
            }
        }

        private void Lock(double[][] eigenspace)
        {
            double outside = Vectors.Norm(Array.ConvertAll(eigenspace, vector => RationalArnoldi.Orthogonalize(vector, locked, [])));
            foreach (double[] vector in outside > Independent ? eigenspace : [])
            {
                Vectors.Scale(vector, 1 / RationalArnoldi.Orthogonalize(vector, locked, []));
                locked.Add(vector);
            }
        }
    }
}
