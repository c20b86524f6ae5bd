using Continuation.Expressions;
using Continuation.LinearAlgebra;
using Continuation.Models;
using Continuation.Problems;
using static System.FormattableString;

namespace Continuation.Simulations.Events;

/// <summary>Events that happen at given times, such as the start of a stimulus. In the long run only what they leave matters.</summary>
internal static class TimedEvents
{
    // Events that set each other off after delays are followed for so many rounds.
    private const int MostRounds = 100;

    // A warning names no more values than this.
    private const int MostNamed = 8;

    /// <summary>
    /// The model after its last event: it starts from the state then, and what only events change is a constant. Where a value
    /// that they assign depends on a varied parameter, it still follows that.
    /// </summary>
    /// <param name="model">The model, which is returned as it is if it has no events.</param>
    /// <param name="options">Options, which need not be checked.</param>
    /// <param name="varied">The names that are varied.</param>
    /// <param name="result">What is to be computed, for a message.</param>
    /// <exception cref="ModelException">An event is not timed.</exception>
    public static Model After(Model model, ModelOptions options, string[] varied, string result)
    {
        if (model.Events.Length == 0)
            return model;

        options = Names.Values(model, options);
        string[] discrete = [.. model.States.Keys.Where((_, i) => model.Rates[i].IsZero)];
        var (firings, last) = Simulate(model, options, LastTrigger(model, options, discrete, result), result);
        var values = Replay(model, options, firings, discrete);

        // One that the user sets or varies is a parameter, whatever the events do.
        string[] spelled = Array.ConvertAll(varied, name => Names.Range(model, new(name, 0, 1)).Name);
        bool IsOverridden(string name) => options.Set.ContainsKey(name) || spelled.Contains(name);
        string[] settled = Array.FindAll(discrete, name => !IsOverridden(name));
        var formulas = settled.Select(model.States.IndexOf).ToDictionary(i => model.StateSymbols[i], i => values[i]);
        Model started = new(model)
        {
            Events = [],
            Diluted = [],
            States = model.States.With(Vectors.Of(last.Count, i => discrete.Except(settled).Contains(last.Keys[i]) ? model.States[i] : last[i])),
            StateConstants = Vectors.Of(last.Count, i => (Expression)last[i]),
            InitialFormulas = Vectors.Of(last.Count, i => values[i].IsConstant ? null : last[i] + (values[i] - AsNumber(model, options, values[i]))),
            Started = [.. model.States.Keys.Except(discrete)],
            Rates = Graph.Substitute(model.Rates, formulas),
            OutputFormulas = Graph.Substitute(model.OutputFormulas, formulas),
            Warnings = [.. model.Warnings, Notice(firings, settled, last, result)],
        };
        return started.Holding(discrete);
    }

    private static double AsNumber(Model model, ModelOptions options, Expression formula) =>
        Graph.Substitute([formula], BoundModel.Numbers(model, new SimulationOptions { Set = options.Set }, []))[0].Value;

    /// <summary>The last time at which a trigger can change by itself. Each comparison must have the time on a straight line.</summary>
    private static double LastTrigger(Model model, ModelOptions options, string[] discrete, string result)
    {
        var numbers = BoundModel.Numbers(model, new SimulationOptions { Set = options.Set }, []);
        HashSet<Expression> moving = [.. model.StateSymbols.Where((_, i) => !discrete.Contains(model.States.Keys[i]))];
        double latest = 0;
        foreach (var each in model.Events)
        {
            var nodes = Graph.Sort(Graph.Substitute([each.Trigger], numbers));
            if (moving.Overlaps(nodes))
                throw Refusal(result, $"the event {each.Name} is triggered by the state");

            foreach (var guard in nodes.Where(node => node.Operation.IsComparison()).Select(node => node.A! - node.B!))
            {
                var below = Graph.Sort([guard]);
                if (!below.Contains(model.TimeSymbol))
                    continue;

                var slope = Derivatives.Along([guard], [model.TimeSymbol], [1])[0];
                var start = Graph.Substitute([guard], new Dictionary<Expression, Expression> { [model.TimeSymbol] = 0 })[0];
                if (!slope.IsConstant || !start.IsConstant || below.Exists(node => node.Operation.IsPiecewise()))
                    throw Refusal(result, $"the event {each.Name} may happen again and again");
                latest = Math.Max(latest, double.IsFinite(start.Value / slope.Value) ? -start.Value / slope.Value : 0);
            }
        }

        return latest;
    }

    private static (List<Firing> Firings, NamedValues Last) Simulate(Model model, ModelOptions options, double time, string result)
    {
        // A trigger such as t > 5 holds only just after that time.
        const double After = 1e-9;
        for (int round = 0; round < MostRounds; round++)
        {
            List<Firing> firings = [];
            List<string> warnings = [];
            double end = time > 0 ? time * (1 + After) : After;
            Simulator simulator = new(model, new() { Set = options.Set, Time = end, Step = end }, warnings, default) { Watcher = firings.Add };
            if (simulator.Run(NamedValues.Empty).Final is not { } last)
                throw new ModelException($"The model could not be followed to its last event. {warnings[0]}");
            if (double.IsInfinity(simulator.Pending))
                return (firings, last);
            time = simulator.Pending;
        }

        throw Refusal(result, "its events set each other off again and again");
    }

    /// <summary>
    /// Each state as a formula in the parameters: the last value of one that only events change, and for any other its initial
    /// value plus its jumps, which is all that a conserved total needs.
    /// </summary>
    private static Expression[] Replay(Model model, ModelOptions options, List<Firing> firings, string[] discrete)
    {
        int n = model.States.Count;
        bool IsDiscrete(int i) => discrete.Contains(model.States.Keys[i]);
        var values = Vectors.Of(n, i => model.InitialFormulas.ElementAtOrDefault(i) ?? options.Set.GetValueOrDefault(model.States.Keys[i], model.States[i]));
        foreach (var (index, source, before) in firings)
        {
            // A value that was taken at the trigger may have changed since.
            Expression At(Expression formula, double[] point) => Graph.Substitute([formula], Enumerable.Range(0, n)
                .Select(i => (model.StateSymbols[i], IsDiscrete(i) && point[i] == before[i] ? values[i] : point[i]))
                .Append((model.TimeSymbol, point[^1])).ToDictionary())[0];
            var assigned = Array.ConvertAll(model.Events[index].Assignments, each =>
                (State: Array.IndexOf(model.StateSymbols, each.State), Value: At(each.Value, source) * At(each.Factor, before)));
            foreach (var (i, value) in assigned)
                values[i] = IsDiscrete(i) ? value : values[i] + (value - before[i]);
        }

        return values;
    }

    private static string Notice(List<Firing> firings, string[] settled, NamedValues last, string result)
    {
        if (firings is not [.., { Before: [.., var time] }])
            return "None of the model's timed events happens.";

        var values = settled.Take(MostNamed).Select(name => Invariant($"{name} = {last[name]:G6}"));
        return Invariant($"{result} uses the values after the last timed event, at t = {time:G6}")
            + (settled.Length == 0 ? "." : $": {string.Join(", ", values)}{(settled.Length > MostNamed ? ", …" : ".")}");
    }

    private static ModelException Refusal(string result, string cause) =>
        new($"{result} is not supported for events other than timed ones, and {cause}. 'continuation simulate' follows any event.");
}
