namespace Continuation;

/// <summary>Decides whether a simulation has settled, and on what. It is looked at each time that its steps have doubled.</summary>
/// <param name="curve">Solves for cycles.</param>
/// <param name="search">Solves for equilibria.</param>
/// <param name="isKnown">Whether a family that has been followed has such a stable cycle.</param>
internal sealed class Settling(CycleCurve curve, EquilibriumSearch search, Func<Sighting, bool> isKnown)
{
    // In natural sizes: motion below the first is none, a state beyond the second is far out, and one beyond the third has gone.
    private const double Stillness = 1e-4, Far = 1e3, Gone = 1e7;

    // A trajectory that closes in on a stable equilibrium is held once it is this near, against its first motion.
    private const double Held = 0.02;

    // A trajectory that rests on an unstable equilibrium is pushed off by this share of the natural sizes, up to so many times.
    private const double Push = 1e-3;
    private const int MostPushes = 2;

    // The implicit method is not worth building for a trajectory that settles in fewer steps than this.
    private const int StiffAfter = 512;

    // A loop of more steps than this is not solved for here, since only some such will be followed.
    private const int LongLoop = 1000;

    // Solving for a loop costs about as much as so many steps in one lane.
    private const int SolveAfter = 4096;

    // Nothing is called irregular, or a cycle that the solver cannot find, before so many steps and slowest time scales.
    private const int FewestSteps = 8192;
    private const double Horizon = 10;

    // A track holds so many numbers, and then forgets its first half.
    private const int Memory = 1 << 19;

    private readonly Problem problem = curve.Problem;

    /// <summary>A state that is a factor of its own rate is simulated by its logarithm, so that it can come back from 1e-100.</summary>
    public Chart Chart { get; } = curve.Atlas.Of(
        Vectors.Of(curve.Problem.Size, i => curve.Problem.Start[i] >= 0 && curve.Problem.Domain.High[curve.Problem.Reduction.Kept[i]] > 0
            && Graph.Quotient(curve.Problem.Field.Rates[i], curve.Problem.Field.Variables[i]) is not null),
        new bool[curve.Problem.Size]);

    /// <summary>The most steps between two looks, and those that a track keeps after one.</summary>
    private int Stride => 1 << int.Log2(Math.Max(Memory / (problem.Size + 1) / 2, FewestSteps));

    /// <summary>Gives the probe its result, or says how it goes on.</summary>
    /// <param name="probe">A simulation.</param>
    /// <param name="last">Whether its budget is used up.</param>
    public void Look(Probe probe, bool last)
    {
        const int Fewest = 16;
        var track = probe.Track;
        probe.Result = track.Count < Fewest ? Sight(probe, HasGone(track.Point(^1)) ? ObservationKind.Unbounded : ObservationKind.Unsettled)
            : Judge(probe, new(track), last) ?? (last ? Sight(probe, ObservationKind.Unsettled) : null);

        probe.NextLook = probe.Steps + Math.Min(probe.Pushes > 0 && probe.Moved ? 2 * Surveyor.Burst : probe.Steps, Stride);
        if (Explorer.TR == "2" && probe.Result is { } r && probe.Cost > 0.04)
            Explorer.Diagnose($"  slow {r.Parameter:G7} nat={r.Start.Natural} {r.Kind} T={r.Period:G6} s={r.Spikes} ex={r.Exponent:G3} steps={probe.Steps} cost={probe.Cost:F2} stiff={probe.Stiff} tan={probe.Growth is not null} t={probe.Elapsed:G3} " + (track.Count > 16 && new Glance(track) is var g ? $"size={g.Size:G2} slow={g.SlowestTime:G3} steady={g.IsSteady(.25)} loop={(Recurrence.Find(track, g.Min, g.Max) is { } l ? $"{l.Period:G4} {l.Length} {l.Turns} {l.Gaps.Near:G2} {l.Gaps.Far:G2}" : "")}" : ""));
        if (probe.Result is null)
            probe.Track.KeepLast(Stride);
        else
            probe.Release();
    }

    private static Sighting Sight(Probe probe, ObservationKind kind) =>
        new(probe.Start, kind, probe.Track.Point(^1), probe.Track.FullExtent((probe.Track.Count / 2)..));

    private Sighting? Judge(Probe probe, Glance glance, bool last)
    {
        if (Escapes(probe, glance))
            return Sight(probe, ObservationKind.Unbounded);
        if (Rest(probe, glance) is { } rest)
            return rest;
        if (probe.Moved)
            return null;

        var loop = glance.Size > 10 * Stillness ? Recurrence.Find(probe.Track, glance.Min, glance.Max) : null;
        if (loop is not null && Cycle(probe, glance, loop) is { } cycle)
            return cycle;
        if (probe.Steps >= Stride && Seizure(probe) is { } burst)
            return burst;

        // No step has succeeded since the last look, or time has run out.
        if (probe.Elapsed == probe.AtLastLook.Elapsed)
            return Sight(probe, ObservationKind.Unsettled);
        if (!last && SwitchesMethod(probe, glance))
            return null;

        return probe.Growth is not null || IsMature(probe, glance) ? Irregular(probe, glance, loop, last) : null;
    }

