namespace Continuation;

/// <summary>Turns the trails that were traced into a result: it numbers branches and points, and writes the user's variables.</summary>
internal sealed class DiagramDraft(Problem problem, List<string> warnings)
{
    private readonly List<Func<DiagramOptions, Branch>> branches = [];
    private readonly Dictionary<Bifurcation, Mention> mentions = [];
    private readonly List<Solution> at = [];

    public void Add(EquilibriumBranches equilibria)
    {
        foreach (var (index, trail) in equilibria.Trails.Index())
            Add($"eq{index + 1}", SolutionKind.Equilibrium, trail, trail == equilibria.Initial, Describe);
        if (equilibria.Trails.Count == 0)
            warnings.Add("No equilibrium was found in the range and the domain. If there is one, give an initial state near it.");
    }

    public Diagram Finish(Model model, DiagramOptions options)
    {
        var order = mentions.Keys.OrderBy(point => point.Parameter).ToList();
        Dictionary<PointType, int> counts = [];
        foreach (var point in order)
        {
            mentions[point].Id = $"{point.Type}{counts[point.Type] = counts.GetValueOrDefault(point.Type) + 1}";
            if (point.Doubt is not null)
                warnings.Add($"{mentions[point].Id} at {problem.Describe(point.Parameter)} {point.Doubt}.");
        }

        var finished = branches.ConvertAll(finish => finish(options));
        return new(model, options)
        {
            Branches = finished,
            Points = order.ConvertAll(Describe),
            At = [.. options.At.SelectMany(p => at.Where(solution => solution.Parameters[0] == p))],
            Regimes = RegimeFinder.Find(problem, finished),
            Warnings = warnings,
        };
    }

    private void Add<TPoint>(string id, SolutionKind kind, Trail<TPoint> trail, bool initial, Func<TPoint, Solution> describe)
        where TPoint : CurvePoint
    {
        var stations = trail.Stations;
        foreach (var special in stations.Select(station => station.Event).Append(trail.Origin).OfType<Bifurcation>())
        {
            var mention = mentions[special] = mentions.GetValueOrDefault(special) ?? new();
            if (!mention.Branches.Contains(id))
                mention.Branches.Add(id);
        }

        Solution Sample(Station<TPoint> station, double p) =>
            describe(station.Point).On(id, station.Event is null ? null : mentions[station.Event].Id, problem.Parameters(p));

        branches.Add(options =>
        {
            foreach (double p in options.At)
            {
                foreach (var station in trail.At(p))
                {
                    if (station is null)
                        warnings.Add($"Branch {id} passes {problem.Describe(p)}, but its solution there could not be computed. Try a value beside it.");
                    else if (Sample(station, p) is var solution && !at.Exists(other => Same(other, solution)))
                        at.Add(solution);
                }
            }

            BranchEnd[] ends = [trail.Backward.End!, trail.Forward.End!];
            warnings.AddRange(ends.Distinct().Where(end => end.Reason >= EndReason.Undefined).Select(end => $"Branch {id} {end.Message}."));
            warnings.AddRange(Audit(id, trail));
            return new()
            {
                Id = id,
                Kind = kind,
                From = initial ? "init" : trail.Origin is null ? "search" : mentions[trail.Origin].Id,
                Samples = stations.ConvertAll(station => Sample(station, Math.Clamp(station.Event?.Parameter ?? station.Point.Parameter, problem.Low, problem.High))),
                Ends = ends,
            };
        });
    }

    private IEnumerable<string> Audit<TPoint>(string id, Trail<TPoint> trail)
        where TPoint : CurvePoint
    {
        var changes = trail.UnexplainedChanges().ToList();
        if (changes.Count > 0)
        {
            var (before, after) = changes[0];
            yield return $"On branch {id}, stability changes between {problem.Describe(before.Parameter)} and {problem.Describe(after.Parameter)}"
                + (changes.Count > 1 ? $" (and in {changes.Count - 1} more places)" : "")
                + ", but no bifurcation could be confirmed there. The equations may have a corner there, or the change is too abrupt "
                + "to resolve. Try a narrow range around it.";
        }
    }

    private static bool Same(Solution a, Solution b) =>
        a.Parameters[0] == b.Parameters[0] && (a.Point is not null ? a.Point == b.Point : a.Branch == b.Branch && a.State.Values.SequenceEqual(b.State.Values));

    private Solution Describe(EquilibriumPoint point)
    {
        var state = problem.State(point.Position);
        return new() { State = state, Min = state, Max = state, Stable = Test.AllNegative(point.Growth), Eigenvalues = point.Eigenvalues };
    }

    private SpecialPoint Describe(Bifurcation point)
    {
        var (mention, equilibrium) = (mentions[point], point as EquilibriumBifurcation);
        var state = problem.State(point.Position);
        var solution = new Solution { State = state, Min = state, Max = state, Eigenvalues = new LinearStability(problem, point.Position).Eigenvalues };
        return new()
        {
            Id = mention.Id,
            Type = point.Type,
            Branches = mention.Branches,
            Solution = solution.On(mention.Branches[0], mention.Id, problem.Parameters(point.Parameter)),
            Error = point.Error,
            Kind = point.Kind,
            Criticality = point.Criticality,
            Coefficients = point.Coefficients,
            Liu = equilibrium?.Liu,
            Direction = equilibrium is { Type: not PointType.H, Eigenvector: { Length: > 0 } q } && Array.TrueForAll(q, System.Numerics.Complex.IsFinite)
                ? problem.Named(Array.ConvertAll(problem.Reduction.Direction(Array.ConvertAll(q, entry => entry.Real)), entry => entry + 0.0))
                : NamedValues.Empty,
        };
    }

    private sealed class Mention
    {
        public string Id { get; set; } = "";

        public List<string> Branches { get; } = [];
    }
}
