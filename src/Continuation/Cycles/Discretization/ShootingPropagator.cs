using System.Runtime.Intrinsics;
using Continuation.Cycles.Orbits;
using Continuation.Expressions;
using Continuation.Integration.Methods;
using Continuation.Kernels;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Discretization;

/// <summary>
/// Multiple shooting: each segment is one step of the state and its variational equations, in one lane. The step and its error
/// estimate are those of DOP853 (Hairer, Nørsett and Wanner 1993).
/// </summary>
internal sealed class ShootingPropagator : Propagator
{
    // The local errors allowed: of a state, against its amplitude, and of the derivatives. The second binds only the
    // fastest modes, whose multipliers are far from the unit circle, and the least of which Liouville's formula corrects.
    private const double Tolerance = 1e-9, VariationTolerance = 1e-5;

    // DOP853's weight of the third-order estimate against the fifth-order one, in squares.
    private const double CrudeWeight = 0.01;

    private const int Lanes = Rows.LaneMultiple;

    // The number of states, and of columns of the variations: one for each state and each active parameter.
    private readonly int n, width;

    private readonly RungeKutta variational;

    // For each invader ∫ ∂fᵢ/∂xᵢ dt, the logarithm of its multiplier. Its variation is that to far fewer digits.
    private readonly double[] invasion;

    // The reciprocal of the error allowed in each state and each variation.
    private readonly double[] perTolerance;

    private readonly Lock sampling = new();
    private RungeKutta? plain;
    private double[] velocities = [];

    public ShootingPropagator(Coordinates coordinates)
        : this(coordinates, coordinates.Field.Rates, coordinates.Field.Variables[coordinates.Size..])
    {
    }

    /// <summary>For other rates than the coordinates' own, with parameters among which are the active ones.</summary>
    public ShootingPropagator(Coordinates coordinates, Expression[] rates, Expression[] parameters)
        : base(coordinates, [])
    {
        n = coordinates.Size;
        width = coordinates.Field.Width;
        perTolerance = new double[n + n * width];
        invasion = new double[coordinates.Invaders.Length];
        variational = new(VariationalSystem(coordinates, rates, parameters), Tableau.DormandPrince8, Lanes);
    }

    /// <summary>Each segment's own values of the parameters, if they differ.</summary>
    public double[][]? Modes { get; set; }

    public override double[] Sample(Orbit orbit, double[] places)
    {
        var field = Coordinates.Field;
        var states = new double[places.Length * n];
        lock (sampling)
        {
            plain ??= new(new LaneSystem(field.Variables[..n], field.Rates, field.Variables[n..]), variational.Tableau, Lanes);
            plain.SetParameters(orbit.Parameters);
            for (int first = 0; first < places.Length; first += Lanes)
            {
                int count = Math.Min(Lanes, places.Length - first);
                for (int lane = 0; lane < count; lane++)
                {
                    int k = (int)places[first + lane];
                    plain.SetState(lane, orbit.Node(k));
                    plain.StepSize[lane] = (places[first + lane] - k) * orbit.Duration(k);
                }

                plain.Begin();
                plain.Step();
                for (int lane = 0; lane < count; lane++)
                {
                    for (int i = 0; i < n; i++)
                        states[(first + lane) * n + i] = plain.Rows[plain.SolutionRow + i, lane];
                }
            }
        }

        return states;
    }

    public override double[] Velocities(Orbit orbit) => velocities[..(orbit.Segments * n)];

    protected override double[] InvasionExponents(Orbit orbit) => [.. invasion];

    protected override bool Propagate(Orbit orbit, OrbitScale scale)
    {
        if (velocities.Length < orbit.Segments * n)
            velocities = new double[2 * orbit.Segments * n];
        if (Modes is null)
            variational.SetParameters(Parameters);
        for (int i = 0; i < n; i++)
        {
            // The variations start as [I 0].
            variational.Rows[VariationRow(i, i)].Fill(1);
            perTolerance[i] = 1 / (Tolerance * scale.ErrorUnit[i]);
            for (int j = 0; j < n; j++)
                perTolerance[VariationRow(i, j)] = scale.Unit[j] * scale.PerUnit[i] / VariationTolerance;
        }

        Divergence = 0;
        Array.Clear(invasion);
        for (int first = 0; first < orbit.Segments; first += Lanes)
        {
            int count = Math.Min(Lanes, orbit.Segments - first);
            Shoot(orbit, first, count);
            EstimateErrors(first, count);
            Collect(orbit, first, count);
        }

        return true;
    }

