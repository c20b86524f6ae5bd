using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Portraits;

/// <summary>A planar flow in the coordinates of two of the user's states: its direction field and its nullclines.</summary>
internal sealed class PhasePlane(PhaseSpace space, Model model, Expression[] rates, int x, int y, double[,] inverse)
{
    // The arrows of the direction field.
    private const int Columns = 22, Rows = 18;

    // A state is divided out of a rate at most so many times.
    private const int HighestPower = 8;

    private readonly Problem problem = space.Problem;
    private readonly double[] origin = space.Problem.Reduction.State(new double[3]);

    /// <summary>Null unless the flow is planar and the two states tell where in the plane it is.</summary>
    public static PhasePlane? Of(PhaseSpace space, Model model, PortraitOptions options, int x, int y)
    {
        if (!space.IsPlaneOf(x, y))
            return null;
        return new(space, model, new BoundModel(model, options, []).Rates, x, y, space.Slopes(x, y).Inverse().ToArray());
    }

    /// <summary>The point at shares u and v of a window's width and height.</summary>
    public double[] Point(StateBox window, double u, double v)
    {
        double a = double.Lerp(window.Low[x], window.High[x], u) - origin[x];
        double b = double.Lerp(window.Low[y], window.High[y], v) - origin[y];
        return [inverse[0, 0] * a + inverse[0, 1] * b, inverse[1, 0] * a + inverse[1, 1] * b, 0];
    }

    /// <summary>The middles of the cells of a grid, as far as they are in the domain.</summary>
    public IEnumerable<double[]> Grid(StateBox window) => Enumerable.Range(0, Columns * Rows)
        .Select(k => Point(window, (k % Columns + 0.5) / Columns, (k / Columns + 0.5) / Rows))
        .Where(z => problem.Contains(z) && Vectors.IsFinite(problem.Field.Evaluate(z)));

    public List<FieldArrow> Field(StateBox window) => [.. Grid(window).Select(Arrow)];

    public List<Nullcline> Nullclines(StateBox window)
    {
        List<Nullcline> nullclines = [];
        foreach (int state in (int[])[x, y])
        {
            if (rates[state].IsZero)
                continue;
            foreach (var line in Zeros(rates[state], window))
            {
                var points = line.ConvertAll(at => problem.Readout.State(Point(window, at.U, at.V)));
                nullclines.Add(new(model.States.Keys[state], points));
            }
        }

        return nullclines;
    }

    /// <summary>The rate without its factors of a state, or null if it has none.</summary>
    private static Expression? DivideOut(Expression rate, Expression state)
    {
        Expression? divided = null;
        for (int power = 0; power < HighestPower; power++)
        {
            if (Graph.Quotient(divided ?? rate, state) is not { } quotient)
                break;
            divided = quotient;
        }

        return divided;
    }

    private FieldArrow Arrow(double[] z) =>
        new(problem.Readout.State(z), problem.Readout.Named(problem.Reduction.Direction(problem.Field.Evaluate(z))));

    /// <summary>
    /// An axis that divides the rate is a line of its own: a contour would miss it at an edge, and round off crossings.
    /// </summary>
    private List<List<(double U, double V)>> Zeros(Expression rate, StateBox window)
    {
        List<List<(double U, double V)>> lines = [];
        foreach (int axis in (int[])[x, y])
        {
            if (DivideOut(rate, model.StateSymbols[axis]) is not { } quotient)
                continue;
            rate = quotient;
            if (ZeroLine(axis, window) is { } line)
                lines.Add(line);
        }

        var otherFactors = new Evaluator(model.StateSymbols, [rate]);
        double Value(double[] state) => problem.Domain.Violated(state) < 0 ? otherFactors.Evaluate(state)[0] : double.NaN;
        return [.. lines, .. new Contours((u, v) => Value(problem.Reduction.State(Point(window, u, v)))).Lines()];
    }

    /// <summary>The ends of the line on which a state is zero, as far as it is in the window and the domain.</summary>
    private List<(double U, double V)>? ZeroLine(int axis, StateBox window)
    {
        double zero = -window.Low[axis] / window.Width(axis);
        if (zero is < 0 or > 1)
            return null;
        var line = Enumerable.Range(0, Contours.Cells + 1).Select(k => (double)k / Contours.Cells)
            .Select(share => axis == x ? (U: zero, V: share) : (U: share, V: zero))
            .Where(at => problem.Contains(Point(window, at.U, at.V))).ToList();
        return line.Count > 1 ? [line[0], line[^1]] : null;
    }
}
