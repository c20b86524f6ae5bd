using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;

namespace Continuation.Survey;

/// <summary>Where a simulation of the survey starts.</summary>
/// <param name="Point">A point of the problem.</param>
/// <param name="Natural">Whether a user would start there too: at the initial state, or at an attractor nearby.</param>
internal sealed record InitialCondition(double[] Point, bool Natural = true)
{
    // A start is moved by this share, so that no symmetry or invariant face holds it on something unstable.
    private const double Nudge = 1e-4;

    /// <summary>
    /// Whether it is one of many random ones. Each gets little time, and only what is plain in that time counts.
    /// </summary>
    public bool Speculative { get; init; }

    /// <summary>From the states of a point, at another value of the parameter.</summary>
    public static InitialCondition At(Coordinates coordinates, double[] z, double p) =>
        new(Perturbed(coordinates, [.. z.AsSpan(..^1), p], Nudge));

    /// <summary>
    /// A point a share away from z that the coordinates can hold, lies on no invariant face, and that no symmetry holds.
    /// </summary>
    public static double[] Perturbed(Coordinates coordinates, double[] z, double share)
    {
        z = coordinates.Problem.Angles.Principal(z);
        double Moved(int i)
        {
            // The points of a map are all at one phase of the clock.
            if (coordinates.Problem.HasClock && i == coordinates.Size - 1)
                return coordinates.Problem.IsMap ? 0 : z[i];
            double from = coordinates.Logarithmic[i] ? Math.Abs(z[i]) : z[i];
            double size = from == 0 ? coordinates.Problem.Scaling.Natural[i] : Math.Abs(from);

            // Each state moves by another amount, from a half to one and a half shares.
            return from + share * (0.5 + Vectors.Arbitrary(i)) * size;
        }

        return [.. Vectors.Of(coordinates.Size, Moved), z[^1]];
    }
}
