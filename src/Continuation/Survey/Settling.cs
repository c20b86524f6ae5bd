using Continuation.Cycles;
using Continuation.Cycles.Orbits;
using Continuation.Problems;

namespace Continuation.Survey;

/// <summary>The survey at fixed parameters: what a few starts settle on, with each cycle solved for.</summary>
internal sealed class Settling : IKnownAttractors
{
    // In the units of Work. One start may take a tenth of it, or most if its time scales are slow.
    private const double Budget = 10;

    private readonly Surveyor surveyor;

    /// <param name="problem">One in which nothing is varied.</param>
    /// <param name="monitor">Stops the simulations.</param>
    public Settling(Problem problem, RunMonitor monitor)
    {
        Curve = new(problem, new CoordinateChooser(problem));
        surveyor = new(Curve.Chooser, new(problem, [], monitor), this, Budget, monitor.Cancellation);
    }

    public CycleCurve Curve { get; }

    /// <summary>The limit sets of some points, each moved a little off whatever is unstable.</summary>
    public List<LimitSet> From(IEnumerable<double[]> points)
    {
        var seen = surveyor.Run(points.Select(z => InitialCondition.At(surveyor.Coordinates, z, 0)));
        return [.. seen.Concat(surveyor.RunIrregular()).Select(Solved)];
    }

    bool IKnownAttractors.Covers(double p) => false;

    bool IKnownAttractors.Resembles(LimitSet seen) => false;

    private LimitSet Solved(LimitSet seen) =>
        seen is { Cycle: null, Candidate: { } candidate } && candidate.Solve(Curve) is { } cycle
            ? LimitSet.Of(seen.Start, cycle)
            : seen;
}