    /// <summary>
    /// Tries the implicit method where the explicit one crawls, and goes back if it then covers less time for the same work.
    /// </summary>
    private bool SwitchesMethod(Probe probe, Glance glance)
    {
        // It is tried again once the steps have grown by this factor, since the trajectory may have come somewhere else.
        const int Retry = 16;
        var (elapsed, cost) = (probe.Elapsed - probe.AtLastLook.Elapsed, probe.Cost - probe.AtLastLook.Cost);
        double pace = elapsed / cost;
        probe.AtLastLook = (probe.Elapsed, probe.Cost);
        bool switches = probe.Stiff
            ? pace < probe.ExplicitPace
            : probe.Steps >= Math.Max(StiffAfter, probe.StiffAgain) && problem.Size <= Rosenbrock.LargestSize && glance.Crawls;
        if (!switches)
        {
            probe.ExplicitPace = 0;
            return false;
        }

        (probe.Stiff, probe.ExplicitPace, probe.StiffAgain) = (!probe.Stiff, pace, Retry * probe.Steps);
        probe.Restart();
        return true;
    }

    private bool HasGone(double[] z) => !Enumerable.Range(0, problem.Size).All(i => Math.Abs(z[i]) < Gone * problem.Scale[i]);

    /// <summary>One that oscillates ever faster on its way out never gets very far, so steady growth far out will do.</summary>
    private bool Escapes(Probe probe, Glance glance)
    {
        double Height((double[] Min, double[] Max) part) =>
            Enumerable.Range(0, problem.Size).Max(i => Math.Max(part.Max[i], -part.Min[i]) / problem.Scale[i]);
        double[] heights = Array.ConvertAll(glance.Parts, Height);
        return HasGone(glance.Last) || (probe.Steps >= FewestSteps && heights[0] > Far
            && heights.Zip(heights.Skip(1)).All(pair => pair.Second > 1.05 * pair.First));
    }

    private Sighting? Rest(Probe probe, Glance glance)
    {
        probe.FirstSize ??= glance.Reach([probe.Track.Extent(..)], glance.Last);
        double near = Math.Max(10 * Stillness, Held * Math.Min(1, probe.FirstSize.Value));
        if (glance.Size > 2 * near || search.From(glance.Last) is not { } rest)
            return null;
        double earlier = glance.Reach(glance.Parts[..2], rest), later = glance.Reach(glance.Parts[2..], rest);
        bool still = later < Stillness, closing = later < near && later < earlier;
        if (!still && !closing)
            return null;

        bool? stable = Test.IsStable(new LinearStability(problem, rest).Growth);
        double[] state = problem.Reduction.State(rest);
        if (stable == true || (still && stable is null))
            return new(probe.Start, null, rest, (state, state));
        if (still && later <= earlier && probe.Pushes++ < MostPushes)
            probe.Restart(Beside(rest, Push));
        return null;
    }

    /// <summary>A point near z that lies on no invariant face, and that no symmetry holds.</summary>
    public double[] Beside(double[] z, double share) =>
    [
        .. Vectors.Of(problem.Size, i =>
        {
            double from = Chart.Logarithmic[i] ? Math.Abs(z[i]) : z[i];
            return from + share * (0.5 + Vectors.Arbitrary(i)) * (from == 0 ? problem.Scale[i] : Math.Abs(from));
        }),
        z[^1],
    ];

    private Sighting? Cycle(Probe probe, Glance glance, Loop loop)
    {
        // A loop that repeats to the integrator's error is taken on trust, since waiting for that is cheaper than solving.
        const double Exact = 5e-5;
        var seen = Sighting.Of(probe.Start, loop);
        if (isKnown(seen))
            return seen;
        if (loop.IsClosed && (loop.Length > LongLoop || loop.Gaps.Far < Exact))
            return seen with { Loop = loop.Alone() };
        if (loop.Length > LongLoop || loop.Turns < Recurrence.ManyTurns || probe.Steps < SolveAfter)
            return null;

        // Where a slow state still drifts, this is the fixed point of the return map, for which waiting would take long.
        if (loop.Solve(curve) is not { } cycle)
            return loop.IsClosed && IsMature(probe, glance) && !glance.Drifts(Settled) ? seen : null;
        if (Test.IsStable(cycle.Growth) == false)
            return null;
        bool bound = !probe.Start.Natural || IsBoundFor(loop, cycle);
        probe.Passed = bound ? null : cycle;
        return bound ? Sighting.Of(probe.Start, cycle) : null;
    }

