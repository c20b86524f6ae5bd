namespace Continuation;

/// <summary>Multiple shooting: each segment is one explicit step of the state and its variational equations, in one lane.</summary>
internal sealed class ShootingPropagator : Propagator
{
    // The local errors allowed: of a state, against its amplitude, and of the derivatives, on which the multipliers rest.
    private const double Tolerance = 1e-9, VariationTolerance = 1e-7;

    private const int Lanes = Rows.LaneMultiple;

    private readonly int n;
    private readonly RungeKutta variational;
    private readonly double[] sizes = new double[4 * Lanes];
    private RungeKutta? plain;
    private double[] velocities = [];

    // At these tolerances the eighth-order pair needs a fifth of the segments, each at twice the cost, of the fifth-order one.
    public ShootingPropagator(Chart chart, Tableau? tableau = null)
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
        variational = new(system, tableau ?? Tableau.DormandPrince8, Lanes);
    }

    public override double[] Nodes { get; } = [];

    public override double[] Sample(Orbit orbit, double[] places)
    {
        plain ??= new(new LaneSystem(Chart.Field), variational.Tableau, Lanes);
        plain.SetParameters([orbit.Parameter]);
        var states = new double[places.Length * n];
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
                variational.StepSize[lane] = orbit.Duration(first + lane);
            }

            variational.Begin();
            variational.Step();
            variational.Finish();
            EstimateErrors(scale, first, count);
            for (int lane = 0; lane < count; lane++)
            {
                int k = first + lane;
                Span<double> map = Map(k), next = orbit.Node(k + 1);
                for (int i = 0; i < n; i++)
                {
                    var row = map.Slice(i * (n + 3), n + 3);
                    for (int j = 0; j < n; j++)
                        row[j] = rows[end + n + i * (n + 1) + j, lane];
                    row[n] = variational.StepSize[lane] * rows[variational.StageRow(variational.Tableau.Stages) + i, lane];
                    row[n + 1] = rows[end + n + i * (n + 1) + n, lane];
                    row[n + 2] = rows[end + i, lane] - next[i];
                    velocities[k * n + i] = rows[variational.StageRow(0) + i, lane];
                }

                Divergence += rows[end + n * (n + 2), lane];
            }
        }

        return true;
    }

    private void EstimateErrors(OrbitScale scale, int first, int count)
    {
        variational.Estimate();
        Array.Clear(sizes);
        int estimates = variational.Tableau.Errors.Length;
        for (int e = 0; e < estimates; e++)
        {
            for (int i = 0; i < n; i++)
            {
                Accumulate(variational.ErrorRow(e) + i, 1 / (Tolerance * scale.ErrorUnit[i]), 2 * e);
                for (int j = 0; j < n; j++)
                    Accumulate(variational.ErrorRow(e) + n + i * (n + 1) + j, scale.Unit[j] / (VariationTolerance * scale.Unit[i]), 2 * e + 1);
            }
        }

        for (int lane = 0; lane < count; lane++)
        {
            double state = Tableau.Error(Math.Sqrt(sizes[lane]), Math.Sqrt(sizes[2 * Lanes + lane]));
            double variation = Tableau.Error(Math.Sqrt(sizes[Lanes + lane]), Math.Sqrt(sizes[3 * Lanes + lane]));
            Demand(first + lane) = Math.Pow(Math.Max(state, variation), 1.0 / variational.Tableau.Order);
        }
    }

    private void Accumulate(int row, double factor, int sum)
    {
        Span<double> errors = variational.Rows[row], squares = sizes.AsSpan(sum * Lanes, Lanes);
        for (int lane = 0; lane < Lanes; lane++)
            squares[lane] += errors[lane] * factor * (errors[lane] * factor);
    }
}
