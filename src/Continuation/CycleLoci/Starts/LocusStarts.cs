using System.Numerics;
using Continuation.Arclength;
using Continuation.CycleLoci.Homoclinics;
using Continuation.CycleLoci.Multipliers;
using Continuation.Cycles;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Discretization;
using Continuation.Cycles.Orbits;
using Continuation.Exploration;
using Continuation.LinearAlgebra;
using Continuation.Loci;
using Continuation.Problems;

namespace Continuation.CycleLoci.Starts;

/// <summary>
/// The curves of cycles that are yet to be begun. They start at the bifurcations on lines across the plane, at the points of
/// codimension two on known curves, and where a known curve ends on another.
/// </summary>
internal sealed class LocusStarts(Problem problem, LocusSet equilibria, RunMonitor monitor)
{
    // Scouts set out at these distances in the plane from a point of codimension two. The first may be too near to tell the
    // curves apart, and the second too far for the point to matter.
    private static readonly double[] ScoutDistances = [0.02, 0.2];

    // A stable stretch that is narrower than this, in the parameter's unit, is a window in chaos or the tail of a cascade.
    private const double Narrow = 1e-2;

    // Few curves leave the points of equilibria, and they organise the plane. Those that leave the points of cycles are many.
    private const double ScoutWorth = 4;

    private readonly CoordinateChooser chooser = new(problem);
    private readonly Dictionary<SolutionKind, CycleLocus> loci = [];
    private double scouted;

    public List<LocusStart> Pending { get; } = [];

    /// <summary>The work on all curves and scouts so far.</summary>
    public double Work => scouted + loci.Values.Sum(locus => locus.Work);

    /// <summary>The curves through the bifurcations of a family on a line.</summary>
    public void Add(Slice line, TracedBranch<CyclePoint> family)
    {
        // A bifurcation that is regular on the line has a curve that crosses the line.
        double[] across = Array.ConvertAll(problem.Parameters, parameter => parameter == line.Across ? 1.0 : 0);
        var along = line.Branches.Problem.Parameter;
        double Width(List<BranchSample<CyclePoint>> stretch) =>
            (stretch.Max(each => each.Parameter) - stretch.Min(each => each.Parameter)) / along.Scale(stretch[0].Parameter);
        var stretches = family.StableStretches();
        bool hasPeriodOne = family.Start.Orbit.Coordinates.HasPeriodOne;
        var ofOthers =
            hasPeriodOne || family.Origin is { Type: PointType.H or PointType.BPC } ? Priority.Unstable : Priority.Join;
        foreach (var (sample, point) in family.Samples)
        {
            var cycle = (point as CycleBifurcation)?.Cycle ?? sample;
            if (point is null || point.Kind == PointKind.Snic || KindOf(point.Type, cycle) is not { } kind
                || IsBeside(kind, cycle))
            {
                continue;
            }

            double width = stretches.Where(each => each[0].Event == point || each[^1].Event == point).Sum(Width);
            var priority = width > Narrow ? Priority.Stable : ofOthers;
            if (!line.Branches.Reachability.Includes(cycle.Variables))
                priority = Priority.Unreachable;
            double[] z = line.InPlane(cycle.Variables);
            Orbit InPlane()
            {
                var coordinates = chooser.Of(
                    cycle.Orbit.Coordinates.Logarithmic, cycle.Orbit.Coordinates.Face, cycle.Orbit.Coordinates.Winding);
                return cycle.Orbit.Transferred(
                    coordinates.PropagatorLike(cycle.Propagator), cycle.Orbit.Times(), z[problem.Size..]);
            }

            IEnumerable<FirstPoint> Solve() => Begin(kind, InPlane(), across, NearestToCircle(cycle));
            Pending.Add(new(priority, cycle.Orbit.Segments, Solve) { Certain = (kind, z), Worth = Math.Max(1, width / Narrow) });
        }
    }

