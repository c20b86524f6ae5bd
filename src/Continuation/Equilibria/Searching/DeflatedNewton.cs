using Continuation.Expressions;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Searching;

/// <summary>
/// Damped Newton's method (Deuflhard 2004) for the equilibria within one face, deflated (Farrell, Birkisson and Funke 2015) so
/// that it is repelled by the roots that are already known.
/// </summary>
internal sealed class DeflatedNewton
{
    // A start is given up after so many iterations, or so many steps that made no progress.
    private const int MostIterations = 60, MostSetbacks = 4;

    // After so many iterations, a step in which a state must be held back from zero counts as no progress.
    private const int FreeClippings = 8;

    // A step is tried at so many lengths, each shorter than the last by this factor.
    private const int DampingTrials = 4;
    private const double Damping = 3;

    // No step moves a state by more than this many times its scale, or shrinks a positive one by more than this factor.
    private const double TrustRadius = 3, LargestShrinkage = 100;

    // With a step this small the root is near, and plain steps finish the work. They end at the rounding, or when a step is not
    // below this share of the last.
    private const double NearRoot = 1e-7, RoundingStep = 1e-14, Contraction = 0.95;

    // With rows of size 1, a smaller pivot is rounding. The diagonal of such a matrix is shifted by the second number.
    private const double LeastPivot = 1e-14, Regularization = 1e-9;

    // With terms of size 1, a root leaves a few roundings.
    private const double RootResidual = 1e-13;

    private readonly Problem problem;
    private readonly VectorField field;
    private readonly List<Partial> entries;

    // The states that are not held, and for each entry of z its place among them, or −1.
    private readonly int[] free, places;
    private readonly LinearSolver solver;
    private readonly double[] linearization, trial;

    // These have one entry for each free state.
    private readonly double[] rowSize, scale, step, drift, trialStep;

    /// <param name="problem">The problem.</param>
    /// <param name="field">Its field, or one with the same zeros within the face.</param>
    /// <param name="face">The states that are held at zero.</param>
    public DeflatedNewton(Problem problem, VectorField field, bool[] face)
    {
        this.problem = problem;
        this.field = field;
        free = [.. Enumerable.Range(0, face.Length).Where(i => !face[i])];
        places = Vectors.Of(field.Width, _ => -1);
        foreach (var (place, i) in free.Index())
            places[i] = place;
        entries = field.Entries;
        linearization = new double[field.Size + entries.Count];
        trial = new double[field.Width];

        int m = free.Length;
        solver = new(m);
        rowSize = new double[m];
        scale = new double[m];
        step = new double[m];
        drift = new double[m];
        trialStep = new double[m];
    }

    /// <summary>Whether the Jacobian was singular at the last root.</summary>
    public bool Singular { get; private set; }

    /// <summary>Whether the Jacobian is regular and the same at two points: the face then has one root at most.</summary>
    public bool IsLinear(double[] a, double[] b)
    {
        if (!Factor(a) || Singular)
            return false;
        double[] first = [.. linearization];
        field.LinearizeEntries(b, linearization);
        return Enumerable.Range(0, entries.Count).All(k =>
            places[entries[k].Row] < 0 || places[entries[k].Column] < 0 || first[field.Size + k] == linearization[field.Size + k]);
    }

    /// <summary>Moves z to a root, if it can.</summary>
    /// <param name="z">The start.</param>
    /// <param name="known">The roots to stay away from.</param>
    /// <param name="keepSigns">Whether a state that may not be negative is kept positive on the way.</param>
    /// <param name="freeParameter">Whether the parameter moves too, towards the nearest branch.</param>
    public bool Solve(double[] z, List<double[]> known, bool keepSigns, bool freeParameter)
    {
        int setbacks = 0;
        for (int iteration = 0; iteration < MostIterations && setbacks < MostSetbacks; iteration++)
        {
            if (!Factor(z))
                return false;
            Correction(linearization, step);
            double size = Vectors.MaxNorm(step);
            if (size < NearRoot || (Singular && IsRoot(z)))
                return Polish(z);

            double parameterStep = 0;
            if (freeParameter && !double.IsNaN(size))
                parameterStep = ShareStepWithParameter(z);
            var (improved, clipped) = DampedStep(z, known, size, parameterStep, keepSigns);
            if (!improved || (clipped && iteration > FreeClippings))
                setbacks++;
            trial.CopyTo(z, 0);
        }

        return false;
    }

    private bool Factor(double[] z)
    {
        field.LinearizeEntries(z, linearization);
        for (int j = 0; j < free.Length; j++)
            scale[j] = problem.Scaling.OfState(free[j], z[free[j]]);

        // Shifting the diagonal of a singular matrix lets Newton's method reach a root that is not isolated.
        Singular = !FactorShifted(0);
        return !Singular || FactorShifted(Regularization);
    }

