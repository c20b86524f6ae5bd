using Continuation.Arclength;
using Continuation.CycleLoci;
using Continuation.Cycles;
using Continuation.Diagrams.Building;
using Continuation.Loci;
using Continuation.Problems;

namespace Continuation.Diagrams.Plane;

/// <summary>
/// The curves and special points of a diagram in two parameters, as they stand, numbered and in the user's terms.
/// </summary>
internal sealed class CurveListing
{
    // A point beside which curves stall is known to this many times their distance from it.
    private const double BlurFactor = 10;

    private readonly Problem problem;
    private readonly CurveSamples samples;
    private readonly PointLabels labels;
    private readonly List<Bifurcation> bifurcations;

    public CurveListing(Problem problem, List<TracedLocus> curves, List<TracedCycleLocus> cycleCurves)
    {
        (this.problem, samples, labels) = (problem, new(problem), new(problem.IsMap));
        Dictionary<SolutionKind, int> counts = [];
        string Mention<TPoint>(SolutionKind kind, TracedBranch<TPoint> branch)
            where TPoint : CurvePoint
        {
            string id = $"{Prefix(kind)}{counts[kind] = counts.GetValueOrDefault(kind) + 1}";
            labels.Mention(id, branch);
            return id;
        }

        Curves = curves.ConvertAll(curve => (Mention(curve.Locus.Kind, curve.Branch), curve));
        CycleCurves =
            [.. cycleCurves.OrderBy(curve => curve.Locus.Kind).Select(curve => (Mention(KindOf(curve), curve.Branch), curve))];
        bifurcations = labels.Number();
    }

    public List<(string Id, TracedLocus Curve)> Curves { get; }

    public List<(string Id, TracedCycleLocus Curve)> CycleCurves { get; }

    /// <summary>The samples of fold curves that lie on an invariant circle.</summary>
    public HashSet<LocusPoint> Snic { get; init; } = [];

    public List<Branch> Branches =>
    [
        .. Curves.Select(each => Describe(each.Id, each.Curve.Locus.Kind, each.Curve.Branch, each.Curve.Initial, Describe)),
        .. CycleCurves.Select(each => Describe(each.Id, KindOf(each.Curve), each.Curve.Branch, initial: false, samples.Of)),
    ];

    public List<SpecialPoint> Points => bifurcations.ConvertAll(Describe);

    /// <summary>
    /// The points beside which curves stall. Their equations are singular, so they are known no better than that.
    /// </summary>
    public IEnumerable<SpecialPoint> Blurred => bifurcations.Where(point => Blur(point) > 0).Select(Describe);

    /// <summary>Where the curves pass a value of a parameter.</summary>
    public IEnumerable<Solution> At(ActiveParameter parameter, double value)
    {
        Solution Exactly(Solution solution, string id, SolutionKind kind, CurvePoint cut)
        {
            double[] z = [.. cut.Variables];
            z[parameter.Index] = value;
            return Place(solution, id, kind, null, z);
        }

        foreach (var (id, curve) in Curves)
        {
            foreach (var (arc, cut) in PlaneGeometry.Cuts(problem, curve.Branch, parameter, value))
            {
                var solution = samples.Of(new BranchSample<LocusPoint>(cut));
                solution.Snic = Snic.Contains(arc.Start) || Snic.Contains(arc.End);
                yield return Exactly(solution, id, curve.Locus.Kind, cut);
            }
        }

        foreach (var (id, curve) in CycleCurves)
        {
            foreach (var (arc, rough) in PlaneGeometry.Cuts(problem, curve.Branch, parameter, value))
            {
                var (cut, _) = new LocusZero(curve.Locus, arc).Refine(rough, point => point.Variables[parameter.Index] - value);
                yield return Exactly(samples.Of(new BranchSample<CyclePoint>(cut)), id, KindOf(curve), cut);
            }
        }
    }

    private static string Prefix(SolutionKind kind) => kind switch
    {
        SolutionKind.Fold => "fold",
        SolutionKind.Hopf => "hopf",
        SolutionKind.Transcritical => "tc",
        SolutionKind.Pitchfork => "pf",
        SolutionKind.CycleFold => "lpc",
        SolutionKind.Doubling => "pd",
        SolutionKind.Torus => "ns",
        SolutionKind.Homoclinic => "hom",
        _ => "bpc",
    };

    /// <summary>A map's fixed points are its equilibria, so their folds and invasions are of those kinds.</summary>
    private SolutionKind KindOf(TracedCycleLocus curve) =>
        (curve.Locus.Kind, problem.IsMap && curve.Branch.Start.Orbit.Segments == 1) switch
        {
            (SolutionKind.CycleFold, true) => SolutionKind.Fold,
            (SolutionKind.CycleTranscritical, true) => SolutionKind.Transcritical,
            var (kind, _) => kind,
        };

    private Solution Place(Solution solution, string id, SolutionKind kind, Bifurcation? point, double[] z)
    {
        solution.Kind = kind;
        return solution.On(id, labels.Id(point), problem.Readout.Parameters(z), solution.Stable);
    }

    private Branch Describe<TPoint>(
        string id, SolutionKind kind, TracedBranch<TPoint> branch, bool initial, Func<BranchSample<TPoint>, Solution> describe)
        where TPoint : CurvePoint => new()
        {
            Id = id,
            Kind = kind,
            From = initial ? "init" : labels.Origin(id, branch),
            Samples = branch.Samples.ConvertAll(sample =>
                Place(describe(sample), id, kind, sample.Event, sample.Event?.Position ?? sample.Point.Variables)),
            Ends = Array.ConvertAll(branch.Sides, side => side.End ?? BranchEnd.Unfinished),
        };

    private Solution Describe(BranchSample<LocusPoint> sample)
    {
        var solution = samples.Of(sample);
        solution.Snic = Snic.Contains(sample.Point);
        return solution;
    }

    private SpecialPoint Describe(Bifurcation point)
    {
        var onEquilibria = Curves.SelectMany(each => each.Curve.Branch.Samples).FirstOrDefault(sample => sample.Event == point);
        var solution = onEquilibria is null ? samples.Of(point) : samples.Of(onEquilibria);
        return new()
        {
            Id = labels.Id(point)!,
            Type = labels.TypeOf(point),
            Branches = labels.Branches(point),
            Solution = Place(solution, labels.Branches(point)[0], solution.Kind, point, point.Position),
            Error = Math.Max(point.Error, BlurFactor * Blur(point) * problem.Parameter.Scale(point.Parameter)),
            Kind = point.Kind?.Word(),
            Coefficients = point.Coefficients,
        };
    }

    /// <summary>How far from a point the curves stall that do so beside it, in scaled variables.</summary>
    private double Blur(Bifurcation point) => Curves.SelectMany(each => each.Curve.Branch.Sides)
        .Where(side => side is { End.Reason: EndReason.Stalled, Subarcs: [_, ..] })
        .Select(side => problem.Scaling.Distance(point.Position, side.Subarcs[^1].To.Point.Variables))
        .Where(distance => distance < CodimensionTwo.Rough).DefaultIfEmpty().Max();
}
