using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Bifurcations;

/// <summary>
/// Equations that a special point solves regularly, and Gauss-Newton's method on them. Their unknowns are some extra
/// ones, such as an eigenvector, and then z, all in the units of a <see cref="ScaledSystem"/>. The first n are f = 0.
/// </summary>
internal abstract class DefiningSystem(Problem problem, double[] guess, int extraUnknowns, int extraEquations)
{
    // With terms of size 1, a true solution leaves a few roundings. More means that the point is only nearly there.
    protected const double Rounding = 1e-13;

    // A degenerate point attracts Newton's method only linearly.
    private const int MostIterations = 60;

    // The iteration has settled with a step below the first number, or with a residual at the rounding and a step that is above
    // the second share of the last.
    private const double RoundingStep = 1e-14, Stagnation = 0.9;

    // Steps may grow up to this iteration. After it, that is divergence.
    private const int LastGrowingIteration = 5;

    // At a degenerate point the error grows as a root of the rounding, so it is taken to be at most so many square roots.
    private const double DegenerateError = 10;

    // So many random right-hand sides estimate the size of a row of the inverse.
    private const int SensitivityTrials = 4;

    private readonly int rows = problem.Size + extraEquations, unknowns = extraUnknowns + problem.Size + 1;
    private readonly List<Entry> entries = [];
    private readonly double[] negatedResidual = new double[problem.Size + extraEquations];
    private LinearSolver? solver;

    public double[] Position { get; } = [.. guess];

    /// <summary>
    /// The parameter's error: the last correction, and the rounding of the equations as the system amplifies it.
    /// </summary>
    public double Error { get; private set; }

    public ScaledSystem Scaled { get; } = new(problem, guess);

    protected int N { get; } = problem.Size;

    protected double[] Extra { get; } = new double[extraUnknowns];



    /// <summary>Moves the unknowns to a solution, if it can.</summary>
    public bool Solve()
    {
        var step = new double[unknowns];
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double residual = Assemble();
            double sensitivity = SolveByLu(step) ?? SolveByQr(step);
            double size = Vectors.MaxNorm(step);
            if (!double.IsFinite(size))
                return false;

            bool stagnant = size > Stagnation * previous && residual < Rounding;
            if (size < RoundingStep || stagnant || iteration == MostIterations - 1)
            {
                if (size < previous)
                    Apply(step);
                Finish(step[^1], sensitivity);
                return residual < Rounding;
            }

            if (iteration > LastGrowingIteration && size > previous)
                return false;
            Apply(step);
            previous = size;
        }