    private bool FactorShifted(double shift)
    {
        solver.Clear();
        for (int k = 0; k < entries.Count; k++)
        {
            if (places[entries[k].Row] is >= 0 and int i && places[entries[k].Column] is >= 0 and int j)
                solver.Add(i, j, linearization[field.Size + k] * scale[j]);
        }

        solver.Normalize(rowSize);
        for (int i = 0; i < free.Length; i++)
            solver.Add(i, i, shift);
        return solver.Factor() && solver.SmallestPivot > LeastPivot;
    }

    private void Correction(double[] f, double[] result)
    {
        for (int i = 0; i < free.Length; i++)
            result[i] = -f[free[i]] / rowSize[i];
        solver.Solve(result);
    }

    /// <summary>Makes the step the shortest one when the parameter moves too, and returns the parameter's part.</summary>
    private double ShareStepWithParameter(double[] z)
    {
        int n = problem.Size;
        double unit = problem.Parameter.Scale(z[n]);
        Array.Clear(drift);
        for (int k = 0; k < entries.Count; k++)
        {
            if (entries[k].Column == n && places[entries[k].Row] is >= 0 and int i)
                drift[i] = -linearization[n + k] * unit / rowSize[i];
        }

        solver.Solve(drift);
        double shift = -Vectors.Dot(step, drift) / (1 + Vectors.Dot(drift, drift));
        Vectors.AddScaled(step, shift, drift);
        return shift * unit;
    }

    /// <summary>Sets the trial point by the first length that makes progress, or by the shortest.</summary>
    private (bool Improved, bool Clipped) DampedStep(
        double[] z, List<double[]> known, double size, double parameterStep, bool keepSigns)
    {
        // Deflation multiplies Newton's step by 1/(1 − slope).
        var (deflation, slope) = Deflation(z, known);
        double length = Math.Min(1 / Math.Abs(1 - slope), TrustRadius / Math.Max(Vectors.MaxNorm(step), Vectors.Underflow));
        if (slope > 1)
            length = -length;

        bool clipped = false;
        for (int attempt = 0; attempt < DampingTrials; attempt++, length /= Damping)
        {
            clipped = Move(z, length, parameterStep, keepSigns);
            if (!field.Evaluate(trial, linearization))
                continue;

            // The natural monotonicity test: the next correction, with this Jacobian, must be smaller.
            // Scaling an equation cannot change it.
            Correction(linearization, trialStep);
            if (Vectors.MaxNorm(trialStep) * Deflation(trial, known).Factor < size * deflation)
                return (true, clipped);
        }

        return (false, clipped);
    }

    /// <summary>m = Π (1 + 1/distance²) over the known roots, and the slope of log m along the step.</summary>
    private (double Factor, double Slope) Deflation(double[] z, List<double[]> known)
    {
        double product = 1, slope = 0;
        foreach (double[] copy in known)
        {
            double[] root = problem.Angles.Nearest(copy, z);
            double square = 0, along = 0;
            for (int j = 0; j < free.Length; j++)
            {
                int i = free[j];
                double weight = 1 / problem.Scaling.OfState(i, root[i]);
                double gap = (z[i] - root[i]) * weight;
                square += gap * gap;
                along += gap * step[j] * scale[j] * weight;
            }

            product *= 1 + 1 / square;
            slope -= 2 * along / (square * (1 + square));
        }

        return (product, slope);
    }

    /// <summary>Sets the trial point. Returns whether a state had to be held back from zero.</summary>
    private bool Move(double[] z, double length, double parameterStep, bool keepSigns)
    {
        bool clipped = false;
        z.CopyTo(trial, 0);
        if (parameterStep != 0)
            trial[^1] = problem.Parameter.Clamp(z[^1] + length * parameterStep);
        for (int j = 0; j < free.Length; j++)
        {
            int i = free[j];
            trial[i] += length * step[j] * scale[j];
            bool staysPositive = keepSigns && z[i] > 0 && problem.Domain.Low[problem.Reduction.Kept[i]] >= 0;
            if (staysPositive && trial[i] < z[i] / LargestShrinkage)
            {
                trial[i] = z[i] / LargestShrinkage;
                clipped = true;
            }
        }

        return clipped;
    }

    /// <summary>Plain Newton steps for as long as they shrink, which at a multiple root is long.</summary>
    private bool Polish(double[] z)
    {
        double previous = double.PositiveInfinity;
        while (!Singular)
        {
            double size = Vectors.MaxNorm(step);
            if (!(size < Contraction * previous))
                break;
            Move(z, 1, 0, keepSigns: false);
            trial.CopyTo(z, 0);
            if (size < RoundingStep || !Factor(z))
                break;
            Correction(linearization, step);
            previous = size;
        }

        return IsRoot(z);
    }

    // Small steps alone are not proof: they also occur beside a pole.
    private bool IsRoot(double[] z) => Vectors.MaxNorm(new ScaledSystem(problem, z).Residual(z)) < RootResidual;
}
