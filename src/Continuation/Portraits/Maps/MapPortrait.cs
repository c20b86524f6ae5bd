using Continuation.Cycles;
using Continuation.Cycles.Orbits;
using Continuation.Diagrams.Building;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Survey;

namespace Continuation.Portraits.Maps;

/// <summary>The portrait of a map: its fixed points, the cycles that attract, and orbits as dots.</summary>
internal sealed class MapPortrait
{
    // The steps of an orbit unless a time is given, and the most that may be.
    private const int UsualSteps = 2000, MostSteps = 1_000_000;

    // So many starts are spread over the window. An orbit is drawn if its end is further than this share from all that is.
    private const int Starts = 24;
    private const double Apart = 0.02;

    private readonly Model model;
    private readonly PortraitOptions options;
    private readonly RunMonitor monitor;
    private readonly Problem problem;
    private readonly PhaseSpace space;
    private readonly MapOrbits orbits;

    public MapPortrait(Model model, PortraitOptions options, RunMonitor monitor)
    {
        if (options.Time is { } time && !(double.IsInteger(time) && time <= MostSteps))
            throw new ModelException($"A map takes whole steps, so --time must be a whole number, up to {MostSteps}.");

        (this.model, this.monitor, problem) = (model, monitor, new(model, options));
        (space, this.options) = (new(problem), Portrait.WithAxes(model, options, problem.Reduction.Kept));
        orbits = new(space);
    }

    private long Steps => (long)(options.Time ?? (problem.FullField.Size == 1 ? Cobweb.UsualSteps : UsualSteps));

    public Portrait Compute()
    {
        var found = Portrait.EquilibriaOf(model, options, monitor.Cancellation);
        List<double[]> starts = [.. options.Starts.Select(space.Start).DefaultIfEmpty(problem.Start)];
        var drawn = starts.ConvertAll(start => orbits.From(start, Steps));
        List<string> warnings = [.. found.Warnings, .. drawn.Where(orbit => orbit.Count <= Steps).Select(Stops)];

        var spread = Spread(Window(found.Equilibria, [], drawn));
        var cycles = Cycles([.. starts, .. spread]);
        var window = Window(found.Equilibria, cycles, drawn);
        if (options.Starts.Count == 0 && problem.Size > 1)
            spread.ForEach(start => AddIfNew(drawn, orbits.From(start, Steps), window));
        if (monitor.IsCancelled)
            warnings.Add("The computation was interrupted, so cycles and orbits may be missing.");

        PortraitPanel panel = new()
        {
            Window = [.. model.States.Keys.Select((name, i) => new Bounds(name, window.Low[i], window.High[i]))],
            Orbits = drawn.ConvertAll(points => space.AsGiven([.. points.Select((z, k) => ((double)k, z))])),
        };
        Portrait portrait = new(model, options)
        {
            Equilibria = found.Equilibria,
            Cycles = cycles,
            Separatrices = orbits.UnstableManifolds(found.Equilibria, window),
            Panels = [panel],
            Warnings = warnings,
        };
        return portrait.IsCobweb ? new Cobweb(portrait, problem).Lift() : portrait;
    }

    private string Stops(List<double[]> orbit) =>
        $"The orbit from {problem.Readout.Describe(orbit[0])} stops at t = {orbit.Count - 1}: it leaves the domain or escapes.";

    private StateBox Window(IReadOnlyList<Equilibrium> fixedPoints, List<Solution> cycles, List<List<double[]>> drawn)
    {
        var shown = drawn.ConvertAll(orbit => orbit.Take(orbit.Count > Steps ? orbit.Count : 1).Select(space.State).ToList());
        return new Framing(problem, fixedPoints, cycles, options.Window).Whole(shown, shown[0]);
    }

    private List<double[]> Spread(StateBox window)
    {
        var random = new Random(1);
        double[] Draw() => Vectors.Of(window.Low.Length, i => double.Lerp(window.Low[i], window.High[i], random.NextDouble()));
        return [.. Vectors.Of(Starts, _ => problem.Reduction.Keep<double>([.. Draw(), 0])).Where(z => problem.Contains(z))];
    }

    /// <summary>Those of two points or more that some starts settle on.</summary>
    private List<Solution> Cycles(List<double[]> starts)
    {
        var suspended = Problem.Suspended(model, options);
        var settled = new Settling(suspended, monitor).From(starts.Select(z => (double[])[.. z, 0]));
        List<CyclePoint> found = [];
        foreach (var cycle in settled.Select(seen => seen.Cycle).OfType<CyclePoint>().OrderBy(cycle => cycle.Period))
        {
            if (cycle is { Period: > 1, Stability.IsStable: true } && !found.Exists(other => OrbitGeometry.Same(other, cycle)))
                found.Add(cycle);
        }

        return found.ConvertAll(cycle => new Solutions(suspended).Cycle(cycle).On("", null, NamedValues.Empty, stable: true));
    }

    private void AddIfNew(List<List<double[]>> drawn, List<double[]> orbit, StateBox window)
    {
        double[] end = space.State(orbit[^1]);
        if (orbit.Count > Steps && !drawn.SelectMany(points => points).Any(z => window.Distance(space.State(z), end) < Apart))
            drawn.Add(orbit);
    }
}
