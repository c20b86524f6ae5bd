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
    public static EquilibriumSet Compute(Model model, EquilibriumOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options = Names.Resolve(model, options ?? new());
        var problem = new Problem(model, options, null);
        var search = new EquilibriumSearch(problem);
        List<double[]> roots = InitialEquilibrium.Find(problem, search) is { } initial ? [initial] : [];
        roots.AddRange(search.At(0, roots, Patience, cancellation));

        List<string> warnings = [.. model.Warnings, .. problem.Warnings, .. search.Doubts(search.Continuum)];
        if (cancellation.IsCancellationRequested)
            warnings.Add("The search was interrupted, so equilibria may be missing.");
        var equilibria = roots.Select(z => Describe(problem, z))
            .OrderByDescending(equilibrium => equilibrium.State.Values.Count(value => value == 0))
            .ThenBy(equilibrium => equilibrium.State[0]);
        return new(model, options) { Equilibria = [.. equilibria], Warnings = warnings };
    }

    private static Equilibrium Describe(Problem problem, double[] z)
    {
        var stability = new LinearStability(problem, z);
        int n = stability.Eigenvalues.Length;
        double[] b = n is > 0 and <= Hurwitz.LargestReported ? [.. Hurwitz.Characteristic(stability.Matrix, n).Reverse()] : [1];
        double[] determinants = Vectors.Of(b.Length - 1, k => Hurwitz.Determinant(b, k + 1));
        bool finite = Vectors.IsFinite([.. b, .. determinants]);
        return new()
        {
            State = problem.State(z),
            Outputs = problem.Outputs(z),
            Stable = Test.AllNegative(stability.Growth),
            Type = stability.Type,
            Eigenvalues = stability.Eigenvalues,
            Coefficients = finite ? b[1..] : [],
            Determinants = finite ? determinants : [],
        };
    }
}
