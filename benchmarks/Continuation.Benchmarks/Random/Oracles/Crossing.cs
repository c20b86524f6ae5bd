namespace Continuation.Benchmarks;

/// <summary>Two neighbouring samples of a branch, on either side of a value of the parameter.</summary>
internal sealed record Crossing(Solution A, Solution B, double Parameter)
{
    // A branch may bend away from its chord by this share of a state's size, and by this share of the chord's own extent.
    private const double Bending = 0.05, ChordShare = 0.75;

    // Near zero, a state's size counts as this share of its typical one.
    private const double LeastSize = 0.2;

    public bool Stable => A.Stable || B.Stable;

    public static List<Crossing> All(Diagram diagram, SolutionKind kind, double p) =>
    [
        .. diagram.Branches.Where(branch => branch.Kind == kind)
            .SelectMany(branch => branch.Samples.Zip(branch.Samples.Skip(1), (a, b) => new Crossing(a, b, p)))
            .Where(crossing => (crossing.A.Parameters[0] < p) != (crossing.B.Parameters[0] < p)),
    ];

    /// <summary>How far a solution with these extremes is from the chord. Up to 1, the branch may pass through it.</summary>
    public double Distance(IReadOnlyList<double> min, IReadOnlyList<double> max, double[] sizes)
    {
        double share = (Parameter - A.Parameters[0]) / (B.Parameters[0] - A.Parameters[0]);
        double Off(double value, double a, double b, double size) =>
            Math.Abs(value - double.Lerp(a, b, share)) / (Bending * size + ChordShare * Math.Abs(b - a));
        return sizes.Select((typical, i) =>
        {
            double size = Math.Max(Math.Abs(min[i]), Math.Abs(max[i])) + LeastSize * typical;
            return Math.Max(Off(min[i], A.Min[i], B.Min[i], size), Off(max[i], A.Max[i], B.Max[i], size));
        }).Max();
    }

    /// <summary>Whether an orbit with these extremes meets the two samples' range in every state.</summary>
    public bool Overlaps(double[] min, double[] max, double[] sizes) => Enumerable.Range(0, sizes.Length).All(i =>
        Math.Min(A.Min[i], B.Min[i]) <= max[i] + Bending * sizes[i]
        && min[i] - Bending * sizes[i] <= Math.Max(A.Max[i], B.Max[i]));

    public override string ToString() => $"{(Stable ? "stable" : "unstable")} {A.Branch}";
}