    /// <summary>
    /// The states, then the n × (n + k) matrix V with V′ = f_x V + [0 f_p], then the integrals of the invaders' growth rates and
    /// of the trace.
    /// </summary>
    private static LaneSystem VariationalSystem(Coordinates coordinates, Expression[] rates, Expression[] parameters)
    {
        var field = coordinates.Field;
        int n = field.Size, width = field.Width;
        Expression[] jacobian = rates == field.Rates ? field.Jacobian : Derivatives.Jacobian(rates, field.Variables);
        Expression[] v = Expression.Symbols("v", n * width);
        Expression Sum(Func<int, Expression> term, Expression start) =>
            Enumerable.Range(0, n).Aggregate(start, (sum, k) => sum + term(k));
        var variations = Vectors.Of(v.Length, at =>
        {
            var (i, j) = Math.DivRem(at, width);
            return Sum(k => jacobian[i * width + k] * v[k * width + j], j >= n ? jacobian[at] : 0);
        });
        Expression Diagonal(int k) => jacobian[k * width + k];
        Expression[] integrands = [.. coordinates.Invaders.Select(Diagonal), Sum(Diagonal, 0)];
        return new(
            [.. field.Variables[..n], .. v, .. Expression.Symbols("integral", integrands.Length)],
            [.. rates, .. variations, .. integrands],
            parameters);
    }

    private int VariationRow(int i, int j) => n + i * width + j;

    /// <summary>Takes the step of so many segments, one in each lane.</summary>
    private void Shoot(Orbit orbit, int first, int count)
    {
        for (int lane = 0; lane < count; lane++)
        {
            variational.SetState(lane, orbit.Node(first + lane));
            variational.StepSize[lane] = Durations[first + lane];
            if (Modes is not null)
                variational.SetParameters(lane, Modes[first + lane]);
        }

        variational.Rows.Needed = count;
        variational.Begin();
        variational.Step();
        variational.Finish();
    }

    /// <summary>Fills in the maps and velocities of those segments from their lanes.</summary>
    private void Collect(Orbit orbit, int first, int count)
    {
        var rows = variational.Rows;
        var layout = Layout;
        int divergenceRow = variational.System.Size - 1;
        ReadOnlySpan<double> solution = rows.Range(variational.SolutionRow, variational.System.Size);
        ReadOnlySpan<double> rates = rows.Range(variational.StageRow(0), n);
        ReadOnlySpan<double> endRates = rows.Range(variational.StageRow(variational.Tableau.Stages), n);
        for (int lane = 0; lane < count; lane++)
        {
            int k = first + lane;
            var map = Map(k);
            var next = orbit.End(k);
            for (int i = 0; i < n; i++)
            {
                int row = layout.At(i, 0), state = i * Lanes + lane, variation = VariationRow(i, 0) * Lanes + lane;
                for (int j = 0; j < n; j++, variation += Lanes)
                    map[row + j] = solution[variation];
                for (int j = layout.FirstParameter; j < layout.Residual; j++, variation += Lanes)
                    map[row + j] = solution[variation];
                map[row + layout.Duration] = Durations[k] * endRates[state];
                map[row + layout.Residual] = solution[state] - next[i];
                velocities[k * n + i] = rates[state];
            }

            Divergence += solution[divergenceRow * Lanes + lane];
            for (int j = 0; j < invasion.Length; j++)
                invasion[j] += solution[(divergenceRow - invasion.Length + j) * Lanes + lane];
        }
    }

    private void EstimateErrors(int first, int count)
    {
        variational.Estimate();
        ReadOnlySpan<double> fine = variational.Rows.Range(variational.ErrorRow(0), perTolerance.Length);
        ReadOnlySpan<double> crude = variational.Rows.Range(variational.ErrorRow(1), perTolerance.Length);
        for (int lane = 0; lane < count; lane += Vector256<double>.Count)
        {
            Vector256<double> fineSquare = default, crudeSquare = default;
            for (int row = 0; row < perTolerance.Length; row++)
            {
                var fineError = Vector256.Create(fine[(row * Lanes + lane)..]) * perTolerance[row];
                var crudeError = Vector256.Create(crude[(row * Lanes + lane)..]) * perTolerance[row];
                fineSquare += fineError * fineError;
                crudeSquare += crudeError * crudeError;
            }

            // The cruder estimate says how much too large the finer one is. The error falls with the eighth power of the step.
            var error = fineSquare / Vector256.Sqrt(fineSquare + crudeSquare * CrudeWeight + Vector256.Create(Vectors.Underflow));
            var eighthRoot = Vector256.Sqrt(Vector256.Sqrt(Vector256.Sqrt(error)));
            for (int k = 0; k < Math.Min(Vector256<double>.Count, count - lane); k++)
                Refinement(first + lane + k) = eighthRoot[k];
        }
    }
}
