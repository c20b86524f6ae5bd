using Continuation.Cycles.Orbits;
using Continuation.Integration;
using Continuation.Integration.Methods;
using Continuation.Kernels;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Survey.Stepping;

/// <summary>The survey's integration of a flow: by Dormand-Prince 5(4), or by RODAS.</summary>
internal sealed class FlowSurveyLanes : SurveyLanes
{
    // Returns must repeat to four digits, and a burst magnifies the error of its steps.
    private const double Tolerance = 1e-6;

    // The tangent's error need only be small against its length, which is 1.
    private const double TangentFloor = 100;

    // A trajectory at rest takes ever longer steps, and stops here.
    private const double Eternity = 1e100;

    // An angle that turns steadily has no error to hold its steps back, so a turn is given at least so many.
    private const int StepsPerTurn = 16;

    private readonly AdaptiveLanes lanes;
    private readonly Turn[] turns;
    private readonly Pulses? pulses;

    // The time and the pivot of each turn, in every lane before its last step.
    private readonly Rows before;

    /// <param name="coordinates">The equations.</param>
    /// <param name="floors">The size below which each state's error is absolute.</param>
    /// <param name="stiff">Whether the method is implicit.</param>
    /// <param name="tangent">Whether there is a tangent.</param>
    public FlowSurveyLanes(Coordinates coordinates, double[] floors, bool stiff, bool tangent)
    {
        var (problem, n) = (coordinates.Problem, coordinates.Size);
        var (states, rates) = (coordinates.Field.Variables[..n], coordinates.Field.Rates);
        double[] floor =
            Vectors.Of(n, i => coordinates.Logarithmic[i] ? 1 : problem.Angles.Holds(i) ? problem.Scaling.Natural[i] : floors[i]);
        if (tangent)
        {
            var more = Lyapunov.Equations(states, rates, Vectors.Of(n, i => TangentUnit(coordinates, floors, i)));
            (states, rates) = ([.. states, .. more.States], [.. rates, .. more.Rates]);
            floor = [.. floor, .. Enumerable.Repeat(TangentFloor, n + 1)];
        }

        LaneSystem system = new(states, rates, coordinates.Field.Variables[n..]);
        lanes = new(system, stiff ? Tableau.Rodas : Tableau.DormandPrince5, new(Tolerance, floor), Rows.LaneMultiple);
        (turns, pulses) = (problem.Angles.Turns, Pulses.Of(problem));
        before = new(turns.Length + 1, Rows.LaneMultiple);
    }

    public override Lanes Method => lanes.Method;

    public override Span<double> Time => lanes.Time;

    public override int Operations => lanes.Method.Operations;

    public override void Start(int lane, double[] state, double parameter) => lanes.Start(lane, state, [parameter], Eternity);

    public override void Step(SurveyRun?[] runs)
    {
        for (int j = 0; j < turns.Length; j++)
            Method.State(turns[j].Pivot).CopyTo(before[j]);
        Time.CopyTo(before[turns.Length]);
        lanes.Attempt();
        lanes.Commit();
        for (int lane = 0; lane < runs.Length && turns.Length > 0; lane++)
        {
            if (runs[lane] is { } run)
                LimitStep(lane, run.Series.Parameter);
        }
    }

    /// <summary>
    /// A reservoir's states are measured against its size, or the climb out of each trough would pass for chaos.
    /// </summary>
    private static Expression TangentUnit(Coordinates coordinates, double[] floors, int i)
    {
        double[] natural = coordinates.Problem.Scaling.Natural;
        if (coordinates.Problem.Faces.Reservoirs.Find(members => members.Contains(i)) is not { } reservoir)
            return coordinates.Logarithmic[i] ? 1 : natural[i];
        Expression Share(int j) => Expression.Abs(coordinates.Field.Variables[j]) * (natural[i] / natural[j]);
        return reservoir.Aggregate((Expression)floors[i], (sum, j) => sum + Share(j));
    }

    /// <summary>
    /// Keeps the next step, at the speeds of the last, within a share of each turn, and from leaping over a pulse.
    /// </summary>
    private void LimitStep(int lane, double parameter)
    {
        double elapsed = Time[lane] - before[turns.Length, lane];
        for (int j = 0; j < turns.Length && elapsed > 0; j++)
        {
            double angle = Method.Rows[turns[j].Pivot, lane], room = turns[j].Length / StepsPerTurn;
            if (pulses is not null && j == turns.Length - 1)
                room = Math.Min(room, pulses.ToNext(angle, parameter));
            Method.StepSize[lane] = double.MinNumber(Method.StepSize[lane], room * elapsed / Math.Abs(angle - before[j, lane]));
        }
    }
}
