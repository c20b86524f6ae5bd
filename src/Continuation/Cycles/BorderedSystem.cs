using Continuation.Cycles.Discretization;
using Continuation.Cycles.Orbits;
using Continuation.Cycles.Solvers;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Cycles;

/// <summary>
/// The linearised equations of a cycle, in scaled unknowns. Each segment gives n rows that join it to the next, and a phase
/// condition. With k active parameters, k rows border them: k − 1 scalar conditions, and last the pseudo-arclength row.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="scale">The scale of the orbit that was last linearised.</param>
internal sealed class BorderedSystem(Problem problem, OrbitScale scale)
{
    /// <summary>How much a relative change of durations counts against one of the states.</summary>
    public const double DurationWeight = 0.5;

    private readonly int n = problem.Size;

    // The unit of each active parameter.
    private readonly double[] parameterUnit = new double[problem.Parameters.Length];

    // One row for the solver: the entries for a block, for the next block and for the parameters, then the right-hand side.
    private readonly double[] line = new double[2 * (problem.Size + 1) + problem.Parameters.Length + 1];

    private double[] border = [];

    /// <summary>
    /// Whether the rows of a face's states only say that those stay zero. Their own are singular at an invasion.
    /// </summary>
    public bool HoldsFace { get; set; }

    /// <summary>The sign of the last system's determinant.</summary>
    public int Orientation { get; private set; }

    /// <summary>
    /// Solves for Newton's step, with row·step = 0, and for the direction along the curve, with row·direction = 1, at the orbit
    /// that was last linearised. The states inside the segments are left to <see cref="Propagator.Complete"/>.
    /// </summary>
    public bool Solve(Orbit orbit, ScalarCondition[] conditions, ReadOnlySpan<double> row, double[] step, double[] direction)
    {
        orbit.CopyParametersTo(parameterUnit);
        for (int j = 0; j < parameterUnit.Length; j++)
            parameterUnit[j] = problem.Parameters[j].Scale(parameterUnit[j]);

        var solver = CyclicSolver.ForThisThread(orbit.BlockSize, parameterUnit.Length);
        solver.Reset(orbit.Segments);
        for (int k = 0; k < orbit.Segments; k++)
        {
            for (int i = 0; i < n; i++)
            {
                double[] continuity = Continuity(orbit, k, i);
                if (HoldsFace && orbit.Coordinates.Face[i])
                    continuity.AsSpan(0, orbit.BlockSize).Clear();
                solver.SetRow(k, i, continuity);
            }

            solver.SetRow(k, n, PhaseCondition(orbit, k));
        }

        for (int index = 0; index < problem.FurtherParameters.Length; index++)
            SetCondition(solver, orbit, index, conditions[index]);
        solver.SetBorder(problem.FurtherParameters.Length, Scaled(orbit, row), 0);

        solver.Solve(step, direction);
        Orientation = solver.Orientation * orbit.Propagator.Orientation;
        Unscale(orbit, step);
        Unscale(orbit, direction);

        // What is not finite spreads through the whole solution, so a few entries tell.
        return double.IsFinite(step[0] + step[n] + direction[n] + step[^1] + direction[^1]);
    }

    /// <summary>The same rows without their border and their parameters, at the orbit that was last linearised.</summary>
    public RingMatrix Ring(Orbit orbit)
    {
        RingMatrix ring = new(orbit.BlockSize, orbit.Segments);
        for (int k = 0; k < orbit.Segments; k++)
        {
            for (int i = 0; i < n; i++)
                ring.SetRow(k, i, Continuity(orbit, k, i));
            ring.SetRow(k, n, PhaseCondition(orbit, k));
        }

        return ring;
    }

