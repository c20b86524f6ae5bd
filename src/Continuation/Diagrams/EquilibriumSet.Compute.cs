using Continuation.Diagrams.Building;
using Continuation.Equilibria;
using Continuation.Equilibria.Searching;
using Continuation.Models;
using Continuation.Problems;
using Continuation.Problems.Structure;
using Continuation.Simulations.Events;

namespace Continuation;

public sealed partial class EquilibriumSet
{
    // With no branches to lead from one equilibrium to the next, the search is all there is, so it tries much harder.
    private const int Patience = 200;

    /// <summary>Finds the equilibria of a model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">Overrides of the model's values and domain.</param>
    /// <param name="cancellation">Stops the search. What was found is returned, with a warning.</param>
    /// <exception cref="ModelException">The options do not fit the model.</exception>
    public static EquilibriumSet Compute(
        Model model, EquilibriumOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        model = model.Freeing(options?.Set.Keys ?? []);
        model = TimedEvents.After(model, options ?? new(), [], "A list of equilibria");
        options = Names.Resolve(model, options ?? new());
        string[] aside = Accumulators.Of(model, options, [], []);
        var reduced = Accumulators.Without(model, aside, options, []);
        var applied = options with { Box = [.. options.Box.Where(side => !aside.Contains(side.Name))] };
        if (model.IsMap && options.Certify)
            throw new ModelException("--certify proves equilibria of flows, and this is a map.");

        var problem = Problem.AtRest(reduced, applied);
        if (problem.IsSparse && options.Certify)
            throw SizeLimits.Refusal(problem.Size, "--certify needs full matrices");
        var search = new EquilibriumSearch(problem);
        var roots = FindRoots(problem, search, cancellation);

        List<string> warnings = [.. model.Warnings, .. problem.Warnings, .. search.Warnings(search.Continuum)];
        warnings.AddRange(Accumulators.Notice(model, reduced, aside));
        if (problem.IsSparse)
            warnings.Add("The model is large, so only the equilibrium beside the initial state was sought, with its rightmost eigenvalues.");
        if (problem.IsSparse && roots.Exists(root => !LinearStability.Of(problem, root).IsComplete))
            warnings.Add("Too many eigenvalues are unstable or near the imaginary axis to be sure of them. Simulate from near it.");
        if (cancellation.IsCancellationRequested)
            warnings.Add("The search was interrupted, so equilibria may be missing.");
        var (equilibria, completeness) = options.Certify
            ? Certification.Certify(reduced, applied, problem, roots, warnings, cancellation)
            : (Equilibrium.InOrder(problem, roots), null);
        return new(model, options)
        {
            Equilibria = equilibria,
            Completeness = completeness,
            SetAside = aside,
            Warnings = warnings,
        };
    }

    private static List<double[]> FindRoots(Problem problem, EquilibriumSearch search, CancellationToken cancellation)
    {
        List<double[]> roots = InitialEquilibrium.Find(problem, search) is { } initial ? [initial] : [];
        if (problem.IsSparse)
            return roots;

        roots.AddRange(search.At(0, roots, Patience, cancellation));
        if (search.Continuum is not null)
            return roots;
        foreach (double[] z in search.ReachedByFlow(0))
        {
            if (!roots.Exists(root => problem.Scaling.Distance(root, z) < Scaling.SameSolution))
                roots.Add(z);
        }

        return roots;
    }
}
