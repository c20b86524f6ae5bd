using Continuation.Expressions;
using Continuation.Expressions.Rewriting;

namespace Continuation.Problems.Structure;

/// <summary>
/// States that no equation reads, not even their own, such as cumulative cases or a waste product. They drift for ever while the
/// others rest, so they are set aside: each loses its equation, and its rate becomes an output.
/// </summary>
internal static class Accumulators
{
    /// <summary>The states to set aside.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">Checked options.</param>
    /// <param name="varied">The parameters and states that are varied. Such a state's equation still counts as a reader.</param>
    /// <param name="frozen">The states that have no equation.</param>
    public static string[] Of(Model model, DomainOptions options, IReadOnlyList<string> varied, IReadOnlyList<string> frozen)
    {
        var rates = Bind(model, options, varied).Rates;
        var names = model.States.Keys;
        List<int> readers = [.. Enumerable.Range(0, names.Count).Where(i => !frozen.Contains(names[i]))];
        List<int> aside = [];

        // A state may be read only by those that were just set aside, so this repeats until no more are found.
        while (true)
        {
            HashSet<Expression> read = [.. Graph.Sort(readers.Select(i => rates[i]))];
            var moving = readers.FindAll(i => !varied.Contains(names[i]));
            var unread = moving.FindAll(i => !read.Contains(model.StateSymbols[i]));
            if (unread.Count == 0 || unread.Count == moving.Count)
                break;
            var drifting = Drifting(rates, [.. moving.Except(unread)], unread);
            if (drifting.Count == 0)
                break;
            aside.AddRange(drifting);
            readers.RemoveAll(drifting.Contains);
        }

        return [.. aside.Order().Select(i => names[i])];
    }

    /// <summary>The model without these states. Whatever depends on one has no value, and is no output.</summary>
    public static Model Without(Model model, IReadOnlyList<string> aside, DomainOptions options, IReadOnlyList<string> varied)
    {
        if (aside.Count == 0)
            return model;
        var bound = Bind(model, options, varied);
        int[] states = [.. aside.Select(model.States.IndexOf)];
        HashSet<Expression> symbols = [.. states.Select(i => model.StateSymbols[i])];
        var changes = model.IsMap ? Increments.Of(model.Rates, model.StateSymbols) : model.Rates;
        bool HasValue(Expression formula) => !symbols.Overlaps(Graph.Sort([formula]));
        var outputs = model.Outputs.Zip(model.OutputFormulas).Where((_, k) => HasValue(bound.Outputs[k]));
        var rates = states.Where(i => HasValue(bound.Rates[i])).Select(i => (RateName(model.States.Keys[i]), changes[i]));
        return model.Holding(aside, outputs: [.. outputs, .. rates]);
    }

    /// <summary>What to tell the user, given the model before and after.</summary>
    public static IEnumerable<string> Notice(Model model, Model reduced, IReadOnlyList<string> aside)
    {
        if (aside.Count == 0)
            yield break;
        string[] rates = [.. aside.Select(RateName).Intersect(reduced.Outputs)];
        string[] lost = [.. model.Outputs.Except(reduced.Outputs)];
        string it = aside.Count == 1 ? "it is" : "they are";
        yield return $"No other state depends on {string.Join(", ", aside)}, which would drift while the others rest, so {it} "
            + $"set aside. The outputs have the {(rates.Length == 1 ? "rate" : "rates")} {string.Join(", ", rates)}"
            + (lost.Length == 0 ? "" : $", and lack {string.Join(", ", lost)}")
            + ". Use simulate for the amounts.";
    }

    private static string RateName(string state) => state + "'";

    private static BoundModel Bind(Model model, DomainOptions options, IReadOnlyList<string> varied) =>
        new(model, options, [.. varied.Where(model.Parameters.ContainsKey)]);

    /// <summary>A state that a conserved total ties to those that are read rests when they do, and stays.</summary>
    private static List<int> Drifting(Expression[] rates, List<int> read, List<int> unread)
    {
        var tied = ConservedTotals.FromTerms(Terms.Of(rates), [.. read, .. unread])
            .Where(total => unread.TrueForAll(i => i == total.Pivot || total.Weights[i] == 0));
        return [.. unread.Except(tied.Select(total => total.Pivot))];
    }
}
