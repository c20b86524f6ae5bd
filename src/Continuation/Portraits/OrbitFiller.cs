using Continuation.Equilibria;
using Continuation.LinearAlgebra;

namespace Continuation.Portraits;

/// <summary>
/// Fills one window of a plane with orbits, each through the point of a grid that is farthest from all that is drawn.
/// </summary>
internal sealed class OrbitFiller
{
    // More orbits would crowd the picture.
    private const int MostOrbits = 12;

    // As shares of the window: the widest gap that is left, and how near to each equilibrium some orbit should come.
    private const double WidestGap = 0.09, NearEquilibrium = WidestGap / 3;

    // In windows: how long each half of an orbit may be, and how far outside the forward half may go.
    private const double HalfLength = 4, Outside = 0.5;

    private readonly OrbitTracer tracer;
    private readonly StateBox window;
    private readonly double? time;
    private readonly List<Trajectory> orbits = [];

    // The grid as points of the problem and as the user's states, and the distance from each to the nearest curve.
    private readonly List<double[]> seeds, seedStates;
    private readonly double[] gaps;

    public OrbitFiller(OrbitTracer tracer, PhasePlane plane, StateBox window, double? time)
    {
        this.tracer = tracer;
        this.window = window;
        this.time = time;
        seeds = [.. plane.Grid(window)];
        seedStates = seeds.ConvertAll(tracer.Space.State);
        gaps = Vectors.Of(seeds.Count, _ => double.PositiveInfinity);
    }

    public List<Trajectory> Fill(List<Separatrix> separatrices)
    {
        if (seeds.Count == 0)
            return orbits;
        foreach (var separatrix in separatrices)
            NarrowGaps(separatrix.Course);
        foreach (var cycle in tracer.Cycles)
            NarrowGaps(cycle.Course!);
        while (orbits.Count < MostOrbits && gaps.Max() > WidestGap)
            AddOrbit(seeds[Array.IndexOf(gaps, gaps.Max())]);

        // The basin of an equilibrium within a small cycle can be narrower than any gap.
        foreach (var equilibrium in tracer.Equilibria)
        {
            if (equilibrium.Classification != EquilibriumType.Saddle && window.Excess(equilibrium.State.Values) == 0)
                EnsureOrbitNear(equilibrium);
        }

        return orbits;
    }

    private void EnsureOrbitNear(Equilibrium equilibrium)
    {
        double Distance(IReadOnlyList<double> state) => window.Distance(state, equilibrium.State.Values);
        if (!orbits.Exists(orbit => orbit.States.Any(state => Distance(state.Values) < NearEquilibrium)))
            AddOrbit(seeds.MinBy(seed => Math.Abs(Distance(tracer.Space.State(seed)) - NearEquilibrium))!);
    }

    /// <summary>The orbit through a seed, or from it if a time is given.</summary>
    private void AddOrbit(double[] seed)
    {
        var past = time is null ? tracer.Trace(seed, backwards: true, [window], new(HalfLength, Outside: 0)).Samples[..^1] : [];
        var future = tracer.Trace(seed, backwards: false, [window], new(HalfLength, time, Outside)).Samples;
        var orbit = tracer.Space.Describe([.. past, .. future]);
        orbits.Add(orbit);
        NarrowGaps(orbit);
    }

    private void NarrowGaps(Trajectory curve)
    {
        IReadOnlyList<double>? last = null;
        foreach (var state in curve.States.Select(state => state.Values).Where(state => !double.IsNaN(state[0])))
        {
            if (last is not null && window.Distance(last, state) < OrbitTracer.LongestStep)
                continue;
            last = state;
            for (int k = 0; k < gaps.Length; k++)
                gaps[k] = Math.Min(gaps[k], window.Distance(seedStates[k], state));
        }
    }
}
