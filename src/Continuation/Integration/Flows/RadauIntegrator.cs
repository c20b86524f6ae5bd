using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Integration.Flows;

/// <summary>
/// The three-stage Radau IIA method, of order 5, with the exact Jacobian: for stiff problems, one at a time (Hairer and Wanner
/// 1996, section IV.8). The unknowns of a step are the increments Z of the stages over its start.
/// </summary>
internal sealed class RadauIntegrator : Flow
{
    /// <summary>Beyond this many states, full matrices cost more than the steps that they save.</summary>
    public const int LargestSize = 300;

    private const int Stages = 3;

    // A sparse model keeps its factors while the step is within this share of theirs and Newton's method needs no more
    // iterations than this. For their sake a step does not grow by less than the last factor.
    private const double SameStep = 0.05, LeastGrowth = 1.5;
    private const int FewIterations = 4;

    // Newton's method stops at a correction this many times below the tolerance, or at rounding, or fails after so many steps.
    private const double NewtonMargin = 100, NewtonRounding = 10 * Vectors.Epsilon;
    private const int MostIterations = 8;

    // The next step is this share of the one that would just meet the tolerance, and within these factors of the last.
    private const double Safety = 0.9, LargestCut = 0.2, LargestGrowth = 6;

    // The factor by which a step shrinks if its stages could not be solved for.
    private const double FailureCut = 0.25;

    // A step that is rejected so often in a row has failed.
    private const int MostAttempts = 100;

    // Hairer and Wanner's error estimate: (γ/h − J)⁻¹ (f(x) + Σ weightᵢ (stageᵢ − x)/h).
    private const double Gamma = 3.6378342527444957;
    private static readonly double[] ErrorWeights = [(-13 - 7 * Math.Sqrt(6)) / 3, (-13 + 7 * Math.Sqrt(6)) / 3, -1.0 / 3];
    private static readonly Collocation Method = Collocation.Radau(Stages);

    private readonly VectorField field;
    private readonly int n;
    private readonly double tolerance;
    private readonly double[] floor, linearization, unit, trial, rate, correction;
    private readonly LinearSolver newton, filter;
    private double[] increments, lastIncrements;
    private double time, proposal, lastStep, factoredStep = double.NaN;

    // The units of the states when the matrices were factored.
    private readonly double[] factoredUnit;

    /// <summary>Starts from z. The error of a step is kept below about tolerance·(|x| + floor) in each state.</summary>
    public RadauIntegrator(
        VectorField field, ReadOnlySpan<double> z, double tolerance, double[] floor, double firstStep, double start = 0)
    {
        // The estimate has a lower order than the solution, but stiffness takes that advantage away, so none is assumed.
        this.tolerance = tolerance;
        this.field = field;
        this.floor = floor;
        n = field.Size;
        Position = z.ToArray();
        time = start;
        proposal = firstStep;
        trial = z.ToArray();
        linearization = new double[n + field.Entries.Count];
        unit = new double[n];
        rate = new double[n];
        factoredUnit = new double[n];
        newton = new(Stages * n);
        filter = new(n);
        increments = new double[Stages * n];
        lastIncrements = new double[Stages * n];
        correction = new double[Stages * n];
    }

    public override double[] Position { get; }

    public override double Time => time;

    public override double Proposal => proposal;

    public override bool IsStiff => true;

    public override bool Step(double end)
    {
        Linearize();
        for (int attempt = 0; attempt < MostAttempts && time + proposal > time; attempt++)
        {
            bool isRetry = attempt > 0;
            double h = Math.Min(proposal, end - time);
            bool keepsFactors = field.IsSparse && !isRetry && Math.Abs(h / factoredStep - 1) < SameStep;
            bool isSolved = (keepsFactors && SolveStages(h, FewIterations)) || (Factor(h) && SolveStages(h, MostIterations));
            double error = isSolved ? Error(h, refine: isRetry) : double.NaN;
            double factor = StepFactor(error, isRetry);
            if (error <= 1)
            {
                Accept(h, field.IsSparse && factor is > Safety and < LeastGrowth ? 1 : factor, end);
                return true;
            }

            proposal = h * factor;
        }

        return false;
    }

    /// <summary>Dense output: the state at a time within the last step, or a prediction beyond it.</summary>
    public override void Interpolate(double at, Span<double> state)
    {
        Span<double> weights = stackalloc double[Stages + 1];
        Method.ValueWeights(1 + (at - time) / lastStep, weights);
        weights[Stages] -= 1;
        Position.AsSpan(0, n).CopyTo(state);
        for (int s = 0; s < Stages; s++)
            Vectors.AddScaled(state[..n], weights[s + 1], lastIncrements.AsSpan(s * n));
    }

    /// <summary>A state's rate after a step, from the stages. The equations would magnify its error by the stiffness.</summary>
    public double Rate(int state) => StageSlope(Stages - 1, lastIncrements, state) / lastStep;

    /// <summary>The estimate is of order h⁴. After a rejection the step does not grow.</summary>
    private static double StepFactor(double error, bool isRetry)
    {
        if (double.IsNaN(error))
            return FailureCut;
        return Math.Clamp(Safety / Math.Sqrt(Math.Sqrt(error)), LargestCut, isRetry ? 1 : LargestGrowth);
    }