    /// <summary>A burst that is too long for its track. Its spikes cannot be counted, nor can it be solved for.</summary>
    private Sighting? Seizure(Probe probe)
    {
        probe.Outline ??= new(Chart, probe.Track.Parameter);
        probe.Outline.Extend(probe.Track, probe.Earlier);
        if (probe.Outline.Find(probe.Track) is not { } loop)
            return null;
        var seen = Sighting.Of(probe.Start, loop);
        return seen with { Spikes = null, Extent = Hull(probe.Track.FullExtent(..), seen.Extent) };
    }

    private static (double[] Min, double[] Max) Hull((double[] Min, double[] Max) one, (double[] Min, double[] Max)? other) =>
        other is var (min, max) ? ([.. one.Min.Zip(min, Math.Min)], [.. one.Max.Zip(max, Math.Max)]) : one;

    /// <summary>Whether a loop is near a cycle, or drifts towards it as fast as the slowest multiplier says.</summary>
    private bool IsBoundFor(Loop loop, CyclePoint cycle)
    {
        const double Near = 0.1, Agreement = 2;
        var (min, max) = loop.Extent;
        double[] unit = OrbitGeometry.Sizes(cycle);
        double[] least = problem.Reduction.Keep(cycle.Extent.Min), most = problem.Reduction.Keep(cycle.Extent.Max);
        double Offset(int i) => Math.Max(Math.Abs(least[i] - min[i]), Math.Abs(most[i] - max[i])) / unit[i];
        int slow = Enumerable.Range(0, problem.Size).MaxBy(Offset);
        double way = (least[slow] + most[slow] - min[slow] - max[slow]) / 2;
        double expected = (1 - cycle.Multipliers[0].Value.Real) * way * loop.Period / cycle.Period;
        return Offset(slow) < Near || loop.Drift[slow] / expected is > 1 / Agreement and < Agreement;
    }

    // Against their range: extremes that move by less than the first have settled; those of chaos agree only to the second.
    private const double Settled = 1e-3, Explored = 0.08, Alike = 0.25;

    /// <summary>Whether a natural start is still short of the horizon that the model's slowest time scale sets.</summary>
    public static bool IsEarly(Probe probe)
    {
        // One whose extremes still change gets this many horizons.
        const double Changing = 4;
        return probe.Start.Natural && probe.Track.Count > FewestSteps && new Glance(probe.Track) is var glance
            && probe.Elapsed < Horizon * glance.SlowestTime * (probe.Growth is null && !glance.IsSteady(Alike) ? Changing : 1);
    }

    private bool IsMature(Probe probe, Glance glance) =>
        probe.Steps >= FewestSteps && glance.Size > 10 * Stillness && glance.IsSteady(Alike)
        && probe.Elapsed > Horizon * glance.SlowestTime;

    /// <summary>Chaos or a torus, by whether a tangent grows. The plane has room for neither.</summary>
    private Sighting? Irregular(Probe probe, Glance glance, Loop? loop, bool last)
    {
        // A tangent that has grown by e to the first power does so exponentially. On a torus it stays below the second.
        const double Chaotic = 8, Bounded = 2;
        if (problem.Size < 3)
            return null;
        probe.Envelope = Hull(probe.Track.FullExtent((probe.Track.Count / 2)..), probe.Envelope);
        if (probe.Growth is not { } growth)
        {
            probe.Growth = [];
            if (!last)
                probe.Restart();
            return null;
        }

        // The tangent swings widely within each turn, so its least late value is held against its greatest early one.
        int quarter = growth.Count / 4;
        if (quarter == 0)
            return null;
        double rise = growth[^quarter..].Min(each => each.Log) - growth[..quarter].Max(each => each.Log);
        double exponent = MathNet.Numerics.Fit.Line([.. growth.Select(each => each.Time)], [.. growth.Select(each => each.Log)]).B;
        double fitted = exponent * (growth[^1].Time - growth[0].Time);
        if ((rise > Chaotic && glance.IsSteady(Explored)) || (last && fitted > (rise > 0 ? 1 : 2) * Chaotic))
            return Sight(probe, ObservationKind.Chaos) with { Exponent = exponent, Extent = Hull(probe.Track.FullExtent(..), probe.Envelope) };
        if (Math.Abs(fitted) > Bounded || (!last && growth.Count * Surveyor.Burst < 2 * FewestSteps) || loop is null || glance.Drifts(Settled))
            return null;

        // A torus turns rigidly, so two turns miss by twice as much as one. Rounding keeps a sensitive burst from closing.
        if (loop.Gaps.Far / loop.Gaps.Near is > 1.6 and < 2.4)
            return Sight(probe, ObservationKind.Torus) with { Exponent = exponent };
        return loop.Length > LongLoop && loop.Turns >= Recurrence.ClosedTurns ? Sighting.Of(probe.Start, loop) with { Loop = loop.Alone() } : null;
    }
}
