using Continuation.Integration.Flows;
using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Simulations;
using static System.FormattableString;

namespace Continuation.Diagrams.FastSlow;

/// <summary>
/// The trajectory that a dissection lays over its diagram. No time scale is assumed: the model is integrated until the later
/// half of its course repeats itself, and the last few cycles of the varied state are kept.
/// </summary>
internal sealed class FullTrajectory
{
    // Of a step: far finer than a picture shows.
    private const double Tolerance = 1e-8;

    // Later than any model's slowest process, and reached in few steps only by a model that rests or drifts.
    private const double Forever = 1e15;

    // The budget: steps, and steps times states, which bounds the memory.
    private const int MostSteps = 500_000, MostWork = 5_000_000;

    // Beyond this many states, the cost of a stiff step grows with their cube.
    private const double SmallSystem = 20;

    // The course is first judged after so many steps, and then whenever their number has grown by this factor.
    private const int FirstCheck = 1000;
    private const double CheckGrowth = 1.4;

    // In one step the varied state crosses no more than this share of its range, so that even a ramp is drawn smoothly.
    private const double LongestMove = 0.005;

    private readonly Model model;
    private readonly Bounds range;
    private readonly ClockedModel clocked;
    private readonly int slow;
    private readonly double earliest;

    private FullTrajectory(Model model, DiagramOptions options)
    {
        this.model = model;
        range = options.Vary[0];
        var usual = IntegrationOptions.Resolve(model, new SimulationOptions { Set = options.Set });
        clocked = new(model, usual, []);
        slow = model.States.IndexOf(range.Name);

        // A model that depends on time may rest until its stimulus comes.
        earliest = clocked.DependsOnTime ? usual.Time!.Value : 0;
    }

    /// <summary>The trajectory with only the frozen states held, and a warning if it did not settle.</summary>
    public static (Trajectory?, string? Warning) Of(Model model, DiagramOptions options, CancellationToken cancellation) =>
        new FullTrajectory(model.Holding(options.Freeze, options.FreezeTime), options).Compute(cancellation);

    private (Trajectory?, string?) Compute(CancellationToken cancellation)
    {
        int n = model.States.Count;
        double[] start = clocked.Start(NamedValues.Empty);
        double[] scale = clocked.Scale(start[..^1], []), floor = clocked.Floor(scale);
        var field = clocked.Field();
        var explicitFlow = new ExplicitFlow(field, Tableau.DormandPrince5, Tolerance, floor).Start(start, 0, Forever);
        SwitchingFlow flow = new(field, explicitFlow, Tolerance, floor, Forever);

        SlowCourse course = new(slow, scale[..n]);
        course.Add(0, start[..n]);
        double work = 0, nextCheck = FirstCheck;
        bool stopped = false;
        while (course.Count < MostSteps && work < MostWork && flow.Time < Forever && !cancellation.IsCancellationRequested)
        {
            stopped = !flow.Step(StepLimit(flow, field)) || !Vectors.IsFinite(flow.Position);
            if (stopped)
                break;
            course.Add(flow.Time, flow.Position[..n]);
            work += n * (flow.IsStiff ? Math.Max(1, Math.Pow(n / SmallSystem, 2)) : 1);
            if (course.Count < nextCheck || flow.Time < earliest)
                continue;
            if (course.Settled(roughly: false) is { } part)
                return (Describe(part, flow), null);
            nextCheck *= CheckGrowth;
        }

        if (cancellation.IsCancellationRequested)
            return (null, "The full model's trajectory was interrupted, and is left out.");
        if (!stopped && course.Settled(roughly: true) is { } last)
            return (Describe(last, flow), null);
        var shown = course.Unsettled(range.Low, range.High);
        return (shown.Count > 1 ? Describe(shown, flow) : null,
            $"The full model's trajectory {Fault(stopped, flow.Time)}, so what is drawn of it may be a transient. "
            + "Try --freeze on a state that drifts, or --set for another start.");
    }

    private static string Fault(bool stopped, double time)
    {
        if (stopped)
            return Invariant($"blows up or becomes undefined at t = {time:G6}");
        return time < Forever ? Invariant($"has not settled by t = {time:G6}") : "drifts without end";
    }

    private double StepLimit(Flow flow, VectorField field)
    {
        double value = flow.Position[slow], width = range.High - range.Low;

        // From outside the range it may come halfway, so that no step leaps across.
        double outside = Math.Abs(value - Math.Clamp(value, range.Low, range.High));
        double crossing = (LongestMove * width + outside / 2) / Math.Abs(field.Evaluate(flow.Position)[slow]);
        return Math.Min(Forever, flow.Time + double.MinNumber(crossing, clocked.LongestStep));
    }

    private Trajectory Describe(List<TimedState> part, SwitchingFlow flow) =>
        clocked.Describe(Thinning.Of(part), isComplete: true, flow.IsStiff);
}