    /// <summary>The curves of cycles that leave a point of codimension two of equilibria.</summary>
    public void Add(CodimensionTwo point, Func<bool> isServed)
    {
        if (point.Type == PointType.CP)
            return;
        var beside =
            from distance in ScoutDistances
            from curve in equilibria.Curves
            where curve.Locus.Kind == SolutionKind.Hopf && curve.Branch.Samples.Exists(sample => sample.Event == point)
            from hopf in PlaneGeometry.Around(problem, curve.Branch, point.Position, distance)
            select hopf;
        foreach (var hopf in beside)
        {
            var priority = Array.TrueForAll(hopf.Growth, rate => rate.Sign < 0) ? Priority.Stable : Priority.Unstable;
            AddScout(point, hopf, priority, Mesh.FewestSegments, isServed, scout => scout.FromHopf(hopf.Coefficients["omega"]));
        }
    }

    /// <summary>The other curves through a point of codimension two on a curve of cycles, once that has been followed.</summary>
    public void Add(Bifurcation point, TracedCycleLocus curve, Func<bool> isServed)
    {
        if (point is CycleBifurcation { Type: PointType.LPPD or PointType.LPNS or PointType.PDNS or PointType.NSNS } crossing)
            AddCrossing(crossing, curve);
        bool ofSameCycles = point.Type is PointType.R1 or PointType.R2 or PointType.NSS or PointType.NSF;
        bool ofDoubledCycles = point.Type is PointType.R2 or PointType.GPD;
        if (!ofSameCycles && !ofDoubledCycles)
            return;
        foreach (var cycle in ScoutDistances.SelectMany(distance =>
            PlaneGeometry.Around(problem, curve.Branch, point.Position, distance)))
        {
            int segments = cycle.Orbit.Segments;
            var priority = PriorityOf(curve, cycle) == Priority.Unstable ? Priority.Join : PriorityOf(curve, cycle);
            if (ofSameCycles)
                AddScout(point, cycle, priority, segments, isServed, scout => scout.FromCycle());
            if (ofDoubledCycles)
                AddScout(point, cycle, priority, 2 * segments, isServed, scout => scout.FromDoubling());
        }
    }

    /// <summary>The curve on which another has ended, at a point that only this one can locate.</summary>
    public void AddParent(TracedCycleLocus curve, CyclePoint tip, PointType awaited, bool halves)
    {
        var orbit = tip.Orbit;
        if (halves)
        {
            var (own, share) = (orbit.Coordinates, Junction.Halving.Share);
            var shorter = chooser.Of(own.Logarithmic, own.Face, own.WindingOver(share));
            orbit = orbit.Transferred(
                shorter.PropagatorLike(orbit.Propagator), CycleSwitching.FirstShare(tip, share), orbit.Parameters);
        }

        var kind = awaited == PointType.R1 ? SolutionKind.CycleFold : SolutionKind.Doubling;
        Pending.Add(new(PriorityOf(curve, tip), orbit.Segments, () => Beside(Begin(kind, orbit, PlaneGeometry.Heading(tip), 0))));
    }

    /// <summary>What starts from a curve comes no earlier than that did.</summary>
    private static Priority PriorityOf(TracedCycleLocus curve, CyclePoint point) =>
        PriorityOf(curve, point.Singularity!.BoundsAttractor);

    private static Priority PriorityOf(TracedCycleLocus curve, bool boundsAttractor) =>
        curve.Priority == Priority.Stable && !boundsAttractor ? Priority.Unstable : curve.Priority;

    /// <summary>
    /// A branch point of cycles lasts as the parameters change only where it is an invasion, or breaks a symmetry.
    /// </summary>
    private static SolutionKind? KindOf(PointType type, CyclePoint cycle) => type switch
    {
        PointType.LPC => SolutionKind.CycleFold,
        PointType.PD => SolutionKind.Doubling,
        PointType.NS => SolutionKind.Torus,
        PointType.HOM => SolutionKind.Homoclinic,
        PointType.BPC when cycle.Orbit.Coordinates.Face.Contains(true) => SolutionKind.CycleTranscritical,
        _ => null,
    };

