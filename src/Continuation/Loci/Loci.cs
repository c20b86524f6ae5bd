using System.Numerics;

namespace Continuation;

/// <summary>A curve of bifurcations as it was traced, and whether it came from the branch through the initial state.</summary>
internal sealed record TracedLocus(Locus Locus, Trail<LocusPoint> Trail, bool Initial);

/// <summary>
/// Every curve of bifurcations in the plane of two parameters. One-parameter diagrams along lines in both directions give
/// points to start from, and so does each point where curves meet.
/// </summary>
internal sealed class Loci(Problem problem, List<string> warnings, CancellationToken cancellation)
{
    /// <summary>The budget of curves.</summary>
    public const int MostCurves = 200;

    private const int InnerSlices = 7;
    private const double FirstStep = 2.3e-3;

    private readonly Queue<CodimensionTwo> unswitched = [];
    private readonly List<CodimensionTwo> points = [];

    public List<TracedLocus> Curves { get; } = [];

    /// <summary>The lines that gave the seeds.</summary>
    public List<Slice> Slices { get; } = [];

    /// <param name="slice">The problem in the first parameter, or else the second, at a value of the other.</param>
    public void Explore(Func<bool, double, Problem> slice)
    {
        var (start, n) = (problem.Start, problem.Size - 1);
        static IEnumerable<double> Values(Problem along) =>
            [.. EquilibriumBranches.Spread(along, InnerSlices), along.Low, along.High];
        (bool First, double Held)[] lines =
        [
            (true, start[n]), (false, start[n + 1]),
            .. Values(slice(false, start[n + 1])).Select(held => (true, held)), .. Values(problem).Select(held => (false, held)),
        ];
        foreach (var (first, held) in lines.Distinct().TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            // On an edge of the plane a model may lose a state or gain a total. The lines inside it see the same curves.
            var along = slice(first, held);
            if (!problem.Reduction.Kept.AsSpan(..^1).SequenceEqual(along.Reduction.Kept))
                continue;
            Slices.Add(new(along, first, held, [], cancellation));
            var branches = Slices[^1].Branches;
            foreach (var point in branches.Points)
            {
                double[] z = [.. point.Position.AsSpan(0, n), first ? held : point.Parameter, first ? point.Parameter : held];
                bool initial = branches.Initial?.Stations.Exists(station => station.Event == point) == true;
                if (point.Multiplicity > (point.Type == PointType.H ? 2 : 1) && held != along.Low)
                {
                    warnings.Add("Several eigenvalues cross at once on some lines, as with a symmetry. "
                        + "Curves of such points are not followed, so a region may hold parts that differ.");
                }
                else if (point.Kind == Corner.Kind)
                {
                    warnings.Add("Some branches fold at a corner, where the equations switch. "
                        + "Curves of such folds are not followed, so a region may hold parts that differ.");
                }
                else if (point.Kind != "multiple")
                {
                    Grow(z, KindOf(point), new(0, point.Omega), initial);
                }
            }
        }
    }

    public void Register(CodimensionTwo point)
    {
        double tolerance = point.Kind is null ? 1e-7 : CodimensionTwo.Rough;
        if ((point.Original = points.Find(other =>
            other.Type == point.Type && problem.Distance(other.Position, point.Position) < tolerance)) is not null)
        {
            return;
        }

        points.Add(point);
        unswitched.Enqueue(point);
    }

    private static SolutionKind KindOf(EquilibriumBifurcation point) => point.Type switch
    {
        PointType.LP => SolutionKind.Fold,
        PointType.H => SolutionKind.Hopf,
        _ => point.Kind == "pitchfork" ? SolutionKind.Pitchfork : SolutionKind.Transcritical,
    };

    private void Grow(double[] z, SolutionKind kind, Complex eigenvalue, bool initial)
    {
        Trace(z, kind, eigenvalue, null, initial);
        while (unswitched.TryDequeue(out var point))
        {
            if (point.Type == PointType.BT)
                Trace(point.Position, SolutionKind.Hopf, 0, point, false);
            foreach (var value in point.Type is PointType.CP or PointType.GH ? [] : point.Critical)
            {
                var zero = point.Kind is null ? SolutionKind.Fold : SolutionKind.Transcritical;
                Trace(point.Position, value != 0 ? SolutionKind.Hopf : zero, value, point, false);
            }
        }
    }

