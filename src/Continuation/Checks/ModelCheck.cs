using Continuation.Checks;
using Continuation.Expressions;
using Continuation.LinearAlgebra;
using Continuation.Models;
using Continuation.Models.Ode;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation;

/// <summary>How a model was understood, with its functions and fixed quantities written out.</summary>
public sealed class ModelCheck
{
    // Totals take cubic time to find, and a dense Jacobian quadratic memory.
    private const int LargestForTotals = 400, MostEntries = 100_000;

    private ModelCheck(Model model, CheckOptions options) => (Model, Options) = (model, options);

    /// <summary>The model, as it was given.</summary>
    public Model Model { get; }

    /// <summary>The options, with names spelled as declared.</summary>
    public CheckOptions Options { get; }

    /// <summary>The rate of each state in order, or in a map its next value.</summary>
    public IReadOnlyList<Formula> Equations { get; private init; } = [];

    /// <summary>The formula of each of <see cref="Model.Outputs"/>.</summary>
    public IReadOnlyList<Formula> Outputs { get; private init; } = [];

    /// <summary>The entries of the Jacobian that are not zero, row by row.</summary>
    public IReadOnlyList<Formula> Jacobian { get; private init; } = [];

    /// <summary>The parts that the other formulas use by name, each after those that it uses.</summary>
    public IReadOnlyList<Formula> Definitions { get; private init; } = [];

    /// <summary>
    /// Each linear combination of the states that never changes, and the value that the initial state gives it.
    /// </summary>
    public IReadOnlyList<Formula> Totals { get; private init; } = [];

    /// <summary>Each event's trigger, with its assignments.</summary>
    public IReadOnlyList<Formula> Events { get; private init; } = [];

    /// <summary>Whether a rate depends on time.</summary>
    public bool DependsOnTime { get; private init; }

    /// <summary>What works on large matrices here: <c>MKL</c>, <c>LAPACK</c> with its file, or <c>managed</c>.</summary>
    public string LinearAlgebra { get; } = Lapack.Provider;

    /// <summary>What is doubtful in the model, and what was left out here.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>Writes out a model's equations, Jacobian and conserved totals.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The notation, and overrides of the model's values.</param>
    /// <exception cref="ModelException">The options do not fit the model.</exception>
    public static ModelCheck Compute(Model model, CheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        model = model.Freeing(options?.Set.Keys ?? []);
        options = Names.Values(model, options ?? new());
        List<string> warnings = [.. model.Warnings];

        var entries = Derivatives.Sparse(model.Rates, model.StateSymbols, MostEntries);
        if (entries is null)
            warnings.Add($"The Jacobian is left out, since it has more than {MostEntries} entries or is too long to write.");
        List<(double[] Weights, double Level)> totals = [];
        if (model.States.Count > LargestForTotals)
            warnings.Add($"Conserved totals are not looked for here in a model of more than {LargestForTotals} states.");
        else
            totals = FindTotals(model, options);

        var writer = new FormulaWriter(model, options.Notation);
        return new(model, options)
        {
            Equations = [.. writer.Equations()],
            Outputs = [.. writer.Outputs()],
            Events = [.. writer.Events()],
            Jacobian = [.. writer.Jacobian(entries ?? [])],
            Totals = [.. totals.Select(total => writer.Total(total.Weights, total.Level))],
            Definitions = writer.Definitions,
            DependsOnTime = Graph.Sort(model.Rates).Contains(model.TimeSymbol),
            Warnings = warnings,
        };
    }

    /// <summary>The model as an <c>.ode</c> file, with the values of the options.</summary>
    /// <exception cref="ModelException">It has no differential equation, or an event that the format cannot express.</exception>
    public string ToOde() => OdeWriter.Write(new(Model)
    {
        States = Model.States.With(new BoundModel(Model, Options, []).Initial),
        Parameters = Model.Parameters.With(Vectors.Of(Model.Parameters.Count, i => BoundModel.Value(Model, Options, i))),
    });

    private static List<(double[] Weights, double Level)> FindTotals(Model model, CheckOptions options)
    {
        if (model.States.Count == 0)
            return [];

        // Time takes the parameter's place, so a total must hold at all times.
        var bound = new BoundModel(model, options, []);
        var field = new VectorField([.. model.StateSymbols, model.TimeSymbol], bound.Rates);
        double[] start = [.. bound.Initial, model.Time ?? 0];
        double[] scale = NaturalScale.Of(field.Variables, field.Rates, start);
        var totals = ConservedTotals.Find(field, scale, start);
        return totals.ConvertAll(total => (total.Weights, Vectors.Dot(total.Weights, bound.Initial)));
    }
}