    /// <summary>Evaluates the rates, the Jacobian and the unit of each state at the start of a step.</summary>
    private void Linearize()
    {
        // Where a derivative is infinite, Newton's method does without it.
        field.LinearizeEntries(Position, linearization);
        foreach (ref double entry in linearization.AsSpan(n))
            entry = double.IsFinite(entry) ? entry : 0;

        // A state with a tiny floor has a purely relative error, which cannot be met from exactly zero.
        double rounding = Vectors.Epsilon * Vectors.MaxNorm(Position.AsSpan(0, n));
        for (int i = 0; i < n; i++)
            unit[i] = Position[i] == 0 ? Math.Max(floor[i], rounding) : Math.Abs(Position[i]) + floor[i];
    }

    private void Accept(double h, double factor, double end)
    {
        // The last stage is the solution.
        Vectors.AddScaled(Position.AsSpan(0, n), 1, increments.AsSpan((Stages - 1) * n));
        time = h < end - time ? time + h : end;
        lastStep = h;
        (lastIncrements, increments) = (increments, lastIncrements);

        // A step that was cut short to land on the end says nothing against the longer one.
        bool wasCutShort = h < proposal;
        proposal = wasCutShort && factor >= 1 ? Math.Max(proposal, h * factor) : h * factor;
    }

    /// <summary>Simplified Newton on Σⱼ Dₛⱼ Zⱼ = h f(x + Zₛ), in scaled states.</summary>
    private bool SolveStages(double h, int iterations)
    {
        PredictStages(h);
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            for (int s = 0; s < Stages; s++)
            {
                EvaluateAt(increments.AsSpan(s * n));
                for (int i = 0; i < n; i++)
                    correction[s * n + i] = (h * rate[i] - StageSlope(s, increments, i)) / factoredUnit[i];
            }

            newton.Solve(correction);
            for (int k = 0; k < increments.Length; k++)
            {
                increments[k] += correction[k] * factoredUnit[k % n];
                correction[k] *= factoredUnit[k % n] / unit[k % n];
            }

            double size = Vectors.MaxNorm(correction);
            if (size < Math.Max(tolerance / NewtonMargin, NewtonRounding))
                return true;
            if (!(size < previous))
                return false;
            previous = size;
        }

        return false;
    }

    /// <summary>Extrapolates the last step's polynomial, if there is one.</summary>
    private void PredictStages(double h)
    {
        if (!(lastStep > 0))
        {
            Array.Clear(increments);
            return;
        }

        for (int s = 0; s < Stages; s++)
        {
            var stage = increments.AsSpan(s * n, n);
            Interpolate(time + Method.Nodes[s] * h, stage);
            for (int i = 0; i < n; i++)
                stage[i] -= Position[i];
        }
    }

    /// <summary>Factors D ⊗ I − I ⊗ hJ for Newton's method, and γ/h − J for the error.</summary>
    private bool Factor(double h)
    {
        unit.CopyTo(factoredUnit, 0);
        newton.Clear();
        filter.Clear();
        var entries = field.Entries;
        for (int k = 0; k < entries.Count; k++)
        {
            var (i, j, _) = entries[k];
            if (j >= n)
                continue;
            double slope = linearization[n + k] * unit[j] / unit[i];
            filter.Add(i, j, -slope);
            for (int s = 0; s < Stages; s++)
                newton.Add(s * n + i, s * n + j, -h * slope);
        }

        for (int i = 0; i < n; i++)
        {
            filter.Add(i, i, Gamma / h);
            for (int pair = 0; pair < Stages * Stages; pair++)
                newton.Add(pair / Stages * n + i, pair % Stages * n + i, Slope(pair / Stages, pair % Stages));
        }

        filter.Factor();
        factoredStep = newton.Factor() ? h : double.NaN;
        return factoredStep == h;
    }

    /// <summary>The error of a step, as a share of the tolerance.</summary>
    private double Error(double h, bool refine)
    {
        var error = correction.AsSpan(0, n);
        double size = FilteredError(h, linearization, error);
        if (size <= 1 || !refine)
            return size;

        // A start off the slow manifold inflates the estimate, and a second pass through the filter removes that.
        for (int i = 0; i < n; i++)
            error[i] *= unit[i];
        EvaluateAt(error);
        return FilteredError(h, rate, error);
    }

    private double FilteredError(double h, double[] rates, Span<double> error)
    {
        for (int i = 0; i < n; i++)
        {
            double weighted =
                ErrorWeights[0] * increments[i] + ErrorWeights[1] * increments[n + i] + ErrorWeights[2] * increments[2 * n + i];
            error[i] = (rates[i] + weighted / h) / factoredUnit[i];
        }

        filter.Solve(error);
        for (int i = 0; i < n; i++)
            error[i] *= factoredUnit[i] / unit[i];
        return Vectors.MaxNorm(error) / tolerance;
    }

    private void EvaluateAt(ReadOnlySpan<double> offset)
    {
        for (int i = 0; i < n; i++)
            trial[i] = Position[i] + offset[i];
        field.Evaluate(trial, rate);
    }



    /// <summary>h times the slope of the collocation polynomial at a node.</summary>
    private double StageSlope(int node, double[] stages, int state) =>
        Slope(node, 0) * stages[state] + Slope(node, 1) * stages[n + state] + Slope(node, 2) * stages[2 * n + state];

    private static double Slope(int node, int stage) => Method.Slopes[node * (Stages + 1) + 1 + stage];
}
