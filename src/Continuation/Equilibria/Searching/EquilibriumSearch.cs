using Continuation.Expressions;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Searching;

/// <summary>
/// Looks for equilibria in every invariant face and in the interior, by <see cref="DeflatedNewton"/> from
/// <see cref="SearchStarts"/> of all magnitudes.
/// </summary>
internal sealed class EquilibriumSearch
{
    // A face costs about the cube of the number of states. As many are searched as this pays for, within these limits.
    private const double FaceBudget = 4e6;
    private const int FewestFaces = 4, MostFaces = 1024;

    // With this many singular roots in one face, they are taken to form a continuum.
    private const int ContinuumWitnesses = 3;

    // The more roots there are, the smaller the share of starts that lead to each. A face gets so many failures for each.
    private const int FailuresPerRoot = 3;

    // A face with no end of roots is left after this many times the patience.
    private const int AttemptsPerPatience = 50;

    private readonly Problem problem;
    private readonly SearchStarts starts;
    private readonly Saturation saturation;
    private readonly Lazy<(List<(bool[] Face, DeflatedNewton Newton)> All, bool Truncated)> faces;
    private readonly List<double[]> noRoots = [];
    private readonly bool mayHideNonlinearity;

    public EquilibriumSearch(Problem problem)
    {
        this.problem = problem;
        starts = new(problem);
        saturation = new(problem);
        faces = new(() =>
        {
            var quotient = DividedByOwnStates(problem);
            var (all, truncated) = problem.Faces.All((int)Math.Clamp(FaceBudget / Math.Pow(problem.Size, 3), FewestFaces, MostFaces));
            return (all.ConvertAll(face => (face, new DeflatedNewton(problem, quotient, face))), truncated);
        });
        mayHideNonlinearity = Graph.Sort(problem.Balances.Field.Rates).Exists(SwitchesOrSaturates);
    }

    /// <summary>An equilibrium that is not isolated, if the last search met one.</summary>
    public double[]? Continuum { get; private set; }

    /// <summary>
    /// The zero that Newton's method reaches from a point, within the face that the point is in, and that passes a test if one is
    /// given. It may lie outside the ranges and the domain.
    /// </summary>
    public static double[]? Beside(Problem problem, double[] start, Func<double[], bool>? accepts = null)
    {
        foreach (bool keepSigns in (ReadOnlySpan<bool>)[true, false])
        {
            double[] z = [.. start];
            bool[] face = problem.Faces.Snap(z);
            var newton = new DeflatedNewton(problem, problem.Balances.Field, face);
            if (!newton.Solve(z, [], keepSigns, freeParameter: false))
                continue;
            problem.Faces.Snap(z);
            if (accepts?.Invoke(z) != false)
                return z;
        }

        return null;
    }

    /// <summary>The same, if it is an equilibrium to report.</summary>
    public double[]? From(double[] start) => From(start, allowFar: false);

    /// <summary>The same, however far out it is.</summary>
    public double[]? FarFrom(double[] start) => From(start, allowFar: true);

    /// <summary>
    /// The equilibria at p that are not yet known. In each face, it goes on until <paramref name="patience"/> starts in a row
    /// fail, or more where roots are many.
    /// </summary>
    public List<double[]> At(double p, IEnumerable<double[]> known, int patience, CancellationToken cancellation)
    {
        Continuum = null;
        List<double[]> roots = [.. known];
        int given = roots.Count;
        foreach (var (face, newton) in faces.Value.All)
            new FaceSearch(this, face, newton, roots, cancellation).Run(p, patience);
        return roots[given..];
    }

    /// <summary>
    /// Where the flow at p leads, from the initial state and from far above it. It follows the bent valley between fast and slow
    /// reactions, which Newton's method leaves.
    /// </summary>
    public IEnumerable<double[]> ReachedByFlow(double p)
    {
        double[] near = [.. problem.Start.AsSpan(..^1), p];
        double[] far = starts.Magnified(new bool[problem.Size], p, SearchStarts.FarAbove);

        // Far above, a conserved total may leave a negative amount for its last state.
        double[] state = problem.Reduction.State(far);
        bool possible = problem.Reduction.Totals.All(total => state[total.Pivot] >= 0);
        double[][] origins = possible ? [near, far] : [near];
        return origins.Select(z => InitialEquilibrium.Settle(problem, this, z)).OfType<double[]>();
    }

    /// <summary>Equilibria at any parameter. Letting it move finds isolas that lie between the values searched.</summary>
    public IEnumerable<double[]> Anywhere(int attempts)
    {
        // Linearity is tested at this share of the range, since models are often special at round numbers.
        const double GenericShare = 0.618;

        foreach (var (face, newton) in faces.Value.All)
        {
            if (IsLinear(face, newton, problem.Parameter.At(GenericShare)))
                continue;
            for (int attempt = 0; attempt < attempts; attempt++)
            {
                double p = starts.ParameterIn(attempt, attempts);
                double[] z = starts.Draw(face, p, attempt + 1);
                bool converged = newton.Solve(z, noRoots, keepSigns: true, freeParameter: true);
                if (converged && !newton.Singular && SnapAndAccept(z, allowFar: false))
                    yield return z;
            }
        }
    }

    /// <inheritdoc cref="SearchStarts.Draw"/>
    public double[] RandomStart(bool[] face, double p, int attempt) => starts.Draw(face, p, attempt);

