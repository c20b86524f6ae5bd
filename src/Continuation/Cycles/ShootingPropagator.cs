using System.Runtime.Intrinsics;

namespace Continuation;

/// <summary>Multiple shooting: each segment is one explicit step of the state and its variational equations, in one lane.</summary>
internal sealed class ShootingPropagator : Propagator
{
    // The local errors allowed: of a state, against its amplitude, and of the derivatives. The second binds only the
    // fastest modes, whose multipliers are far from the unit circle, and the least of which Liouville's formula corrects.
    private const double Tolerance = 1e-9, VariationTolerance = 1e-5;

    private const int Lanes = Rows.LaneMultiple;

    private readonly int n;
    private readonly RungeKutta variational;
    private readonly double[] sizes = new double[4 * Lanes];
    private readonly Lock sampling = new();
    private RungeKutta? plain;
    private double[] velocities = [];

    public ShootingPropagator(Chart chart)
        : base(chart)
    {
        // The states, then the n × (n + 1) matrix V with V′ = f_x V + [0 f_p], then the integral of the trace.
        n = chart.Size;
        Expression[] jacobian = chart.Field.Jacobian, v = Expression.Symbols("v", n * (n + 1));
        Expression Sum(Func<int, Expression> term, Expression start) => Enumerable.Range(0, n).Aggregate(start, (sum, k) => sum + term(k));
        var rates = Vectors.Of(v.Length, at =>
        {
            var (i, j) = Math.DivRem(at, n + 1);
            return Sum(k => jacobian[i * (n + 1) + k] * v[k * (n + 1) + j], j == n ? jacobian[at] : 0);
        });
        var system = new LaneSystem(
            [.. chart.Field.Variables[..n], .. v, Expression.Symbol("divergence")],
            [.. chart.Field.Rates, .. rates, Sum(k => jacobian[k * (n + 2)], 0)],
            chart.Field.Variables[n..]);
        variational = new(system, Tableau.DormandPrince8, Lanes);
    }

    public override double[] Nodes { get; } = [];

    public override double[] Sample(Orbit orbit, double[] places)
    {
        var states = new double[places.Length * n];
        lock (sampling)
        {
            plain ??= new(new LaneSystem(Chart.Field), variational.Tableau, Lanes);
            plain.SetParameters([orbit.Parameter]);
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
                for (int at = 0; at < count * n; at++)
                    states[first * n + at] = plain.Rows[plain.SolutionRow + at % n, at / n];
            }
        }

        return states;
    }

    public override double[] Velocities(Orbit orbit) => velocities[..(orbit.Segments * n)];

    public override void Transport(Orbit orbit, OrbitScale scale, Floquet floquet)
    {
        floquet.Begin(velocities.AsSpan(0, n), scale.Unit);
        for (int k = 0; k < orbit.Segments; k++)
            floquet.Add(Map(k), n + 3, velocities.AsSpan((k + 1) % orbit.Segments * n, n));
    }

    protected override bool Propagate(Orbit orbit, OrbitScale scale)
    {
        var (rows, segments) = (variational.Rows, orbit.Segments);
        if (velocities.Length < segments * n)
            velocities = new double[2 * segments * n];
        variational.SetParameters([orbit.Parameter]);
        for (int i = 0; i < n; i++)
            rows[n + i * (n + 2)].Fill(1);

        Divergence = 0;
        for (int first = 0; first < segments; first += Lanes)
        {
            int count = Math.Min(Lanes, segments - first), end = variational.SolutionRow;
            for (int lane = 0; lane < count; lane++)
            {
                variational.SetState(lane, orbit.Node(first + lane));
                variational.StepSize[lane] = Durations[first + lane];
            }

            variational.Begin();
            variational.Step();
            variational.Finish();
            EstimateErrors(scale, first, count);
            ReadOnlySpan<double> solution = rows.Range(end, variational.System.Size), rates = rows.Range(variational.StageRow(0), n);
            ReadOnlySpan<double> endRates = rows.Range(variational.StageRow(variational.Tableau.Stages), n);
            for (int lane = 0; lane < count; lane++)
            {
                int k = first + lane;
                Span<double> map = Map(k), next = orbit.Node(k + 1);
                for (int i = 0, to = 0, from = n * Lanes + lane; i < n; i++, from += Lanes)
                {
                    for (int j = 0; j < n; j++, from += Lanes)
                        map[to++] = solution[from];
                    (map[to++], map[to++], map[to++]) = (Durations[k] * endRates[i * Lanes + lane], solution[from], solution[i * Lanes + lane] - next[i]);
                    velocities[k * n + i] = rates[i * Lanes + lane];
                }

                Divergence += solution[^(Lanes - lane)];
            }
        }

        return true;
    }

    private void EstimateErrors(OrbitScale scale, int first, int count)
    {
        variational.Estimate();
        Array.Clear(sizes);
        for (int e = 0; e < variational.Tableau.Errors.Length; e++)
        {
            for (int i = 0; i < n; i++)
            {
                Accumulate(variational.ErrorRow(e) + i, 1 / (Tolerance * scale.ErrorUnit[i]), 2 * e);
                for (int j = 0; j < n; j++)
                    Accumulate(variational.ErrorRow(e) + n + i * (n + 1) + j, scale.Unit[j] * scale.PerUnit[i] * (1 / VariationTolerance), 2 * e + 1);
            }
        }

        for (int lane = 0; lane < count; lane++)
        {
            double state = Tableau.Error(Math.Sqrt(sizes[lane]), Math.Sqrt(sizes[2 * Lanes + lane]));
            double variation = Tableau.Error(Math.Sqrt(sizes[Lanes + lane]), Math.Sqrt(sizes[3 * Lanes + lane]));
            Demand(first + lane) = Math.Sqrt(Math.Sqrt(Math.Sqrt(Math.Max(state, variation))));
        }
    }

    private void Accumulate(int row, double factor, int sum)
    {
        Span<double> errors = variational.Rows[row], squares = sizes.AsSpan(sum * Lanes, Lanes);
        for (int lane = 0; lane < Lanes; lane += 4)
        {
            var error = Vector256.Create<double>(errors[lane..]) * factor;
            (Vector256.Create<double>(squares[lane..]) + error * error).CopyTo(squares[lane..]);
        }
    }
}
