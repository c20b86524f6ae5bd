using System.Numerics;

namespace Continuation;

/// <summary>Turns the trails that were traced into a result: it numbers branches and points, and says what is doubtful.</summary>
internal sealed class DiagramDraft(
    Problem problem, EquilibriumBranches equilibria, CycleFamilies cycles, bool slopes, List<string> warnings)
{
    private readonly Solutions solutions = new(problem, slopes);
    private readonly PointLabels labels = new();
    private readonly List<Solution> at = [];

    public static Diagram Compute(Model model, DiagramOptions options, CancellationToken cancellation)
    {
        var problem = new Problem(model, options, options.Vary[0]);
        List<string> warnings = [.. model.Warnings, .. problem.Warnings];

        var equilibria =
            new EquilibriumBranches(problem, warnings, cancellation) { Searches = options.Search, Switches = options.Switching };
        equilibria.Explore(options.At);
        var cycles =
            new CycleFamilies(problem, equilibria, options.Doublings, Workers.Count(options.Threads), warnings, cancellation);
        if (options.Cycles && problem.Size > 1)
            cycles.Explore(options.At);

        if (cancellation.IsCancellationRequested)
            warnings.Add("The computation was interrupted, so branches and points may be missing.");
        var diagram = new DiagramDraft(problem, equilibria, cycles, options.Slopes, warnings).Finish(model, options);
        if (options.Certify)
            Certification.Certify(model, options, problem, diagram.Points, warnings, cancellation);
        return diagram;
    }

    private Diagram Finish(Model model, DiagramOptions options)
    {
        if (equilibria.Trails.Count == 0)
            warnings.Add("No equilibrium was found in the range and the domain. If there is one, give an initial state near it.");
        foreach (var (index, trail) in equilibria.Trails.Index())
            labels.Mention($"eq{index + 1}", trail);
        foreach (var (index, trail) in cycles.Trails.Index())
            labels.Mention($"cy{index + 1}", trail);

        var points = labels.Number();
        warnings.AddRange(points.Where(point => point.Doubt is not null)
            .Select(point => $"{labels.Id(point)} at {problem.Describe(point.Parameter)} {point.Doubt}."));

        List<Branch> branches = [];
        foreach (var (index, trail) in equilibria.Trails.Index())
            branches.Add(Finish($"eq{index + 1}", trail, trail == equilibria.Initial, options, solutions.Of, station => station));
        foreach (var (index, trail) in cycles.Trails.Index())
        {
            branches.Add(Finish($"cy{index + 1}", trail, false, options, solutions.Of, station =>
                station.Event is null && Mesh.Refine(cycles.Curve, station.Point, holdParameter: true) is { } fine
                    ? new(fine)
                    : station));
        }

        return new(model, options)
        {
            Branches = branches,
            Points = points.ConvertAll(Describe),
            At = [.. options.At.SelectMany(p => at.Where(solution => solution.Parameters[0] == p))],
            Extrema =
            [
                .. from entry in equilibria.Trails.Index()
                   where slopes
                   from found in Extremum.Along(problem, entry.Item)
                   let solution = solutions.Of(new Station<EquilibriumPoint>(found.Point))
                   orderby found.Point.Parameter
                   select new Extremum(model.States.Keys[found.State], found.Largest,
                       solution.On($"eq{entry.Index + 1}", null, problem.Parameters(found.Point.Parameter),
                           Test.AllNegative(found.Point.Growth))),
            ],
            Regimes = RegimeFinder.Find(problem, branches),
            Warnings = warnings,
        };
    }

    /// <summary>
    /// Whether each sample is stable. One whose growth rates are lost in noise is as its neighbours are, since no special
    /// point lies between.
    /// </summary>
    private static bool[] Stability<TPoint>(List<Station<TPoint>> stations)
        where TPoint : CurvePoint
    {
        bool?[] stable = [.. stations.Select(station => station.Event is null ? Test.IsStable(station.Point.Growth) : false)];
        for (int k = 1; k < stable.Length; k++)
            stable[k] ??= stations[k - 1].Event is null ? stable[k - 1] : null;
        for (int k = stable.Length - 2; k >= 0; k--)
            stable[k] ??= stable[k + 1];
        return Array.ConvertAll(stable, verdict => verdict == true);
    }

    private Branch Finish<TPoint>(
        string id,
        Trail<TPoint> trail,
        bool initial,
        DiagramOptions options,
        Func<Station<TPoint>, Solution> describe,
        Func<Station<TPoint>, Station<TPoint>> polish)
        where TPoint : CurvePoint
    {
        Solution Sample(Station<TPoint> station, double p, bool stable) =>
            describe(station).On(id, labels.Id(station.Event), problem.Parameters(p), stable);

        foreach (double p in options.At)
        {
            foreach (var station in trail.At(p))
            {
                if (station is null)
                {
                    warnings.Add($"Branch {id} passes {problem.Describe(p)}, but its solution there could not be computed. "
                        + "Try a value beside it.");
                }
                else if (polish(station) is var exact
                    && Sample(exact, p, exact.Event is null && Test.AllNegative(exact.Point.Growth)) is var solution
                    && !at.Exists(other => Same(other, solution)))
                {
                    at.Add(solution);
                }
            }
        }

        warnings.AddRange(Audit.Warnings(problem, id, trail));
        var stations = trail.Stations;
        bool[] stable = Stability(stations);
        var samples =
            stations.Select((station, k) =>
                Sample(station,
                    Math.Clamp(station.Event?.Parameter ?? station.Point.Parameter, problem.Low, problem.High), stable[k]))
                    .ToList();
        return new()
        {
            Id = id,
            Kind = samples[0].Kind,
            From = initial ? "init" : labels.Origin(id, trail),
            Samples = samples,
            Ends = [trail.Backward.End!, trail.Forward.End!],
        };
    }

    // A solution at the end of a step is met twice, and a special point once on each of its branches.
    private static bool Same(Solution a, Solution b) =>
        a.Parameters[0] == b.Parameters[0]
            && (a.Point is not null ? a.Point == b.Point : a.Branch == b.Branch && a.State.Values.SequenceEqual(b.State.Values));

    private SpecialPoint Describe(Bifurcation point)
    {
        var equilibrium = point as EquilibriumBifurcation;
        return new()
        {
            Id = labels.Id(point)!,
            Type = point.Type,
            Branches = labels.Branches(point),
            Solution = solutions.Of(point)
                .On(labels.Branches(point)[0], labels.Id(point), problem.Parameters(point.Parameter), stable: false),
            Error = point.Error,
            Kind = point.Kind,
            Criticality = point.Criticality,
            Coefficients = point.Coefficients,
            Liu = equilibrium?.Liu,
            Direction = equilibrium is { Type: not PointType.H, Eigenvector: { Length: > 0 } q }
                && Array.TrueForAll(q, Complex.IsFinite)
                ? problem.Named(
                    Array.ConvertAll(problem.Reduction.Direction(Array.ConvertAll(q, entry => entry.Real)), entry => entry + 0.0))
                : NamedValues.Empty,
        };
    }
}