    private void Trace(double[] z, SolutionKind kind, Complex eigenvalue, CodimensionTwo? origin, bool initial)
    {
        // The second parameter is a state that never moves, but it is in no face.
        double[] copy = [.. z.AsSpan(..^2), problem.ScaleAt(z)[^2], z[^1]];
        bool[] face = problem.Faces.Snap(copy);
        Locus locus = kind == SolutionKind.Hopf ? new HopfLocus(problem, face) : new ZeroLocus(problem, face, kind);
        if (locus.Start([.. copy.AsSpan(..^2), .. z.AsSpan(^2..)], eigenvalue) is not { } rough
            || problem.Distance(rough.Point, z) > 1e-3)
        {
            // Branches that cross on one line only are no curve, and on an edge of the plane anything may be degenerate.
            bool inside = z[^1] > problem.Low && z[^1] < problem.High
                && problem.Domain.Margin(problem.Domain.Low.Length - 1, z[^2]) > 0;
            if (inside && kind is SolutionKind.Fold or SolutionKind.Hopf && !Passes(kind, z))
            {
                warnings.Add($"The {kind.ToString().ToLowerInvariant()} curve through {problem.Parameters(z)} could not be "
                    + "started. Try narrower ranges around it.");
            }

            return;
        }

        if (Regular(locus, rough) is not { } start || Curves.Exists(curve => Holds(curve, kind, start))
            || cancellation.IsCancellationRequested)
        {
            return;
        }

        if (Curves.Count == MostCurves)
        {
            warnings.Add($"The budget of {MostCurves} curves is used up. Try --nonnegative, a --box or narrower ranges.");
            return;
        }

        var trail = new Trail<LocusPoint>(start, origin);
        var walker = new LocusWalker(problem, locus, trail, this, cancellation);
        walker.Walk(trail.Forward, start, FirstStep);
        if (trail.Forward.End!.Reason == EndReason.Closed)
            trail.Backward.End = trail.Forward.End;
        else
            walker.Walk(trail.Backward, locus.Reverse(start) ?? start, FirstStep);

        // Where branches meet at one place only, rounding still lets a few tiny steps succeed.
        bool isolated = kind is SolutionKind.Transcritical or SolutionKind.Pitchfork
            && (trail.Forward.End.Reason, trail.Backward.End!.Reason) is (EndReason.Stalled, EndReason.Stalled)
            && trail.Stations.TrueForAll(station => problem.Distance(station.Point.Point, z) < FirstStep);
        if (!isolated)
            Curves.Add(new(locus, trail, initial));
    }

    /// <summary>The point itself, or one beside it if a test is zero there, which a start would hide.</summary>
    private LocusPoint? Regular(Locus locus, LocusPoint point)
    {
        bool Fits(LocusPoint? each) =>
            each is not null && problem.Contains(each.Point) && (locus.Kind != SolutionKind.Hopf || each.Takens.Sign > 0);
        if (Fits(point) && point.Watched.All(test => test.Noise == 0 || Math.Abs(test.Value) > 1e4 * test.Noise))
            return point;
        return new[] { FirstStep / 3, -FirstStep / 3 }.Select(step => locus.Beside(point, step)).FirstOrDefault(Fits);
    }

    private bool Holds(TracedLocus curve, SolutionKind kind, LocusPoint point) =>
        curve.Locus.Kind == SolutionKind.Hopf == (kind == SolutionKind.Hopf)
            && (curve.Trail.Contains(point.Position) || Array.Exists(curve.Trail.Sides, side =>
                side.Limit is { } end && problem.Distance(end.Point.Point, point.Point) < SingularPoint.Reach));

    private bool Passes(SolutionKind kind, double[] z) =>
        Curves.Exists(curve =>
            curve.Locus.Kind == kind && curve.Trail.Stations.Exists(station => problem.Distance(station.Point.Point, z) < 1e-4));
}
