using Continuation.Cycles.Bifurcations;
using Continuation.Expressions;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Cycles.Orbits;

/// <summary>
/// Chooses the <see cref="Coordinates"/> that suit a cycle, and makes each of them once. Not for two threads at once.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="strength">See <see cref="HopfCycles.Strength"/>.</param>
internal sealed class CoordinateChooser(Problem problem, double strength = 1)
{
    // A state that is fed by others has its rate divided by it, which fails where both underflow, behind a saturated sigmoid.
    private const double Underflowing = 1e-200;

    // Whether a state can fall through zero is tried at so many random points, whose other states are within a factor of
    // exp(LogSpread) of their natural sizes.
    private const int SamplesPerState = 24;
    private const double LogSpread = 10;

    private readonly List<Coordinates> known = [];

    /// <summary>For cycles through z, whose states in an invariant face are made exactly zero.</summary>
    public Coordinates At(double[] z, int[]? winding = null)
    {
        bool[] face = problem.Faces.Snap(z);
        return Of(PositiveStates(z, face), face, winding);
    }

    /// <summary>For a cycle with these extremes. Only a state that is small all the way round can be in a face.</summary>
    public Coordinates Around(double[] min, double[] max, int[] winding, params ReadOnlySpan<double> parameters)
    {
        // Each state's largest magnitude, with a minus sign if the state is ever negative.
        double[] extremes = Vectors.Of(problem.Size, i => min[i] >= 0 ? max[i] : -Math.Max(max[i], -min[i]));
        return At([.. extremes, .. parameters], winding);
    }

    /// <summary>Those in which some states are replaced by their logarithms, and some are held at zero.</summary>
    public Coordinates Of(bool[] logarithmic, bool[] face, int[]? winding = null)
    {
        winding ??= new int[problem.Angles.Turns.Length];
        if (known.Find(coordinates => coordinates.Matches(logarithmic, face, winding)) is { } found)
            return found;
        Coordinates made = new(problem, logarithmic, face, strength, winding);
        known.Add(made);
        return made;
    }

    /// <summary>An orbit's own coordinates, less any logarithm that has turned out not to suit its state.</summary>
    public Coordinates Review(Orbit orbit)
    {
        bool[] logarithmic = Vectors.Of(orbit.Size, i => orbit.Coordinates.Logarithmic[i] && SuitsLogarithm(orbit, i));
        return Of(logarithmic, orbit.Coordinates.Face, orbit.Coordinates.Winding);
    }

    /// <summary>
    /// The largest set of the states that are positive at z, none of which can fall through zero while the rest are positive.
    /// </summary>
    public bool[] PositiveStates(double[] z, bool[] face)
    {
        int n = problem.Size;

        // A map can leap over zero.
        var positive = Vectors.Of(n, i => z[i] > 0 && !problem.IsMap && !problem.Angles.Holds(i));
        var random = new Random(1);
        double[] point = new double[problem.Field.Width], f = new double[n];

        void DrawPointWithout(int absent)
        {
            for (int j = 0; j < n; j++)
            {
                double size = problem.Scaling.Natural[j] * Math.Exp(LogSpread * (random.NextDouble() - random.NextDouble()));
                if (j == absent || face[j])
                    point[j] = 0;
                else if (positive[j])
                    point[j] = size;
                else
                    point[j] = random.Next(2) == 0 ? size : -size;
            }

            foreach (var parameter in problem.Parameters)
                point[parameter.Index] = parameter.Low + parameter.Width * random.NextDouble();
        }

        bool changed;
        do
        {
            changed = false;
            for (int sample = 0; sample < SamplesPerState * n; sample++)
            {
                int i = sample % n;
                if (!positive[i])
                    continue;
                DrawPointWithout(i);
                problem.Field.Evaluate(point, f);
                if (f[i] < 0)
                {
                    positive[i] = false;
                    changed = true;
                }
            }
        }
        while (changed);

        return positive;
    }

    /// <summary>Not if the state can fall through zero where it is least, or is fed by others and all but underflows.</summary>
    private bool SuitsLogarithm(Orbit orbit, int state)
    {
        int least = 0;
        for (int k = 1; k < orbit.Segments; k++)
        {
            if (orbit.Node(k)[state] < orbit.Node(least)[state])
                least = k;
        }

        double[] z = orbit.Point(least);
        bool underflows = z[state] < Underflowing * problem.Scaling.Natural[state];
        if (underflows && Graph.Quotient(problem.Field.Rates[state], problem.Field.Variables[state]) is null)
            return false;
        z[state] = 0;
        return !(problem.Field.Evaluate(z)[state] < 0);
    }
}
