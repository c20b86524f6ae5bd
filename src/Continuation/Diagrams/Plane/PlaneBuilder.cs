using Continuation.Arclength;
using Continuation.CycleLoci;
using Continuation.Diagrams.Building;
using Continuation.Equilibria;
using Continuation.Integration;
using Continuation.LinearAlgebra;
using Continuation.Loci;
using Continuation.Problems;
using static System.FormattableString;

namespace Continuation.Diagrams.Plane;

/// <summary>Computes a diagram in two parameters, and writes it as a result.</summary>
internal sealed class PlaneBuilder : IDiagramBuilder
{
    // A state this far below its natural size, such as a velocity at rest, is rounding.
    private const double Rounding = 1e-15;

    private readonly Model model;
    private readonly DiagramOptions options;
    private readonly Problem problem;
    private readonly ActiveParameter horizontal, vertical;
    private readonly RunMonitor monitor;
    private readonly PlaneWarnings findings;
    private readonly LocusSet loci;
    private readonly CycleStage cycles;

    public PlaneBuilder(Model model, DiagramOptions options, RunMonitor monitor)
    {
        (this.model, this.options, this.monitor) = (model, options, monitor);
        problem = Problem.Suspended(model, options, options.Vary);
        Limitations.Refuse(problem, options);
        (horizontal, vertical) = (problem.Parameter, problem.FurtherParameters[0]);
        findings = new(problem);
        loci = new(problem, findings.Said, monitor);
        cycles = new(model, options, problem, loci, monitor);
    }

    public int Samples =>
        loci.Curves.Sum(curve => curve.Branch.Samples.Count) + CycleCurves.Sum(curve => curve.Branch.Samples.Count);

    private List<TracedCycleLocus> CycleCurves => cycles.Queue.Known.Curves;

    public Diagram Compute()
    {
        if (!problem.HasClock)
            loci.Explore(Line);
        var motions = options.Cycles && (problem.Size > 1 || problem.Angles.Any)
            ? cycles.Explore(() => Arrange(CycleCurves.FindAll(curve => curve.MayBoundRegion)))
            : null;
        CurveListing listing = new(problem, loci.Curves, CycleCurves) { Snic = SnicParts.Find(loci.Curves, cycles.Lines) };
        listing.Curves.ForEach(each => findings.Inspect(each.Id, each.Curve.Branch));
        listing.CycleCurves.ForEach(each => findings.Inspect(each.Id, each.Curve.Branch));
        loci.Slices.ForEach(findings.Inspect);
        var regions = monitor.IsCancelled
            ? []
            : new RegionFinder(Arrange([]), [horizontal.Name, vertical.Name], Equilibria).Find(motions);
        if (motions is not null && !monitor.IsCancelled)
            findings.Inspect(cycles, motions);
        findings.Said.AddRange(listing.Blurred.Select(point =>
            Invariant($"{point.Id} is known only to about {point.Error:0e0}, and may be more degenerate than ")
            + "its label says. Change a third parameter a little to see what it is made of."));
        List<string> warnings = [.. model.Warnings, .. problem.Warnings];
        if (monitor.IsCancelled)
            warnings.Insert(0, "The computation was interrupted, so curves and points may be missing, and there are no regions.");
        return new(model, options)
        {
            Branches = listing.Branches,
            Points = listing.Points,
            At =
            [
                .. options.At.SelectMany(p => listing.At(horizontal, p)),
                .. options.AtSecond.SelectMany(q => listing.At(vertical, q)),
            ],
            Regions = monitor.IsCancelled ? [] : regions,
            Angles = problem.NamedAngles,
            Warnings = findings.Warnings(warnings),
        };
    }

    public Diagram Snapshot()
    {
        CurveListing listing = new(problem, loci.Curves, CycleCurves);
        return new(model, options) { Branches = listing.Branches, Points = listing.Points };
    }

    private Problem Line(ActiveParameter across, double held) => CycleStage.Line(model, options, across, held);

    /// <summary>The plane, cut along the curves of equilibria and these of cycles.</summary>
    private Arrangement Arrange(List<TracedCycleLocus> ofCycles) => new(
        new(horizontal.Low, vertical.Low),
        new(horizontal.High, vertical.High),
        [
            .. loci.Curves.Select(curve => PlaneGeometry.Polygon(problem, curve.Branch)),
            .. ofCycles.Select(curve => PlaneGeometry.Polygon(problem, curve.Branch)),
        ]);

    /// <summary>The equilibria at each place. One line serves all places that lie above one another.</summary>
    private Dictionary<PlanePoint, List<Equilibrium>> Equilibria(IEnumerable<PlanePoint> places)
    {
        if (problem.HasClock)
            return places.Distinct().ToDictionary(place => place, _ => new List<Equilibrium>());
        var columns = places.Distinct().GroupBy(place => place.X, place => place.Y).ToList();
        var slices = new Slice[columns.Count];
        Workers.For(slices.Length, Workers.Count(options.Threads), k =>
            slices[k] = new(
                Line(horizontal, columns[k].Key), horizontal, columns[k].Key, [.. columns[k]], new(null, monitor.Cancellation)));
        Array.ForEach(slices, findings.Inspect);
        return columns.Zip(slices)
            .SelectMany(each => each.First.Select(y => (new PlanePoint(each.First.Key, y), EquilibriaAt(each.Second, y))))
            .ToDictionary();
    }

    // Branches lead to the equilibria that a search at one place misses, such as one of the two beside a fold.
    private static List<Equilibrium> EquilibriaAt(Slice slice, double y)
    {
        var line = slice.Branches.Problem;
        double[] Clean(double[] z) =>
            Vectors.Of(z.Length, i => i < line.Size && Math.Abs(z[i]) < Rounding * line.Scaling.Natural[i] ? 0 : z[i]);
        List<double[]> roots = [];
        var crossings = slice.Branches.Branches.SelectMany(branch => branch.At(y));
        foreach (var sample in crossings.OfType<BranchSample<EquilibriumPoint>>())
        {
            if (!roots.Exists(root => line.Scaling.Distance(root, sample.Point.Position) < Scaling.SameRegularSolution))
                roots.Add(Clean(sample.Point.Position));
        }

        return Equilibrium.InOrder(line, roots);
    }
}