    /// <summary>In state i, segment k ends at the next node.</summary>
    private double[] Continuity(Orbit orbit, int k, int i)
    {
        var layout = orbit.Propagator.Layout;
        int m = orbit.BlockSize;
        double[] unit = scale.Unit;
        double perUnit = scale.PerUnit[i];
        Span<double> own = line.AsSpan(0, m), next = line.AsSpan(m, m);
        var derivatives = orbit.Propagator.Map(k).Slice(layout.At(i, 0), layout.Columns);
        for (int j = 0; j < n; j++)
        {
            own[j] = derivatives[j] * unit[j] * perUnit;
            next[j] = 0;
        }

        own[n] = derivatives[layout.Duration] * perUnit;
        next[n] = 0;
        next[i] = -1;
        for (int j = 0; j < parameterUnit.Length; j++)
            line[2 * m + j] = derivatives[layout.FirstParameter + j] * parameterUnit[j] * perUnit;
        line[^1] = -derivatives[layout.Residual] * perUnit;

        return line;
    }

    /// <summary>
    /// Sliding node k + 1 on by a time θ moves it by θv and changes the durations on its two sides by ±θ. A change is
    /// orthogonal to that if Σ weight·v·δx + DurationWeight·(δ log hₖ/hₖ − δ log hₖ₊₁/hₖ₊₁) = 0. Chords will do for v.
    /// </summary>
    private double[] PhaseCondition(Orbit orbit, int k)
    {
        int following = orbit.Next(k), m = orbit.BlockSize;
        if (problem.IsMap)
        {
            // The points of a map cannot slide, so the clock stays as it is.
            Array.Clear(line);
            line[m + n - 1] = 1;
            return line;
        }

        double[] durations = orbit.Propagator.Durations;
        double shorter = Math.Min(durations[k], durations[following]);
        double before = shorter / durations[k], after = shorter / durations[following];
        ReadOnlySpan<double> left = orbit.Node(k), arrival = orbit.End(k), node = orbit.Node(following), right =
            orbit.End(following);
        Span<double> own = line.AsSpan(0, m), next = line.AsSpan(m, m);
        for (int i = 0; i < n; i++)
        {
            double chords = (arrival[i] - left[i]) * before + (right[i] - node[i]) * after;
            own[i] = 0;
            next[i] = scale.Weight[i] * scale.Unit[i] * chords / 2;
        }

        own[n] = DurationWeight * before;
        next[n] = -DurationWeight * after;
        for (int j = 2 * m; j < line.Length; j++)
            line[j] = 0;
        return line;
    }

    private void SetCondition(CyclicSolver solver, Orbit orbit, int index, ScalarCondition condition)
    {
        // A condition has no unit of its own, so its row is made as large as the others.
        var row = Scaled(orbit, condition.Gradient);
        double size = Vectors.MaxNorm(row);
        Vectors.Scale(row, 1 / size);
        solver.SetBorder(index, row, -condition.Value / size);
    }

    /// <summary>A row in scaled unknowns. It may or may not have entries for the states inside the segments.</summary>
    private Span<double> Scaled(Orbit orbit, ReadOnlySpan<double> row)
    {
        int m = orbit.BlockSize, blocks = orbit.Segments * m;
        if (border.Length < orbit.CondensedLength)
            border = new double[2 * orbit.CondensedLength];
        for (int at = 0; at < blocks; at += m)
        {
            for (int i = 0; i < n; i++)
                border[at + i] = row[at + i] * scale.Unit[i];
            border[at + n] = row[at + n];
        }

        for (int j = 0; j < parameterUnit.Length - 1; j++)
            border[blocks + j] = row[blocks + j] * parameterUnit[j];
        border[orbit.CondensedLength - 1] = row[^1] * parameterUnit[^1];
        return border.AsSpan(0, orbit.CondensedLength);
    }

    /// <summary>Turns a solution of the solver into a change of the orbit. States in its face stay zero.</summary>
    private void Unscale(Orbit orbit, double[] solution)
    {
        int m = orbit.BlockSize, blocks = orbit.Segments * m;
        for (int i = 0; i < n; i++)
        {
            double unit = orbit.Coordinates.Face[i] ? 0 : scale.Unit[i];
            for (int at = i; at < blocks; at += m)
                solution[at] *= unit;
        }

        for (int j = 0; j < parameterUnit.Length; j++)
            solution[blocks + j] *= parameterUnit[j];
        solution[^1] = solution[orbit.CondensedLength - 1];
    }
}
