using Continuation.Equilibria;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Portraits.Maps;

/// <summary>Iterates a map for a picture: its orbits, and the unstable manifolds of its saddles in the plane.</summary>
internal sealed class MapOrbits(PhaseSpace space)
{
    // An orbit that has grown to this many times its start and the natural size has escaped.
    private const double Escape = 1e3;

    // In windows: how long a manifold may be, and how far outside it may go.
    private const double ManifoldLength = 12, Outside = 1;

    // A manifold has at most so many samples. A step along it that cannot be made short enough is a jump of the map.
    private const int MostSamples = 4000, MostIterations = 2000;
    private const double ShortestStep = 1e-9;

    private readonly Problem problem = space.Problem;

    /// <summary>The start and so many iterates, with principal angles. Fewer if it escapes or leaves the domain.</summary>
    public List<double[]> From(double[] start, long steps)
    {
        List<double[]> points = [problem.Angles.Principal(start)];
        while (points.Count <= steps && Next(points[^1]) is var next && problem.Contains(next)
            && !StreamlineTracer.HasEscaped(problem, start, next, Escape))
        {
            points.Add(problem.Angles.Principal(next));
        }

        return points;
    }

    public double[] Next(double[] z) => [.. problem.Map!.Evaluate(z), 0];

    public List<Separatrix> UnstableManifolds(IReadOnlyList<Equilibrium> fixedPoints, StateBox window) =>
    [
        .. from each in fixedPoints.Index()
           where problem.Size == 2 && each.Item.Classification == EquilibriumType.Saddle
           let saddle = space.Point(each.Item.State)
           let multiplier = each.Item.Multipliers[0].Real
           from start in PortraitOrbits.SeparatrixStarts(space, saddle, multiplier - 1, [window])
           select new Separatrix(each.Index, stable: false, space.Describe(Manifold(saddle, start, multiplier, window))),
    ];

    /// <summary>
    /// The point at time k + s is the k-th image of the point on the eigenvector that is μˢ times as far from the saddle as the
    /// start. A negative multiplier changes sides, so two steps are then taken for one.
    /// </summary>
    private List<(double Time, double[] Point)> Manifold(double[] saddle, double[] start, double multiplier, StateBox window)
    {
        int stride = multiplier < 0 ? 2 : 1;
        double[] At(double time)
        {
            double[] z = Vectors.Sum(saddle, Math.Pow(Math.Abs(multiplier), time % stride), Vectors.Sum(start, -1, saddle));
            for (int k = 0; k < (int)(time / stride) * stride; k++)
                z = Next(z);
            return z;
        }

        List<(double Time, double[] Point)> samples = [(0, start)];
        double step = 1, length = 0;
        while (step > ShortestStep && length < ManifoldLength && samples.Count < MostSamples && samples[^1].Time < MostIterations)
        {
            var (time, last) = samples[^1];
            double[] z = At(time + step);
            double distance =
                window.Distance(problem.Reduction.State(problem.Angles.Nearest(z, last)), problem.Reduction.State(last));
            if (!(distance < OrbitTracer.LongestStep / 2))
            {
                step /= 2;
                continue;
            }

            if (!problem.Contains(z) || window.Excess(space.State(z)) > Outside)
                break;
            samples.Add((time + step, z));
            (length, step) = (length + distance, Math.Min(1.5 * step, 1));
        }

        return samples;
    }
}