    /// <summary>Warnings about what the search cannot have covered.</summary>
    public IEnumerable<string> Warnings(double[]? continuum)
    {
        if (faces is { IsValueCreated: true, Value.Truncated: true })
        {
            yield return $"The model has so many invariant faces that only {faces.Value.All.Count} were searched. "
                + "Equilibria in the others may be missing.";
        }

        if (continuum is not null)
        {
            yield return $"The equilibria near {problem.Readout.Describe(continuum)} are not isolated: "
                + "they form a line or a surface, which is not shown whole. "
                + "A state without feedback, or a population without births, has this effect.";
        }
    }

    /// <summary>Dividing an equation by its own state removes the roots on that state's face, which has its own search.</summary>
    private static VectorField DividedByOwnStates(Problem problem)
    {
        var field = problem.Balances.Field;
        Expression Divided(int i)
        {
            bool hasFace = Graph.Quotient(problem.Field.Rates[i], field.Variables[i]) is not null;
            var quotient = hasFace ? Graph.Quotient(field.Rates[i], field.Variables[i]) : null;
            return quotient ?? field.Rates[i];
        }

        return new(field.Variables, Vectors.Of(problem.Size, Divided));
    }

    private static bool SwitchesOrSaturates(Expression node) =>
        node.Operation is (>= Operation.Abs and <= Operation.Select) or Operation.Tanh or Operation.Exp;

    private bool IsLinear(bool[] face, DeflatedNewton newton, double p)
    {
        // These attempts draw points near the natural scale.
        const int OneAttempt = 1, OtherAttempt = 3;

        if (!face.Contains(false))
            return true;

        // A switch, or a sigmoid that has saturated, could hide between the two points.
        return !mayHideNonlinearity && newton.IsLinear(starts.Draw(face, p, OneAttempt), starts.Draw(face, p, OtherAttempt));
    }

    private double[]? From(double[] start, bool allowFar) => Beside(problem, start, z => SnapAndAccept(z, allowFar));

    /// <summary>
    /// Puts a root exactly on its face and its angles in their principal intervals, and says whether it is an equilibrium to
    /// report.
    /// </summary>
    private bool SnapAndAccept(double[] z, bool allowFar)
    {
        problem.Angles.Principal(z).CopyTo(z, 0);
        problem.Faces.Snap(z);
        if (!problem.Contains(z) || problem.Faces.IsNearSingularity(z) || saturation.Flattens(z))
            return false;
        bool IsNear(int i) => Math.Abs(z[i]) < EquilibriumWalker.Infinite * problem.Scaling.FarScale[i];
        return allowFar || Enumerable.Range(0, problem.Size).All(IsNear);
    }

    /// <summary>The search of one face at one parameter value, which adds what it finds to the roots of all faces.</summary>
    private sealed class FaceSearch(
        EquilibriumSearch search, bool[] face, DeflatedNewton newton, List<double[]> roots, CancellationToken cancellation)
    {
        private readonly Problem problem = search.problem;

        // The roots in this face and no smaller one, including those outside the domain.
        private readonly List<double[]> deflated = roots.FindAll(root => face.Zip(root).All(IsZeroJustIfHeld));
        private bool linear;
        private int singularRoots;

        private bool IsOver =>
            singularRoots >= ContinuumWitnesses || (linear && deflated.Count > 0) || cancellation.IsCancellationRequested;

        public void Run(double p, int patience)
        {
            linear = search.IsLinear(face, newton, p);
            int failures = 0;
            for (int attempt = 0; attempt < AttemptsPerPatience * patience && !IsOver; attempt++)
            {
                if (failures >= Math.Max(patience, FailuresPerRoot * deflated.Count))
                    break;
                bool found = TryFrom(search.starts.Draw(face, p, attempt), keepSigns: attempt % 2 == 0);
                failures = found ? 0 : failures + 1;
            }

            foreach (double factor in SearchStarts.Magnifications.TakeWhile(_ => !IsOver))
                TryFrom(search.starts.Magnified(face, p, factor), keepSigns: true);

            // Between two attractors there is a saddle, whose own basin for Newton's method may be narrow.
            var ordered = deflated.Where(root => problem.Contains(root)).OrderBy(root => Vectors.Norm(root)).ToList();
            for (int k = 1; k < ordered.Count && !IsOver; k++)
                TryFrom(SearchStarts.Between(ordered[k - 1], ordered[k]), keepSigns: true);
        }

        private static bool IsZeroJustIfHeld((bool Held, double Value) state) => state.Held == (state.Value == 0);

        /// <summary>Returns whether the start has led to a new root.</summary>
        private bool TryFrom(double[] z, bool keepSigns)
        {
            if (!newton.Solve(z, deflated, keepSigns, freeParameter: false))
                return false;
            bool accepted = search.SnapAndAccept(z, allowFar: false);
            if (!IsAmong(deflated, z))
                deflated.Add(z);
            if (!accepted || IsAmong(roots, z))
                return false;

            if (newton.Singular)
                singularRoots++;
            if (singularRoots == ContinuumWitnesses)
            {
                search.Continuum = z;
                return false;
            }

            roots.Add(z);
            return true;
        }

        private bool IsAmong(List<double[]> known, double[] z) =>
            known.Exists(root => problem.Scaling.Distance(root, z) < Scaling.SameSolution);
    }
}
