using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.Integration;
using Continuation.Integration.Methods;
using Continuation.LinearAlgebra;
using Continuation.Problems;
using Continuation.Problems.Structure;
using Continuation.Simulations;

namespace Continuation.Sweeps;

/// <summary>
/// The equations that each cell integrates: the model's, a clock if they or an output need one, and for a Lyapunov exponent a
/// tangent vector and the logarithm of its growth.
/// </summary>
internal sealed class SweepSystem
{
    // No step is longer than a period of the forcing over this, lest it miss a pulse.
    private const int StepsPerPeriod = 16;

    private readonly SweepPlan plan;
    private readonly Expression[] states, rates, parameters, outputs;
    private readonly Evaluator outputValues;
    private readonly Lazy<Evaluator> outputMotion;

    // The states and then the varied parameters, and the place of each axis among them.
    private readonly double[] template;
    private readonly int[] places;

    // Null unless an initial value follows a varied parameter.
    private readonly Evaluator? initialValues;

    public SweepSystem(SweepPlan plan)
    {
        this.plan = plan;
        var (model, options) = (plan.Model, plan.Options);
        string[] varied = Array.ConvertAll(plan.Ranges, range => range.Name);
        ClockedModel clocked = new(model, options, varied);
        states = clocked.States;
        rates = clocked.Next ?? clocked.Rates;
        parameters = clocked.Bound.Parameters;

        // One scale serves all cells, so it is taken at values that are typical of the grid.
        double Typical(string name, double otherwise) =>
            options.Vary.FirstOrDefault(axis => axis.Name == name) is { } axis ? TypicalValue(axis) : otherwise;
        int n = model.States.Count;
        double[] initial = Vectors.Of(states.Length, i => i < n ? Typical(model.States.Keys[i], clocked.Bound.Initial[i]) : 0);
        double[] scale = clocked.Scale(initial, Array.ConvertAll(varied, name => Typical(name, 0)));
        double[] floor = clocked.Floor(scale);
        Angles = FindAngles(clocked);
        outputs = Angles.Any ? [.. clocked.Bound.Outputs, Gauge(Angles)] : clocked.Bound.Outputs;
        if (!clocked.DependsOnTime && Graph.Sort(outputs).Contains(model.TimeSymbol))
        {
            (states, rates) = ([.. states, model.TimeSymbol], [.. rates, IsMap ? model.TimeSymbol + 1 : 1]);
            (initial, floor) = ([.. initial, 0], [.. floor, 1]);
        }

        // An angle that turns steadily has no error to hold its steps back, so the gauge is integrated too.
        if (Angles.Any && !IsMap)
        {
            (states, rates) =
                ([.. states, Expression.Symbol("gauge")], [.. rates, .. Derivatives.Along([outputs[^1]], states, rates)]);
            (initial, floor) = ([.. initial, 0], [.. floor, 1]);
        }

        if (options.Lyapunov)
        {
            var (tangent, itsRates) = IsMap
                ? Lyapunov.OfMap(states[..n], rates[..n], scale)
                : Lyapunov.Equations(states[..n], rates[..n], Vectors.Of(n, i => (Expression)scale[i]));
            states = [.. states, .. tangent];
            rates = [.. rates, .. itsRates];
            initial = [.. initial, .. Lyapunov.Start(n)];
            floor = [.. floor, .. Enumerable.Repeat(1.0, tangent.Length)];
        }

        outputValues = new([.. states, .. parameters], outputs);
        outputMotion = new(() => new([.. states, .. parameters], [.. outputs, .. Derivatives.Along(outputs, states, rates)]));
        Lanes = new(states, rates, parameters, outputs);
        double longest = Math.Min(clocked.LongestStep, plan.Strobe?.Shortest / StepsPerPeriod ?? double.PositiveInfinity);
        Control = new(options.Tolerance, floor) { LongestStep = longest, Scale = scale[..n] };
        template = [.. initial, .. new double[varied.Length]];
        initialValues = Array.TrueForAll(clocked.Bound.InitialFormulas, each => each.IsConstant) ? null : new(parameters, clocked.Bound.InitialFormulas);
        int Place(string name) => model.States.ContainsKey(name) ? model.States.IndexOf(name) : Size + varied.IndexOf(name);
        places = [.. options.Vary.Select(axis => Place(axis.Name))];
    }

    public LaneSystem Lanes { get; }

    public StepControl Control { get; }

    /// <summary>The size at which each of the model's states matters.</summary>
    public double[] Scale => Control.Scale;

    public int Size => states.Length;

    public bool IsMap => plan.Model.IsMap;

    /// <inheritdoc cref="SweepPlan.IsSampled"/>
    public bool IsSampled => plan.IsSampled;

    /// <summary>The turns of the model's states.</summary>
    public Angles Angles { get; }

    /// <summary>How many of the outputs are the model's. Where there are angles, their gauge follows.</summary>
    public int OwnOutputs => plan.Model.Outputs.Count;

    /// <summary>The time between the samples of the cell with this row.</summary>
    public double Period(double[] row) => plan.Strobe?.Period(row.AsSpan(Size)) ?? 1;

    /// <summary>A cell's initial state, and then its parameters.</summary>
    public double[] Row(NamedValues values)
    {
        double[] row = [.. template];
        void Fill()
        {
            for (int k = 0; k < places.Length; k++)
                row[places[k]] = values[k];
        }

        // An initial value that is an axis itself has the last word.
        Fill();
        initialValues?.Evaluate(row.AsSpan(Size)).CopyTo(row, 0);
        Fill();
        return row;
    }

    /// <summary>The outputs at a state of the cell with this row.</summary>
    public double[] Outputs(ReadOnlySpan<double> state, double[] row) =>
        outputs.Length == 0 ? [] : outputValues.Evaluate([.. state, .. row.AsSpan(Size)]);

    /// <summary>The same with their rates.</summary>
    public Motion[] OutputMotions(double time, ReadOnlySpan<double> state, double[] row)
    {
        double[] both = outputs.Length == 0 ? [] : outputMotion.Value.Evaluate([.. state, .. row.AsSpan(Size)]);
        return Vectors.Of(outputs.Length, i => new Motion(time, both[i], both[outputs.Length + i]));
    }

    /// <summary>The equations of one cell alone.</summary>
    public VectorField Field(double[] row) => new(
        [.. states, Expression.Symbol("")],
        Graph.Substitute(rates, parameters.Index().ToDictionary(each => each.Item, each => (Expression)row[Size + each.Index])));

    private Angles FindAngles(ClockedModel clocked)
    {
        var model = plan.Model;
        int n = model.States.Count;
        double[] declared = [.. model.States.Keys.Select(name => model.Folded.GetValueOrDefault(name)), 0];
        AngleFinder finder = new(new([.. clocked.States, .. parameters], clocked.Rates), plan.Ranges, declared, fromZero: IsMap);
        return new([.. finder.Find(i => i >= n).Select(turn => turn with { Shift = turn.Shift[..n] })]);
    }

    /// <summary>A generic function of all angles, which repeats itself when they do, up to whole turns.</summary>
    private Expression Gauge(Angles angles) => angles.Turns
        .Select((turn, k) =>
            Vectors.Generic(k) * Expression.Apply(Operation.Sin, Math.Tau / turn.Length * states[turn.Pivot] + 1))
        .Aggregate((sum, term) => sum + term);

    private static double TypicalValue(SweepAxis axis) =>
        axis.Logarithmic ? axis[axis.Count / 2] : Math.Max(-axis.Low, axis.High) / 2;
}
