using Continuation.Cycles;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Discretization;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;

namespace Continuation.Survey.Classification;

/// <summary>One turn of a series round a cycle: its steps, and the times at which it starts and ends.</summary>
internal sealed record CycleCandidate(TimeSeries Series, Range Steps, double Start, double End)
{
    // A state that stays below the first share of its natural size has died out. One that falls below the second may be dying.
    private const double Extinct = 1e-7, Rare = 0.1;

    // A logarithm that gains this much in a turn does so by no error of the integrator.
    private const double Invading = 0.01;

    // Against the candidate's size: a gap that is the integrator's error, and the most drift that may be still to come.
    private const double Noise = 2e-4, Remaining = 0.05;

    /// <summary>Whether the turns before it were the same.</summary>
    public bool IsClosed { get; init; }

    /// <summary>How many turns in a row were like it.</summary>
    public int Turns { get; init; }

    /// <summary>Whether each took longer than the one before, or each less long, as on the way to another orbit.</summary>
    public bool PeriodDrifts { get; init; }

    /// <summary>How far from its end the series was one turn earlier, and two, against the series' size.</summary>
    public (double Near, double Far) Gaps { get; init; }

    public double Period => End - Start;

    public int Length => Steps.End.Value - Steps.Start.Value;

    public (double[] Min, double[] Max) Extent => Series.Coordinates.Problem.Angles.Principal(Series.Extent(Steps));

    /// <summary>
    /// Whether the turns come ever closer to it. A slow spiral into a focus does too, but the drift that it has left is its whole
    /// radius.
    /// </summary>
    public bool Converges
    {
        get
        {
            double ratio = Gaps.Near / (Gaps.Far - Gaps.Near);
            return Gaps.Near < Noise || (ratio is > 0 and < 1 && Gaps.Near * ratio / (1 - ratio) < Remaining);
        }
    }

    /// <summary>Whether it is more than the integrator's jitter about an equilibrium.</summary>
    public bool Moves => Series.Coordinates.Problem.Scaling.Width(Extent) > TailStatistics.LeastMotion;

    /// <summary>Whether two turns miss by twice as much as one, as on a torus or a slow spiral.</summary>
    public bool Creeps => Creep(Gaps.Near, Gaps.Far);

    /// <summary>How each of the problem's states changes in the turn.</summary>
    public double[] Drift =>
        Vectors.Sum(Series.Coordinates.ToStates(Series.At([End])), -1, Series.Coordinates.ToStates(Series.At([Start])));

    /// <summary>
    /// Whether something grows from turn to turn that is still too rare to show, so that the candidate will not last.
    /// </summary>
    public bool IsInvaded
    {
        get
        {
            var (coordinates, before, after) = (Series.Coordinates, Series.At([Start]), Series.At([End]));
            double Size(int[] members, double[] u) => members.Sum(i => Math.Abs(u[i]) / coordinates.Problem.Scaling.Natural[i]);
            return Enumerable.Range(0, coordinates.Size).Any(i => coordinates.Logarithmic[i] && after[i] - before[i] > Invading)
                || coordinates.Problem.Faces.Reservoirs.Exists(members =>
                    Size(members, before) < Rare && Math.Log(Size(members, after) / Size(members, before)) > Invading);
        }
    }

    public int Spikes => Series.Coordinates.Problem.IsMap ? Length - 1 :
        SpikeCount.Of(Vectors.Of(Length, k => Series.Point(Steps.Start.Value + k)), Series.Coordinates.Problem.Scaling.Natural);

    /// <summary>Whether the gap after two turns is twice that after one.</summary>
    public static bool Creep(double near, double far)
    {
        // A gap below the first is rounding. The second is the share by which "twice" may be missed.
        const double Rounding = 1e-9, Slack = 0.2;
        return near > Rounding && Math.Abs(far / (2 * near) - 1) < Slack;
    }

    /// <summary>The same candidate, with none of the rest of its series.</summary>
    public CycleCandidate Alone()
    {
        var copy = Series.Copy(Steps.Start.Value, Steps.End.Value);
        int first = copy.Times.IndexOf(Series.Times[Steps.Start]);
        return this with { Series = copy, Steps = first..(first + Length) };
    }

    /// <summary>The cycle near it, taken once round. Null if Newton's method finds none.</summary>
    /// <param name="curve">The cycles' equations.</param>
    /// <param name="backwards">Whether the series ran against the flow.</param>
    public CyclePoint? Solve(CycleCurve curve, bool backwards = false)
    {
        var (min, max) = Extent;
        double[] drift = Drift, scale = curve.Problem.Scaling.Natural;
        bool[] extinct = Vectors.Of(min.Length, i => Math.Max(max[i], -min[i]) < Extinct * scale[i]);
        bool[] dying =
            Vectors.Of(min.Length, i =>
                extinct[i] || (Series.Coordinates.Logarithmic[i] && max[i] < Rare * scale[i] && drift[i] < 0));
        var withoutDying = dying.SequenceEqual(extinct) ? null : Solve(curve, backwards, dying);
        return withoutDying is { Stability.IsStable: true } ? withoutDying : Solve(curve, backwards, extinct);
    }

    private CyclePoint? Solve(CycleCurve curve, bool backwards, bool[] absent)
    {
        var (min, max) = Extent;
        double[] Cleared(double[] extreme) => Vectors.Of(extreme.Length, i => absent[i] ? 0 : extreme[i]);
        var angles = curve.Problem.Angles;
        int[] winding = angles.Winding(backwards ? Vectors.Negated(Drift) : Drift);
        var coordinates = curve.Chooser.Around(Cleared(min), Cleared(max), winding, Series.Parameter);

        // The series may be many turns on.
        double[] first = Series.At([Start]), laps = Vectors.Sum(first, -1, angles.Principal(first));
        double[] States(double[] times) => [.. Series.At(times).Select((u, at) => u - laps[at % laps.Length])];
        double[] steps = Series.Steps(Start, End, Mesh.FewestSegments);
        var guess = Mesh.Discretize(
            coordinates,
            backwards ? [.. steps.Reverse().Select(time => steps[^1] - time)] : steps,
            Series.Parameter,
            times => coordinates.Convert(
                Series.Coordinates, States(Array.ConvertAll(times, time => backwards ? End - time : Start + time))));
        return curve.SolveAtParameter(guess) is { } rough && CycleSwitching.Rediscretize(curve, rough) is { } cycle
            ? CycleSwitching.OnceRound(curve, cycle)
            : null;
    }
}
