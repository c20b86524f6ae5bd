using Continuation.LinearAlgebra;
using Continuation.Problems;
using MathNet.Numerics.LinearAlgebra;

namespace Continuation.Portraits;

/// <summary>Goes between the user's states and the problem's points, which differ where totals are conserved.</summary>
internal sealed class PhaseSpace(Problem problem)
{
    // A start may miss a conserved total by this share, so that it can be typed with few digits.
    private const double Mismatch = 1e-6;

    public Problem Problem => problem;

    /// <summary>Its angles are principal.</summary>
    public double[] State(double[] z) => problem.Reduction.State(problem.Angles.Principal(z));

    public double[] Point(NamedValues state) => problem.Reduction.Keep<double>([.. state.Values, 0]);

    /// <summary>
    /// Samples of a curve as a result, with the time counted from the first. It breaks where an angle comes round.
    /// </summary>
    public Trajectory Describe(List<(double Time, double[] Point)> samples)
    {
        List<(double Time, double[] Point)> wrapped = [(samples[0].Time, problem.Angles.Principal(samples[0].Point))];
        foreach (var (time, point) in samples.Skip(1))
        {
            double[] principal = problem.Angles.Principal(point);
            if (problem.Angles.Nearest(principal, wrapped[^1].Point) != principal)
                wrapped.AddRange(Break(wrapped[^1], (time, principal)));
            wrapped.Add((time, principal));
        }

        return AsGiven(wrapped);
    }

    /// <summary>The same with nothing added.</summary>
    public Trajectory AsGiven(List<(double Time, double[] Point)> samples) => new()
    {
        Times = samples.ConvertAll(sample => sample.Time - samples[0].Time),
        States = samples.ConvertAll(sample => problem.Readout.State(sample.Point)),
        Outputs = samples.ConvertAll(sample => problem.Readout.Outputs(sample.Point)),
        Final = problem.Readout.State(samples[^1].Point),
    };

    /// <summary>How some of the user's states depend on the problem's.</summary>
    public Matrix<double> Slopes(params int[] states)
    {
        MathNetProvider.Prepare();
        var directions = Vectors.Of(problem.Size, j => problem.Reduction.Direction(Vectors.Unit(problem.Size, j)));
        return Matrix<double>.Build.DenseOfColumnArrays(directions.Select(all => Array.ConvertAll(states, i => all[i])));
    }

    /// <summary>Whether the flow is planar, and two of the user's states tell where in the plane it is.</summary>
    public bool IsPlaneOf(int x, int y) => problem.Size == 2 && Slopes(x, y).Rank() == 2;

    /// <summary>The initial state with some values replaced. The others move as little as keeps the totals.</summary>
    public double[] Start(IReadOnlyDictionary<string, double> given)
    {
        var initial = problem.Readout.Named(State(problem.Start));
        double[] wanted = Vectors.Of(initial.Count, i => given.GetValueOrDefault(initial.Keys[i], initial[i]));
        double[] z = Point(problem.Readout.Named(wanted));
        int[] named = [.. given.Keys.Select(initial.IndexOf)];
        if (!Fits())
        {
            var misses = Vector<double>.Build.DenseOfEnumerable(named.Select(i => wanted[i] - problem.Reduction.State(z)[i]));
            z = Vectors.Sum(z, 1, [.. Slopes(named).PseudoInverse() * misses, 0]);
        }

        if (!Fits())
        {
            throw new ModelException($"The start {problem.Readout.Named(wanted)} changes a conserved total, so it is not in this "
                + "portrait. Name fewer states in it, or change the total with --set.");
        }

        return problem.Contains(z)
            ? z
            : throw new ModelException($"The start {problem.Readout.Named(State(z))} is outside the states that have meaning.");

        bool Fits()
        {
            double[] state = problem.Reduction.State(z);
            return Array.TrueForAll(named, i => Math.Abs(state[i] - wanted[i]) <= Mismatch * Vectors.MaxNorm(wanted));
        }
    }

    /// <summary>
    /// Between two principal samples: where the line leaves the principal interval, a gap, and where it enters again.
    /// </summary>
    private (double Time, double[] Point)[] Break((double Time, double[] Point) from, (double Time, double[] Point) to)
    {
        double[] step = Vectors.Sum(problem.Angles.Nearest(to.Point, from.Point), -1, from.Point);
        var turn = problem.Angles.Turns.MaxBy(each => Math.Abs(to.Point[each.Pivot] - from.Point[each.Pivot]) / each.Length)!;
        double edge = step[turn.Pivot] > 0 ? turn.Low + turn.Length : turn.Low;
        double share = Math.Clamp((edge - from.Point[turn.Pivot]) / step[turn.Pivot], 0, 1), time =
            double.Lerp(from.Time, to.Time, share);
        return
        [
            (time, Vectors.Sum(from.Point, share, step)),
            (time, Array.ConvertAll(step, _ => double.NaN)),
            (time, Vectors.Sum(to.Point, share - 1, step)),
        ];
    }
}
