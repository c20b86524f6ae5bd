using Continuation.Cycles.Discretization;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Orbits;

/// <summary>
/// A closed orbit as a vector of unknowns, in this order: a block for each segment, of its first state (its node) and the
/// logarithm of its duration; the further active parameters; the states inside the segments, if the propagator has any; and the
/// principal parameter. A place on the orbit is a segment's number plus a share of that segment.
/// </summary>
internal readonly record struct Orbit(Propagator Propagator, double[] Unknowns)
{
    /// <summary>The largest share of a segment whose place does not round to the next segment's number.</summary>
    public const double LastShare = 1 - 1e-12;

    public Coordinates Coordinates => Propagator.Coordinates;

    public int Size => Propagator.Layout.States;

    public int BlockSize => Size + 1;

    public int Segments { get; } = (Unknowns.Length - Propagator.Layout.Parameters) / UnknownsPerSegment(Propagator);

    /// <summary>The number of unknowns without the states inside the segments, which merely follow the others.</summary>
    public int CondensedLength => Segments * BlockSize + Propagator.Layout.Parameters;

    /// <summary>The principal one.</summary>
    public double Parameter => Unknowns[^1];

    public Span<double> FurtherParameters => Unknowns.AsSpan(Segments * BlockSize, Propagator.Layout.Parameters - 1);

    /// <summary>A copy of all the active parameters, in the problem's order.</summary>
    public double[] Parameters => [.. FurtherParameters, Parameter];

    public double Period
    {
        get
        {
            double sum = 0;
            for (int k = 0; k < Segments; k++)
                sum += Duration(k);
            return sum;
        }
    }

    public static Orbit Empty(Propagator propagator, int segments) =>
        new(propagator, new double[segments * UnknownsPerSegment(propagator) + propagator.Layout.Parameters]);

    /// <summary>
    /// The orbit whose segments end at <paramref name="times"/>, which start at 0, through the states that a function gives at
    /// any times. The parameters are in the problem's order, with the principal one last.
    /// </summary>
    public static Orbit Through(Propagator propagator, double[] times, double[] parameters, Func<double[], double[]> states)
    {
        int segments = times.Length - 1, n = propagator.Coordinates.Size, perSegment = 1 + propagator.Stages;
        var wanted = new double[segments * perSegment];
        for (int k = 0; k < segments; k++)
        {
            wanted[k * perSegment] = times[k];
            for (int s = 0; s < propagator.Stages; s++)
                wanted[k * perSegment + 1 + s] = times[k] + propagator.Nodes[s] * (times[k + 1] - times[k]);
        }

        double[] values = states(wanted);
        var orbit = Empty(propagator, segments);
        for (int k = 0; k < segments; k++)
        {
            var own = values.AsSpan(k * perSegment * n, perSegment * n);
            own[..n].CopyTo(orbit.Node(k));
            own[n..].CopyTo(orbit.Interior(k));
            orbit.LogDuration(k) = Math.Log(times[k + 1] - times[k]);
        }

        orbit.SetParameters(parameters);
        return orbit;
    }

    /// <summary>The place at a time, given the <see cref="Times"/> of the nodes.</summary>
    public static double Place(double[] nodes, double time)
    {
        int found = Array.BinarySearch(nodes, time);
        int lastBefore = found >= 0 ? found : ~found - 1;
        int k = Math.Clamp(lastBefore, 0, nodes.Length - 2);
        return k + Math.Min((time - nodes[k]) / (nodes[k + 1] - nodes[k]), LastShare);
    }

    /// <summary>The segment after segment k, round the orbit.</summary>
    public int Next(int k) => k + 1 == Segments ? 0 : k + 1;

    public int Previous(int k) => k == 0 ? Segments - 1 : k - 1;

    public Span<double> Block(int k) => Unknowns.AsSpan(k * BlockSize, BlockSize);

    /// <summary>The node after the last is the first.</summary>
    public Span<double> Node(int k) => Unknowns.AsSpan((k == Segments ? 0 : k) * BlockSize, Size);

    /// <summary>The node at which segment k ends. For the last segment that is the first node, after the orbit's turns.</summary>
    public ReadOnlySpan<double> End(int k) =>
        k + 1 == Segments && Coordinates.Winds ? Vectors.Sum(Node(0), 1, Coordinates.Shift) : Node(k + 1);

    public ref double LogDuration(int k) => ref Unknowns[k * BlockSize + Size];

    public double Duration(int k) => Math.Exp(LogDuration(k));

    public Span<double> Interior(int k) => Interiors(k, 1);

    /// <summary>The states inside so many segments, one after another.</summary>
    public Span<double> Interiors(int first, int count) =>
        Unknowns.AsSpan(CondensedLength - 1 + first * Propagator.Stages * Size, count * Propagator.Stages * Size);

    public void CopyParametersTo(Span<double> parameters)
    {
        FurtherParameters.CopyTo(parameters);
        parameters[^1] = Parameter;
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        parameters[..^1].CopyTo(FurtherParameters);
        Unknowns[^1] = parameters[^1];
    }

    /// <summary>Coordinates u and then this orbit's parameters: an argument of the coordinates' field.</summary>
    public double[] WithParameters(ReadOnlySpan<double> u) => [.. u, .. FurtherParameters, Parameter];

    /// <summary>A node as a point of the problem.</summary>
    public double[] Point(int k)
    {
        Span<double> parameters = stackalloc double[Propagator.Layout.Parameters];
        CopyParametersTo(parameters);
        return Coordinates.ToPoint(Node(k), parameters);
    }

    /// <summary>The time of each node, and then the period.</summary>
    public double[] Times()
    {
        var times = new double[Segments + 1];
        for (int k = 0; k < Segments; k++)
            times[k + 1] = times[k] + Duration(k);
        return times;
    }

    /// <summary>The coordinates at each of the times, which may go round more than once, one after another.</summary>
    public double[] At(double[] times)
    {
        double[] nodes = Times();
        double[] u = Propagator.Sample(this, Array.ConvertAll(times, time => Place(nodes, time % nodes[^1])));
        for (int at = 0; at < times.Length && Coordinates.Winds; at++)
        {
            Vectors.AddScaled(
                u.AsSpan(at * Size, Size), Math.Round((times[at] - times[at] % nodes[^1]) / nodes[^1]), Coordinates.Shift);
        }

        return u;
    }

    /// <summary>
    /// The same course for another propagator, which may be another problem's, with segments that end at these times.
    /// </summary>
    public Orbit Transferred(Propagator propagator, double[] times, double[] parameters)
    {
        var orbit = this;
        return Through(propagator, times, parameters, at => propagator.Coordinates.Convert(orbit.Coordinates, orbit.At(at)));
    }

    private static int UnknownsPerSegment(Propagator propagator) => propagator.Layout.States * (1 + propagator.Stages) + 1;
}
