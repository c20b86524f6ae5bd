using Continuation.Diagrams.Building;

namespace Continuation.Diagrams;

/// <summary>A large model's diagram with only a few of its states, and one more output: the root mean square of them all.</summary>
internal sealed class Abridgement
{
    // So many states are spread evenly over the model's, beside those that are asked for.
    private const int Spread = 7;

    private readonly Diagram whole;
    private readonly Model shown;
    private readonly int[] kept;

    // Regimes share their observations with the diagram.
    private readonly Dictionary<Observation, Observation> cutObservations = [];

    private Abridgement(Diagram whole, IEnumerable<string> wanted)
    {
        var model = whole.Subsystem;
        (this.whole, shown) = (whole, Shown(model, whole.Options, wanted));
        kept = [.. shown.States.Keys.Select(model.States.IndexOf)];
    }

    /// <summary>The diagram abridged, or itself if it is not large. It keeps the states that are wanted or have a box.</summary>
    public static Diagram Of(Diagram diagram, IEnumerable<string> wanted) =>
        diagram.Abridged is null && LargeDefaults.Concern(diagram.Subsystem, diagram.Options) ? new Abridgement(diagram, wanted).Make() : diagram;

    /// <summary>The model with the states and outputs of such a diagram. It is good for their names only.</summary>
    public static Model Shown(Model model, DiagramOptions options, IEnumerable<string> wanted)
    {
        if (!LargeDefaults.Concern(model, options))
            return model;

        HashSet<string> names = new(wanted.Concat(options.Box.Select(side => side.Name)), StringComparer.OrdinalIgnoreCase);
        names.UnionWith(Enumerable.Range(1, Spread).Select(k => model.States.Keys[k * model.States.Count / (Spread + 1) - 1]));
        return Keeping(model, [.. model.States.Keys.Where(names.Contains)]);
    }

    /// <summary>The same with just these states.</summary>
    public static Model Keeping(Model model, string[] states)
    {
        string norm = "norm";
        while (model.States.ContainsKey(norm) || model.Parameters.ContainsKey(norm) || model.Outputs.Contains(norm))
            norm += "_";
        return new(model) { States = new(states, Array.ConvertAll(states, name => model.States[name])), Outputs = [.. model.Outputs, norm], Norm = norm };
    }

    private static double Norm(NamedValues state) => Math.Sqrt(state.Values.Sum(value => value * value) / state.Count);

    private Diagram Make() => new(whole.Model, whole.Options)
    {
        Abridged = shown,
        Branches = [.. whole.Branches.Select(each => new Branch { Id = each.Id, Kind = each.Kind, From = each.From, Ends = each.Ends, Samples = [.. each.Samples.Select(Cut)] })],
        Points = [.. whole.Points.Select(point => point.With(Cut(point.Solution), Cut(point.Direction), profile: point.State))],
        At = [.. whole.At.Select(Cut)],
        Extrema = [.. from each in whole.Extrema where shown.States.ContainsKey(each.State) select new Extremum(each.State, each.Largest, Cut(each.Solution))],
        Regimes = [.. whole.Regimes.Select(each => new Regime(each.Low, each.High, [.. each.Attractors.Select(Cut)]) { Observed = [.. each.Observed.Select(Cut)] })],
        Observations = [.. whole.Observations.Select(Cut)],
        Warnings = whole.Warnings,
        SetAside = whole.SetAside,
    };

    private NamedValues Cut(NamedValues state) => state.Count == 0 ? state : shown.States.With(Array.ConvertAll(kept, i => state[i]));

    private NamedValues Beside(NamedValues outputs, double norm) => new([.. shown.Outputs], [.. outputs.Values, norm]);

    private Observation Cut(Observation seen) => cutObservations.TryGetValue(seen, out var known) ? known : cutObservations[seen] = new()
    {
        Kind = seen.Kind,
        Parameters = seen.Parameters,
        Low = seen.Low,
        High = seen.High,
        Min = Cut(seen.Min),
        Max = Cut(seen.Max),
        Period = seen.Period,
        Spikes = seen.Spikes,
        Exponent = seen.Exponent,
    };

    private Solution Cut(Solution solution)
    {
        var course = solution.Course;
        double[] norms = [.. (course?.States ?? [solution.State]).Select(Norm)];
        Trajectory Course(Trajectory full) => new()
        {
            Times = full.Times,
            States = [.. full.States.Select(Cut)],
            Outputs = [.. full.Outputs.Zip(norms, Beside)],
            Final = Cut(full.States[^1]),
        };
        return new()
        {
            Kind = solution.Kind,
            Branch = solution.Branch,
            Point = solution.Point,
            Parameters = solution.Parameters,
            Stable = solution.Stable,
            Reachable = solution.Reachable,
            Eigenvalues = solution.Eigenvalues,
            Multipliers = solution.Multipliers,
            Period = solution.Period,
            Spikes = solution.Spikes,
            Winding = solution.Winding,
            State = Cut(solution.State),
            Min = Cut(solution.Min),
            Max = Cut(solution.Max),
            Slopes = Cut(solution.Slopes),
            Outputs = Beside(solution.Outputs, Norm(solution.State)),
            MinOutputs = Beside(solution.MinOutputs, norms.Min()),
            MaxOutputs = Beside(solution.MaxOutputs, norms.Max()),
            LazyCourse = course is null ? null : new(Course(course)),
        };
    }
}
