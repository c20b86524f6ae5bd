using Continuation.LinearAlgebra;

namespace Continuation.Problems.Structure;

/// <summary>
/// The invariant faces of a field: sets of states that stay zero once they all are, like a species that is absent.
/// A face is a mask that is true for those states.
/// </summary>
internal sealed class Faces(VectorField field, double[] scale)
{
    // Newton's method leaves about this much, relative to a state's scale, where the state should be zero.
    private const double Residue = 1e-11;

    // It converges only slowly to a singular point, and stops about this far from it.
    private const double Vanishing = 1e-6;

    // Faces are tried at three arbitrary points of these sizes, since a switch may hide a term at one, or a function be
    // undefined.
    private static readonly double[] Sizes = [0.61, 0.013, 7.3];

    private List<int[]>? reservoirs;

    /// <summary>
    /// The faces, from the interior up to those with the most zeros, and whether there were more than the limit.
    /// </summary>
    public (List<bool[]> Faces, bool Truncated) All(int limit)
    {
        List<bool[]> faces = [];
        HashSet<string> seen = [];
        Queue<(bool[] Face, int Freed)> queue = [];
        queue.Enqueue((new bool[field.Size], -1));
        queue.Enqueue((Vectors.Of(field.Size, _ => true), -1));
        while (seen.Count < limit && queue.TryDequeue(out var next))
        {
            bool[] zeros = Without(next.Face, next.Freed);
            bool defined = Shrink(zeros);
            string key = string.Concat(zeros.Select(zero => zero ? "0" : "x"));
            if (!seen.Add(key))
                continue;
            if (defined || !zeros.Contains(true))
                faces.Add(zeros);
            for (int i = 0; i < zeros.Length; i++)
            {
                if (zeros[i])
                    queue.Enqueue((zeros, i));
            }
        }

        return ([.. faces.OrderBy(face => face.Count(zero => zero))], queue.Count > 0);
    }

    /// <summary>
    /// The states of each smallest face whose members feed one another, as the exposed and the infectious do. They sink together
    /// in a trough, and its depth decides when they come back.
    /// </summary>
    public List<int[]> Reservoirs => reservoirs ??= FindReservoirs();

    /// <summary>Finds the face that z lies on, and makes its states exactly zero.</summary>
    public bool[] Snap(double[] z)
    {
        var zeros = Vectors.Of(field.Size, i => Math.Abs(z[i]) <= Residue * scale[i]);
        if (!Shrink(zeros))
            Array.Clear(zeros);
        for (int i = 0; i < zeros.Length; i++)
            z[i] = zeros[i] ? 0 : z[i];
        return zeros;
    }

    /// <summary>
    /// Whether z is all but at a place where the field is undefined because some states are zero, as x/(x + y) is.
    /// </summary>
    public bool IsNearSingularity(double[] z)
    {
        var cleared = Vectors.Of(z.Length, i => i < field.Size && Math.Abs(z[i]) <= Vanishing * scale[i] ? 0 : z[i]);
        return cleared.AsSpan(0, field.Size).Contains(0) && field.Evaluate(cleared).Any(double.IsNaN);
    }

    private static bool[] Without(bool[] face, int state) => Vectors.Of(face.Length, i => face[i] && i != state);

    private List<int[]> FindReservoirs()
    {
        List<int[]> found = [];
        bool[] left = Vectors.Of(field.Size, _ => true);
        Shrink(left);
        while (left.Contains(true))
        {
            bool[] face = Smallest(left);
            int[] members = Array.FindAll(Vectors.Indices(0, face.Length), i => face[i]);
            if (members.Length > 1 && FeedEachOther(members))
                found.Add(members);
            foreach (int i in members)
                left[i] = false;
            Shrink(left);
        }

        return found;
    }

    /// <summary>A face within the given one that holds no smaller face.</summary>
    private bool[] Smallest(bool[] face)
    {
        for (int i = 0; i < face.Length; i++)
        {
            if (!face[i])
                continue;
            bool[] smaller = Without(face, i);
            bool defined = Shrink(smaller);
            if (defined && smaller.Contains(true))
                face = smaller;
        }

        return face;
    }

    /// <summary>Whether no member of a face, when it alone is present, drives another below zero.</summary>
    private bool FeedEachOther(int[] members) => Array.TrueForAll(members, present =>
    {
        bool[] others = Vectors.Of(field.Size, i => i != present && members.Contains(i));
        double[] f = field.Evaluate(Sample(others, Sizes.Min()));
        return Array.TrueForAll(members, i => i == present || f[i] >= 0);
    });

    /// <summary>An arbitrary point on a face, at about this multiple of the scale.</summary>
    private double[] Sample(bool[] zeros, double size) =>
        Vectors.Of(scale.Length, i => i < zeros.Length && zeros[i] ? 0 : scale[i] * size * (1 + Vectors.Arbitrary(i)));

    /// <summary>Reduces a mask to the largest face within it. Returns false if the field is undefined there.</summary>
    private bool Shrink(bool[] zeros)
    {
        if (!zeros.Contains(true))
            return true;
        var f = new double[field.Size];
        for (int pass = 0; pass <= SizeLimits.LargestSmall; pass++)
        {
            bool shrunk = false, definedSomewhere = false;
            foreach (double size in Sizes)
            {
                field.Evaluate(Sample(zeros, size), f);
                bool defined = true;
                for (int i = 0; i < f.Length; i++)
                {
                    if (!zeros[i] || f[i] == 0)
                        continue;
                    if (double.IsNaN(f[i]))
                    {
                        defined = false;
                    }
                    else
                    {
                        zeros[i] = false;
                        shrunk = true;
                    }
                }

                definedSomewhere |= defined;
            }

            if (!shrunk)
                return definedSomewhere;
        }

        // The tail of a front on a grid would go one cell a pass. The interior is a face too.
        Array.Clear(zeros);
        return true;
    }
}
