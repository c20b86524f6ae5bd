using Continuation.Integration.Flows;
using Continuation.Integration.Methods;
using Continuation.Problems;

namespace Continuation.Portraits;

/// <summary>Follows the flow from one start after another, forwards or backwards in time.</summary>
internal sealed class StreamlineTracer(Problem problem, RunMonitor monitor)
{
    /// <summary>A time that no orbit needs.</summary>
    public const double Forever = 1e100;

    // Of a step: far finer than a picture shows.
    private const double Tolerance = 1e-8;

    // An orbit that has grown to this many times its start and the natural size has escaped.
    private const double Escape = 1e6;

    private readonly double[] floor = StepControl.Floors(problem.Field, problem.Scaling.Natural);

    // The equations and their integrator for each direction of time, made when first needed.
    private (VectorField Field, ExplicitFlow Flow)? forward, backward;

    /// <summary>
    /// The start, and each step until the time is up, or the orbit escapes or leaves the domain. One at a time.
    /// </summary>
    /// <param name="start">A point of the problem.</param>
    /// <param name="backwards">Whether time runs backwards. The times returned count up either way.</param>
    /// <param name="end">For how long.</param>
    /// <param name="longest">The longest step from a point, if there is a limit.</param>
    public IEnumerable<(double Time, double[] Point)> Follow(
        double[] start, bool backwards, double end = Forever, Func<double[], double>? longest = null)
    {
        ref var direction = ref backwards ? ref backward : ref forward;
        direction ??= Direction(backwards);
        var (field, explicitFlow) = direction.Value;
        var flow = new SwitchingFlow(field, explicitFlow.Start(start, 0, end), Tolerance, floor, end);
        double[] z = start;
        yield return (0, z);
        monitor.Tick();
        while (flow.Time < end && problem.Contains(z) && !HasEscaped(problem, start, z, Escape) && !monitor.IsCancelled)
        {
            double limit = double.MinNumber(end, flow.Time + (longest?.Invoke(z) ?? end));
            if (!(limit > flow.Time) || !flow.Step(limit))
                break;
            z = [.. flow.Position];
            yield return (flow.Time, z);
        }
    }

    /// <summary>Whether some state has grown to a multiple of both its start and its natural size.</summary>
    public static bool HasEscaped(Problem problem, double[] start, double[] z, double factor)
    {
        for (int i = 0; i < problem.Size; i++)
        {
            if (!problem.Angles.Holds(i) && !(Math.Abs(z[i]) < factor * Math.Max(problem.Scaling.Natural[i], Math.Abs(start[i]))))
                return true;
        }

        return false;
    }

    private (VectorField, ExplicitFlow) Direction(bool backwards)
    {
        var field = backwards
            ? new(problem.Field.Variables, Array.ConvertAll(problem.Field.Rates, rate => -rate))
            : problem.Field;
        return (field, new(field, Tableau.DormandPrince5, Tolerance, floor));
    }
}
