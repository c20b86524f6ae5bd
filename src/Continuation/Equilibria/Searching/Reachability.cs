using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Equilibria.Searching;

/// <summary>
/// Tells the solutions that no trajectory from the initial state can reach, because a state is negative there that starts
/// nonnegative and that the equations keep so. They need keep it so only where the model lives: calcium stays positive below its
/// reversal potential, and a fraction while the others add up to less than one. So a few trajectories say where to look.
/// </summary>
internal sealed class Reachability(Problem problem)
{
    // The trajectories only have to outline a region. In a large model the initial state does alone.
    private const double Tolerance = 1e-3;
    private const int Trajectories = 5, Steps = 120;

    // A state is negative below this share of its natural size, and a rate below this share of its terms.
    private const double Rounding = 1e-9;

    private readonly double[] start = problem.Reduction.State(problem.Start);

    /// <summary>Of the user's states, those that the equations keep nonnegative.</summary>
    private bool[] Kept => field ??= FindKept();

    /// <summary>Whether an equilibrium, or a cycle through z, can be reached, or is the mirror image of one that can. In a large model each state would need a test of its own, so all count.</summary>
    public bool Includes(double[] z) =>
        start.Length is 1 or > SizeLimits.LargestSmall || problem.IsMap || !IsUnreachable(z) || problem.Symmetries.Exists(symmetry =>
            !IsUnreachable(symmetry.Apply(z)));

    private bool IsNegative(int i, double[] state) => state[i] < -Rounding * problem.FullScale[i];

    private bool IsUnreachable(double[] z)
    {
        double[] state = problem.Reduction.State(z);
        int[] negative = [.. Enumerable.Range(0, state.Length).Where(i => start[i] >= 0 && IsNegative(i, state) && Kept[i])];
        if (negative.Length == 0)
            return false;

        // The solution may lie far from the trajectories, so the barrier must hold beside it too.
        double[] boundary = [.. Vectors.Of(state.Length, i => negative.Contains(i) ? 0 : state[i]), z[^1]];
        return negative.Any(i => !Falls(i, boundary));
    }

    /// <summary>Whether the rate of a state is negative beyond its rounding.</summary>
    private bool Falls(int i, double[] point)
    {
        double rate = problem.FullField.Evaluate(point)[i];
        if (!(rate < 0))
            return false;
        var terms = new double[start.Length];
        problem.FullField.TermSizes(point, Array.ConvertAll(point, Math.Abs), terms);
        return !(rate >= -Rounding * terms[i]);
    }

    /// <summary>
    /// The largest set of states, none of which can fall through zero while all lie between zero and where they were.
    /// </summary>
    private bool[] FindKept()
    {
        // A pass takes so many samples for each state, counting at most so many states.
        const int SamplesPerState = 256, MostStatesCounted = 8;

        int n = start.Length;
        var visited = Visited();
        bool StaysNonnegative(int i) => start[i] >= 0 && !problem.FullAngles.Holds(i) && !visited.Exists(point =>
            point[i] < -Tolerance * problem.FullScale[i]);
        bool[] kept = Vectors.Of(n, StaysNonnegative);
        bool[] alwaysZero = Vectors.Of(n, i => visited.TrueForAll(point => point[i] == 0));

        // A state that drops out of the set may be negative in the next pass, and pull others down.
        int samples = Math.Max(SamplesPerState, n) * Math.Min(n, MostStatesCounted);
        var random = new Random(1);
        bool changed = true;
        while (changed)
        {
            changed = false;
            for (int sample = 0; sample < samples; sample++)
            {
                int i = sample % n;
                if (!kept[i])
                    continue;
                double[] point = RandomPoint(visited, kept, alwaysZero, random);
                point[i] = 0;
                if (Falls(i, point))
                {
                    kept[i] = false;
                    changed = true;
                }
            }
        }

        return kept;
    }

    /// <summary>
    /// A visited point at any parameter, with the kept states moved towards zero. A state that was always zero ranges over its
    /// natural size.
    /// </summary>
    private double[] RandomPoint(List<double[]> visited, bool[] kept, bool[] alwaysZero, Random random)
    {
        // Shares are drawn from this far beyond 0 and 1 and then clamped, so that the extremes come often.
        const double Overhang = 0.5;

        double[] point = [.. visited[random.Next(visited.Count)]];
        point[^1] = problem.Parameter.At(random.NextDouble());
        for (int j = 0; j < start.Length; j++)
        {
            double extreme = alwaysZero[j] ? problem.FullScale[j] : point[j];
            double share = Math.Clamp((1 + 2 * Overhang) * random.NextDouble() - Overhang, 0, 1);
            if (kept[j])
                point[j] = Math.Max(extreme, 0) * share;
            else if (alwaysZero[j])
                point[j] = extreme * (2 * share - 1);
        }

        return point;
    }

    /// <summary>The user's states and the parameter, along trajectories from the initial state.</summary>
    private List<double[]> Visited()
    {
        List<double[]> visited = [[.. start, problem.Start[^1]]];
        for (int k = 0; k < Trajectories && problem.Size <= RoughFlow.MostStates; k++)
        {
            double p = problem.Parameter.At(k / (Trajectories - 1.0));
            foreach (var (z, _) in RoughFlow.From(problem, [.. problem.Start.AsSpan(..^1), p], Tolerance, Steps))
                visited.Add([.. problem.Reduction.State(z), p]);
        }

        return visited;
    }
}
