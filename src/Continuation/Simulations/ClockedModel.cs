using Continuation.Expressions.Evaluation;
using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Problems.Structure;

namespace Continuation.Simulations;

/// <summary>A model made ready for integration. If it depends on time, that is one more state.</summary>
internal sealed class ClockedModel
{
    // Beyond this many states, natural scales cost more than they are worth.
    private const int LargestScaled = 200;

    // Where a model gives no step of its own, the time is divided into so many.
    private const double UsualSteps = 10_000;

    // However short that step is, it forces no more steps than this on an adaptive method.
    private const double MostForcedSteps = 1e6;

    private readonly Model model;
    private Evaluator? outputs;

    /// <param name="model">The model.</param>
    /// <param name="options">Checked options.</param>
    /// <param name="varied">The parameters that stay symbols.</param>
    public ClockedModel(Model model, IntegrationOptions options, IReadOnlyList<string> varied)
    {
        this.model = model;
        Bound = new(model, options, varied);

        // With no state, the clock alone keeps the integrator going.
        DependsOnTime = Bound.DependsOnTime || model.States.Count == 0;
        States = DependsOnTime ? [.. model.StateSymbols, model.TimeSymbol] : model.StateSymbols;
        Rates = DependsOnTime ? [.. Bound.Rates, Expression.One] : Bound.Rates;
        Next = DependsOnTime && Bound.Next is not null ? [.. Bound.Next, model.TimeSymbol + 1] : Bound.Next;

        double end = options.Time!.Value;
        UsualStep = model.Step ?? end / UsualSteps;

        // A model at rest would step over its stimulus.
        LongestStep = DependsOnTime ? Math.Max(UsualStep, end / MostForcedSteps) : double.PositiveInfinity;
    }

    public BoundModel Bound { get; }

    public Expression[] States { get; }

    /// <summary>The rates, or a map's increments.</summary>
    public Expression[] Rates { get; }

    /// <summary>A map's next values. Null for a flow.</summary>
    public Expression[]? Next { get; }

    public bool DependsOnTime { get; }

    /// <summary>The model's own step, or else a small share of the time.</summary>
    public double UsualStep { get; }

    public double LongestStep { get; }

    /// <summary>
    /// The rates or the next values, where nothing is varied. Its points end in a parameter that has no effect.
    /// </summary>
    public VectorField Field() => new([.. States, Expression.Symbol("")], Next ?? Rates);

    /// <summary>The point of <see cref="Field"/> at time 0: the model's initial state, with some values replaced.</summary>
    public double[] Start(IReadOnlyDictionary<string, double> given)
    {
        var z = new double[States.Length + 1];
        for (int i = 0; i < model.States.Count; i++)
            z[i] = given.GetValueOrDefault(model.States.Keys[i], Bound.Initial[i]);
        return z;
    }

    /// <summary>Samples as a result, with the model's outputs, and with the time counted from the first.</summary>
    public Trajectory Describe(List<TimedState> samples, bool isComplete, bool stiff)
    {
        string[] outputNames = [.. model.Outputs];
        outputs ??= new([.. model.StateSymbols, model.TimeSymbol], Bound.Outputs);
        NamedValues Outputs(TimedState sample) =>
            outputNames.Length == 0 ? NamedValues.Empty : new(outputNames, outputs.Evaluate([.. sample.State, sample.Time]));

        var states = samples.ConvertAll(sample => model.States.With(sample.State));
        return new()
        {
            Times = samples.ConvertAll(sample => sample.Time - samples[0].Time),
            States = states,
            Outputs = samples.ConvertAll(Outputs),
            Final = isComplete ? states[^1] : null,
            Stiff = stiff,
        };
    }

    /// <summary>The size at which each state matters, given typical values of the states and the varied parameters.</summary>
    public double[] Scale(double[] states, double[] parameters)
    {
        if (States.Length <= LargestScaled)
            return NaturalScale.Of([.. States, .. Bound.Parameters], Rates, [.. states, .. parameters])[..States.Length];
        double largest = Vectors.MaxNorm(states);
        return [.. Enumerable.Repeat(largest > 0 ? largest : 1, States.Length)];
    }

    /// <summary>The size below which each state's error is absolute.</summary>
    public double[] Floor(double[] scale) => States.Length > LargestScaled
        ? Array.ConvertAll(scale, size => StepControl.UsualFloor * size)
        : StepControl.Floors(new([.. States, .. Bound.Parameters], Rates), [.. scale, .. Bound.Parameters.Select(_ => 1.0)]);
}