    /// <summary>Whether a bifurcation lies too near a homoclinic orbit for its curve to be told from that.</summary>
    private static bool IsBeside(SolutionKind kind, CyclePoint cycle) =>
        kind != SolutionKind.Homoclinic && Saddle.Closeness(cycle, Saddle.Of(cycle)) > CycleLocusWalker.Merged;

    private static Complex NearestToCircle(CyclePoint cycle) =>
        cycle.Multipliers.Where(each => !each.IsReal).OrderBy(each => Math.Abs(each.Log)).FirstOrDefault().OnCircle;

    /// <summary>A start at a point of codimension two would hide it, so one beside it is taken.</summary>
    private IEnumerable<FirstPoint> Beside(IEnumerable<FirstPoint> starts) =>
        from start in starts
        from neighbour in start.Locus.Neighbours(start.Point).Where(point => problem.Contains(point.Variables)).Take(1)
        let fitted = start.Locus.Rebase(neighbour)
        where fitted is not null
        select start with { Point = fitted };

    /// <summary>The curve of the other multiplier that is critical at a point.</summary>
    private void AddCrossing(CycleBifurcation point, TracedCycleLocus curve)
    {
        var cycle = point.Cycle;
        var other = cycle.Multipliers.MinBy(each => Math.Abs(each.Log));
        var kind = other.IsPositive ? SolutionKind.CycleFold : other.IsNegative ? SolutionKind.Doubling : SolutionKind.Torus;
        bool restAreStable =
            cycle.Multipliers.Count(each => each.Log > -Math.Abs(other.Log) - cycle.Noise) <= (other.IsReal ? 1 : 2);

        // The two curves may be tangent in the plane, where the parameters turn back along one, so any generic direction serves.
        double[] along = [.. problem.Parameters.Select((parameter, j) =>
            Vectors.Generic(j) * parameter.Scale(point.Position[parameter.Index]))];
        IEnumerable<FirstPoint> Solve() => Beside(Begin(kind, cycle.Orbit, along, other.OnCircle));
        Pending.Add(new(PriorityOf(curve, restAreStable), cycle.Orbit.Segments, Solve) { Origin = point });
    }

    private void AddScout(
        Bifurcation origin, CurvePoint from, Priority priority, int segments, Func<bool> isServed,
        Func<Scout, IEnumerable<CyclePoint>> firstCycles)
    {
        List<FirstPoint> Solve()
        {
            Scout scout = new(problem, chooser, from);
            List<FirstPoint> starts = [];
            foreach (var first in isServed() ? [] : firstCycles(scout))
            {
                if (scout.Follow(first, monitor) is var (type, cycle) && KindOf(type, cycle) is { } kind
                    && !IsBeside(kind, cycle))
                {
                    starts.AddRange(Begin(kind, cycle.Orbit, scout.Along, NearestToCircle(cycle)));
                }
            }

            scouted += scout.Work;
            return starts;
        }

        double worth = origin is CodimensionTwo ? ScoutWorth : 1 / ScoutWorth;
        Pending.Add(new(priority, segments, Solve) { Origin = origin, Worth = worth });
    }

    private IEnumerable<FirstPoint> Begin(
        SolutionKind kind, Orbit orbit, double[] along, Complex multiplier)
    {
        if (!loci.TryGetValue(kind, out var locus))
        {
            locus = kind == SolutionKind.Homoclinic
                ? new HomoclinicLocus(problem, chooser)
                : new MultiplierLocus(problem, chooser, kind);
            loci[kind] = locus;
        }

        // Only explicit steps are cut at corners.
        if (kind == SolutionKind.Homoclinic && problem.Field.Switches is null && !orbit.Propagator.IsCollocation)
            orbit = orbit.Transferred(orbit.Coordinates.Collocation, orbit.Times(), orbit.Parameters);
        return locus.Start(orbit, along, multiplier) is { } point ? [new(locus, point)] : [];
    }
}