        return false;
    }

    /// <summary>Writes the equations after the first n, given the scaled Jacobian at <see cref="Position"/>.</summary>
    protected abstract void Linearize(SparseMatrix jacobian);

    /// <summary>Adds to an equation's derivative in an extra unknown.</summary>
    protected void AddByExtra(int row, int unknown, double value) => entries.Add(new(row, unknown, value));

    /// <summary>Adds to an equation's derivative in an entry of z.</summary>
    protected void AddByPosition(int row, int j, double value) => entries.Add(new(row, Extra.Length + j, value));

    protected void AddResidual(int row, double value) => negatedResidual[row] -= value;

    /// <summary>
    /// Writes Jv as the n equations from <paramref name="row"/>, where v is the n extra unknowns from <paramref name="first"/>.
    /// </summary>
    protected void AddProduct(int row, SparseMatrix jacobian, int first)
    {
        var v = Extra.AsSpan(first, N);
        foreach (var (i, j, value) in jacobian.Square().Entries)
            AddByExtra(row + i, first + j, value);
        foreach (var (i, j, value) in Scaled.JacobianSlope(Position, v).Entries)
            AddByPosition(row + i, j, value);
        foreach (var (i, value) in jacobian.Times(v).Index())
            AddResidual(row + i, value);
    }

    /// <summary>Writes the equation c·v = value, where v starts at extra unknown <paramref name="first"/>.</summary>
    protected void AddNormalization(int row, ReadOnlySpan<double> c, int first, double value)
    {
        for (int k = 0; k < c.Length; k++)
            AddByExtra(row, first + k, c[k]);
        AddResidual(row, Vectors.Dot(c, Extra.AsSpan(first)) - value);
    }

    private void Apply(double[] step)
    {
        Vectors.AddScaled(Extra, 1, step);
        Vectors.AddScaled(Position, 1, Scaled.Unscale(step.AsSpan(Extra.Length)));
    }

    /// <summary>Sets the <see cref="Error"/>, and takes a parameter within that of zero for zero.</summary>
    private void Finish(double lastCorrection, double sensitivity)
    {
        double amplified = Math.Min(Vectors.Epsilon * sensitivity, DegenerateError * Math.Sqrt(Vectors.Epsilon));
        Error = Scaled.Scale[N] * (Math.Abs(lastCorrection) + amplified) + Vectors.Epsilon * Math.Abs(Position[N]);
        if (Math.Abs(Position[N]) < Error)
            Position[N] = 0;
    }

    /// <summary>Writes the least-squares step, and returns how much its parameter changes with the equations.</summary>
    private double SolveByQr(double[] step)
    {
        int stride = Householder.Stride(unknowns + 1), last = unknowns - 1;
        var matrix = new double[rows * stride];
        foreach (var (row, column, value) in entries)
            matrix[row * stride + column] += value;
        for (int row = 0; row < rows; row++)
            matrix[row * stride + unknowns] = negatedResidual[row];
        Householder.Solve(matrix, rows, stride, step);
        return 1 / Math.Abs(matrix[last * stride + last]);
    }

    /// <summary>
    /// The same for a large, square and regular system, whose zeros elimination keeps. Null for any other, unless the problem is
    /// too large for QR: each surplus equation then gets a random column, whose share of a step is dropped.
    /// </summary>
    private double? SolveByLu(double[] step)
    {
        if (!problem.IsSparse && (N < Lapack.Large || rows != unknowns))
            return null;

        // This order of the equations puts f_x on the diagonal of each block.
        int Place(int row) => row < N ? Extra.Length + row : row < N + Extra.Length ? row - N : row;
        var random = new Random(1);
        solver ??= new(rows);
        solver.Clear();
        entries.ForEach(entry => solver.Add(Place(entry.Row), entry.Column, entry.Value));
        for (int column = unknowns; column < rows; column++)
        {
            foreach (var (row, value) in Vectors.Random(rows, random).Index())
                solver.Add(row, column, value / rows);
        }

        if (!(solver.Factor() && solver.SmallestPivot >= Vectors.Epsilon) && !problem.IsSparse)
            return null;
        solver.ReplaceZeroPivots(Vectors.Epsilon);
        var solution = new double[rows];
        for (int row = 0; row < rows; row++)
            solution[Place(row)] = negatedResidual[row];
        solver.Solve(solution);
        solution.AsSpan(0, unknowns).CopyTo(step);

        // The response to random signs has the size of the parameter's row of the inverse.
        double largest = 0;
        for (int trial = 0; trial < SensitivityTrials; trial++)
        {
            double[] response = Vectors.Of(rows, _ => 2.0 * random.Next(2) - 1);
            solver.Solve(response);
            largest = Math.Max(largest, Math.Abs(response[unknowns - 1]));
        }

        return largest;
    }

    /// <summary>Writes every equation's derivatives and its negated residual, and returns the largest residual.</summary>
    private double Assemble()
    {
        entries.Clear();
        Array.Clear(negatedResidual);
        var jacobian = Scaled.Jacobian(Position);
        foreach (var (i, j, value) in jacobian.Entries)
            AddByPosition(i, j, value);
        foreach (var (i, value) in Scaled.Residual(Position).Index())
            AddResidual(i, value);
        Linearize(jacobian);
        return Vectors.MaxNorm(negatedResidual);
    }
}
