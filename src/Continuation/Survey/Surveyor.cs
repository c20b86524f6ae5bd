namespace Continuation;

/// <summary>
/// Simulates from many starts at once, one in each lane, until each has settled. No lane affects another, so a result does not
/// depend on which starts ran together.
/// </summary>
internal sealed class Surveyor(Problem problem, Settling settling, CancellationToken cancellation)
{
    /// <summary>The steps between two chances to look at a lane, or to give it to another start.</summary>
    public const int Burst = 64;

    // Returns must repeat to four digits, and a burst magnifies the error of its steps.
    private const double Tolerance = 1e-6;

    private const int Lanes = Rows.LaneMultiple;

    // A trajectory at rest takes ever longer steps, and stops here.
    private const double Eternity = 1e100;

    private readonly int n = problem.Size;
    private readonly Chart chart = settling.Chart;
    private readonly Dictionary<(bool Stiff, bool Tangent), AdaptiveLanes> methods = [];

    /// <summary>In the units of <see cref="Continuation.Work"/>.</summary>
    public double Work { get; private set; }

    /// <param name="starts">Where to start.</param>
    /// <param name="patience">The work after which one is called unsettled.</param>
    /// <param name="longest">The same for one that has not yet run for the model's slowest time scale.</param>
    public List<Sighting> Run(IEnumerable<Start> starts, double patience, double longest)
    {
        List<Probe> probes = [.. starts.Select(start => new Probe(start, chart) { NextLook = 2 * Burst, Patience = start.Natural ? patience : patience / 2 })];
        while (probes.Find(probe => probe.Result is null) is { } first && !cancellation.IsCancellationRequested)
        {
            var method = (first.Stiff, Tangent: first.Growth is not null);
            Run(method, new(probes.Where(probe => probe.Result is null && (probe.Stiff, probe.Growth is not null) == method)),
                longest);
        }

        var passed = probes.Where(probe => probe.Passed is not null)
            .Select(probe => Sighting.Of(probe.Start with { Natural = false }, probe.Passed!));
        return [.. probes.Select(probe => probe.Result).OfType<Sighting>(), .. passed];
    }

    private void Run((bool Stiff, bool Tangent) method, Queue<Probe> waiting, double longest)
    {
        var lanes = methods.TryGetValue(method, out var known) ? known : methods[method] = Build(method.Stiff, method.Tangent);
        double cost = Burst * Continuation.Work.Step(n, lanes.Method.Operations);
        var probes = new Probe?[Lanes];
        while ((waiting.Count > 0 || Array.Exists(probes, probe => probe is not null)) && !cancellation.IsCancellationRequested)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                if (probes[lane] is null && waiting.TryDequeue(out probes[lane]))
                    Begin(lanes, lane, probes[lane]!);
            }

            Advance(lanes, probes);
            Work += cost;
            for (int lane = 0; lane < Lanes; lane++)
            {
                if (probes[lane] is not { } probe)
                    continue;
                (probe.Steps, probe.Cost) = (probe.Steps + Burst, probe.Cost + cost);
                probe.Growth?.Add((lanes.Time[lane], lanes.Method.Rows[2 * n, lane]));
                if (probe.Cost >= probe.Patience && probe.Patience < longest && Settling.IsEarly(probe))
                    probe.Patience = longest;
                if (probe.Steps >= probe.NextLook || probe.Cost >= probe.Patience)
                    settling.Look(probe, last: probe.Cost >= probe.Patience);
                probes[lane] = probe.Result is null && !probe.Moved ? probe : null;
            }
        }
    }

    private void Begin(AdaptiveLanes lanes, int lane, Probe probe)
    {
        double[] state = probe.Growth is null ? probe.Resume : [.. probe.Resume, .. Lyapunov.Start(n)];
        lanes.Start(lane, state, [probe.Track.Parameter], Eternity);
        probe.Track.Add(0, probe.Resume);
        probe.Moved = false;
    }

    private void Advance(AdaptiveLanes lanes, Probe?[] probes)
    {
        for (int step = 0; step < Burst; step++)
        {
            lanes.Attempt();
            lanes.Commit();
            ReadOnlySpan<double> states = lanes.Method.Rows.Range(0, n), times = lanes.Time;
            for (int lane = 0; lane < Lanes; lane++)
                probes[lane]?.Track.Add(times[lane], states[lane..], Lanes);
        }
    }

    private AdaptiveLanes Build(bool stiff, bool tangent)
    {
        // The tangent's error need only be small against its length, which is 1.
        const double TangentFloor = 100;
        var (states, rates) = (chart.Field.Variables[..n], chart.Field.Rates);
        double[] unit = Vectors.Of(n, i => chart.Logarithmic[i] ? 1 : problem.Scale[i]);
        double[] floor = Vectors.Of(n, i => chart.Logarithmic[i] ? 1 : StepControl.UsualFloor * unit[i]);
        if (tangent)
        {
            var more = Lyapunov.Equations(states, rates, unit);
            (states, rates) = ([.. states, .. more.States], [.. rates, .. more.Rates]);
            floor = [.. floor, .. Enumerable.Repeat(TangentFloor, n + 1)];
        }

        return new(
            new(states, rates, chart.Field.Variables[n..]), stiff ? Tableau.Rodas : Tableau.DormandPrince5,
            new(Tolerance, floor), Lanes);
    }
}
