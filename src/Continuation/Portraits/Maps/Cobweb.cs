using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Portraits.Maps;

/// <summary>
/// Lifts the portrait of a map with one state into the plane of that state and its next value. An orbit there is a staircase
/// between the map's graph and the diagonal, which take the place of nullclines.
/// </summary>
internal sealed class Cobweb(Portrait line, Problem problem)
{
    /// <summary>More steps would only blacken the picture.</summary>
    public const int UsualSteps = 60;

    private const int GraphSamples = 800;

    // The graph breaks where one sample is this share of the window above or below the last.
    private const double Jump = 0.2;

    private readonly string[] names = line.Coordinates;

    public Portrait Lift()
    {
        var across = line.Panels[0].Window[0];
        var up = line.Options.Window.FirstOrDefault(side => side.Name == names[1]) ?? across with { Name = names[1] };
        Nullcline diagonal = new(names[0], [At(across.Low, across.Low), At(across.High, across.High)]);
        PortraitPanel panel = new()
        {
            Window = [across, up],
            Nullclines = [.. Graph(across), diagonal],
            Orbits = [.. line.Panels[0].Orbits.Select(Staircase)],
        };
        return new(line.Model, line.Options)
        {
            Equilibria = [.. line.Equilibria.Select(Lift)],
            Cycles = [.. line.Cycles.Select(Lift)],
            Panels = [panel],
            Warnings = line.Warnings,
        };
    }

    private NamedValues At(double now, double next) => new(names, [now, next]);

    private NamedValues OnDiagonal(NamedValues state) => At(state[0], state[0]);

    private Equilibrium Lift(Equilibrium fixedPoint) => new()
    {
        State = OnDiagonal(fixedPoint.State),
        Outputs = fixedPoint.Outputs,
        Stable = fixedPoint.Stable,
        Type = fixedPoint.Type,
        Multipliers = fixedPoint.Multipliers,
    };

    private Solution Lift(Solution cycle) => new()
    {
        Kind = cycle.Kind,
        State = OnDiagonal(cycle.State),
        Min = OnDiagonal(cycle.Min),
        Max = OnDiagonal(cycle.Max),
        Stable = cycle.Stable,
        Period = cycle.Period,
        Winding = cycle.Winding,
        Multipliers = cycle.Multipliers,
        LazyCourse = new(Staircase(cycle.Course!)),
    };

    /// <summary>Corner 2k is on the diagonal at the k-th point, and the next on the graph above or below it.</summary>
    private Trajectory Staircase(Trajectory orbit)
    {
        var corners = Vectors.Of(2 * orbit.States.Count - 1, k => At(orbit.States[k / 2][0], orbit.States[(k + 1) / 2][0]));
        return new()
        {
            Times = Vectors.Of(corners.Length, k => orbit.Times[k / 2]),
            States = corners,
            Outputs = Vectors.Of(corners.Length, k => orbit.Outputs[k / 2]),
            Final = corners[^1],
        };
    }

    private IEnumerable<Nullcline> Graph(Bounds across)
    {
        List<List<NamedValues>> pieces = [];
        double last = double.NaN;
        for (int k = 0; k <= GraphSamples; k++)
        {
            double x = double.Lerp(across.Low, across.High, (double)k / GraphSamples);
            double next = problem.Angles.Principal(problem.Map!.Evaluate([x, 0]))[0];
            if (!(Math.Abs(next - last) < Jump * (across.High - across.Low)))
                pieces.Add([]);
            pieces[^1].Add(At(x, next));
            last = next;
        }

        return pieces.Where(piece => piece.Count > 1).Select(piece => new Nullcline(names[1], piece));
    }
}
