using System.Numerics;
using Continuation.Equilibria;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using static System.FormattableString;

namespace Continuation.Portraits;

/// <summary>The orbits and separatrices of a portrait: where they start, and how far they are worth following.</summary>
/// <param name="tracer">Follows them.</param>
/// <param name="time">For how long each orbit is followed, if the user has said.</param>
/// <param name="warnings">Gets one for each orbit that stops before that.</param>
internal sealed class PortraitOrbits(OrbitTracer tracer, double? time, List<string> warnings)
{
    // In windows: how long an orbit from a start, the trial of a start and a separatrix may be.
    private const double StartLength = 80, TrialLength = 6, SeparatrixLength = 12;

    // In windows: how far from its saddle a separatrix starts, and how far outside it may go.
    private const double SeparatrixOffset = 1e-5, SeparatrixOutside = 3;

    // An automatic start lies this share of the window beside the initial state.
    private const double BesideInitial = 0.25;

    // An orbit that ends this many times larger than it began says nothing about the window.
    private const double Escape = 1e3;

    // A smaller entry of an eigenvector is rounding, which must not tilt a separatrix out of an invariant axis.
    private const double Rounding = 1e-12;

    private readonly PhaseSpace space = tracer.Space;
    private readonly Problem problem = tracer.Space.Problem;

    /// <summary>The orbit from a start, fine enough for each window. The first is the widest.</summary>
    public Trajectory From(double[] start, List<StateBox> windows)
    {
        var samples = tracer.Trace(start, backwards: false, windows, new(StartLength, time)).Samples;
        if (samples[^1].Time < time)
        {
            warnings.Add(Invariant($"The orbit from {problem.Readout.Describe(start)} stops at t = {samples[^1].Time:G6}: ")
                + "it leaves the domain, blows up, or needs too many steps.");
        }

        return space.Describe(samples);
    }

    /// <summary>The whole window: it holds the orbits from the starts, besides the equilibria and cycles.</summary>
    public StateBox Window(Framing framing, List<double[]> starts)
    {
        var initial = StatesToShow(problem.Start, framing);
        List<List<double[]>> shown = starts.ConvertAll(start => StatesToShow(start, framing));
        shown.AddRange(Excursions(framing.Around(space.State(problem.Start))));

        // Where nothing attracts, as round a centre, the initial state tells how large the orbits of interest are.
        if (starts.Count == 0 && tracer.Cycles.Count == 0 && !tracer.Equilibria.Any(equilibrium => equilibrium.Stable))
            shown.Add(initial);
        return framing.Whole(shown, fallback: initial);
    }

    /// <summary>
    /// Tries the initial state, and one beside it along each axis. Of those that move, the first is chosen, and any other that
    /// soon settles.
    /// </summary>
    public List<double[]> ChooseStarts(StateBox window, int[] axes)
    {
        int[] kept = problem.Reduction.Kept;
        double[] Beside(int axis) =>
            Vectors.Sum(problem.Start, BesideInitial * window.Width(axis), Vectors.Unit(problem.Size + 1, kept.IndexOf(axis)));
        var candidates = axes.Where(kept.Contains).Select(Beside).Where(z => problem.Contains(z)).Prepend(problem.Start);

        List<double[]> chosen = [];
        foreach (double[] start in candidates)
        {
            var trial = tracer.Trace(start, backwards: false, [window], new(TrialLength));
            double[] first = space.State(start);
            bool moves = trial.Samples.Exists(each => window.Distance(space.State(each.Point), first) > OrbitTracer.LongestStep);
            if (moves && (chosen.Count == 0 || trial.Arrived))
                chosen.Add(start);
        }

        return chosen;
    }

    /// <summary>None unless the flow is planar.</summary>
    public List<Separatrix> Separatrices(List<StateBox> windows)
    {
        List<Separatrix> all = [];
        if (problem.Size != 2)
            return all;
        OrbitLimits limits = new(SeparatrixLength, Outside: SeparatrixOutside, EndsAtSaddles: true);
        foreach (var (index, equilibrium) in tracer.Equilibria.Index())
        {
            if (equilibrium.Classification != EquilibriumType.Saddle)
                continue;
            foreach (var eigenvalue in equilibrium.Eigenvalues)
            {
                bool stable = eigenvalue.Real < 0;
                foreach (double[] start in SeparatrixStarts(space, space.Point(equilibrium.State), eigenvalue, windows))
                    all.Add(new(index, stable, space.Describe(tracer.Trace(start, backwards: stable, windows, limits).Samples)));
            }
        }

        return all;
    }

    /// <summary>
    /// A point on each side of a saddle along an eigenvector of the problem's field, as far as they are in the domain.
    /// </summary>
    public static double[][] SeparatrixStarts(PhaseSpace space, double[] saddle, Complex eigenvalue, List<StateBox> windows)
    {
        var problem = space.Problem;
        double[] scale = problem.Scaling.At(saddle), state = space.State(saddle);
        var mode = Resolvent.Eigenvector(problem.ScaledJacobian(saddle), problem.Size, eigenvalue);
        double[] direction = [.. mode.Select((entry, i) => Math.Abs(entry.Real) < Rounding ? 0 : entry.Real * scale[i]), 0];
        double length =
            OrbitTracer.Finest(windows, state).Distance(new double[state.Length], problem.Reduction.Direction(direction));
        double step = SeparatrixOffset / length;
        double[][] starts = [Vectors.Sum(saddle, step, direction), Vectors.Sum(saddle, -step, direction)];
        return Array.FindAll(starts, start => problem.Contains(start));
    }

    /// <summary>The states that a window must hold to show the orbit from a start.</summary>
    private List<double[]> StatesToShow(double[] start, Framing framing)
    {
        var window = framing.Around(space.State(start));
        var samples = tracer.Trace(start, backwards: false, [window], new(StartLength, time)).Samples;
        return StreamlineTracer.HasEscaped(problem, start, samples[^1].Point, Escape)
            ? [space.State(start)]
            : samples.ConvertAll(sample => space.State(sample.Point));
    }

    /// <summary>
    /// The states on each separatrix that leaves its saddle and ends within a window, such as an epidemic's course.
    /// </summary>
    private IEnumerable<List<double[]>> Excursions(StateBox window) => Separatrices([window])
        .Where(separatrix => !separatrix.Stable && window.Excess(separatrix.Course.Final!.Values) == 0)
        .Select(separatrix => separatrix.Course.States.Select(state => state.Values.ToArray()).ToList());
}
