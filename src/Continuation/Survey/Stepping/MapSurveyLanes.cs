using Continuation.Integration;
using Continuation.Integration.Methods;
using Continuation.Kernels;
using Continuation.Problems;

namespace Continuation.Survey.Stepping;

/// <summary>The survey's iteration of a map.</summary>
internal sealed class MapSurveyLanes : SurveyLanes
{
    private readonly MapLanes lanes;

    public MapSurveyLanes(Problem problem, bool tangent)
    {
        var (states, next) = (problem.Map!.Variables[..problem.Size], problem.Map.Rates);
        var more = tangent ? Lyapunov.OfMap(states, next, problem.Scaling.Natural) : ([], []);
        lanes = new(
            new([.. states, .. more.States], [.. next, .. more.Next], problem.Map.Variables[problem.Size..]), Rows.LaneMultiple);
    }

    public override Lanes Method => lanes;

    public override Span<double> Time => lanes.Time;

    public override int Operations => lanes.Operations;

    public override void Start(int lane, double[] state, double parameter) => lanes.Start(lane, state, [parameter]);

    public override void Step(SurveyRun?[] runs) => lanes.Step();
}
