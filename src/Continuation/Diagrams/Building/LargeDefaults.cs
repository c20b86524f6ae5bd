using Continuation.Expressions;
using Continuation.Problems;

namespace Continuation.Diagrams.Building;

/// <summary>A large model has more branches than anyone wants, and its search and its cycles would take hours.</summary>
internal static class LargeDefaults
{
    // The side branches of so many branch points are followed.
    private const int FirstBranchPoints = 3;

    /// <summary>Whether this is a diagram of a large model's equilibria in one of its parameters.</summary>
    public static bool Concern(Model model, DiagramOptions options) =>
        model.States.Count > SizeLimits.LargestSmall && !model.IsMap && options.Vary is [var range] && !model.States.ContainsKey(range.Name)
        && (options.FreezeTime is not null || !Graph.Sort(model.Rates).Contains(model.TimeSymbol));

    /// <summary>The options that such a model gets, and what it is told.</summary>
    public static (DiagramOptions Options, string[] Notice) Apply(Model model, DiagramOptions asked)
    {
        if (!Concern(model, asked))
            return (asked, []);

        bool isBeyondDense = model.States.Count > SizeLimits.MostDense;
        if (isBeyondDense && asked.Certify)
            throw SizeLimits.Refusal(model.States.Count, $"--certify takes up to {SizeLimits.MostDense}");

        var options = asked.Thorough
            ? asked with { Cycles = asked.Cycles && !isBeyondDense }
            : asked with { Search = false, Cycles = false, MostSwitches = FirstBranchPoints };
        string?[] parts =
        [
            asked.Search && !options.Search ? "the search for branches that the initial state does not lead to" : null,
            asked.Switching && !asked.Thorough ? $"all side branches but those of the first {FirstBranchPoints} branch points" : null,
            asked.Cycles && !options.Cycles ? "cycles" : null,
        ];
        string remedy = asked.Thorough ? "" : isBeyondDense ? " --thorough adds all but cycles, slowly." : " --thorough adds them, slowly.";
        return (options, parts.OfType<string>().ToList() is [_, ..] left
            ? [$"The model has {model.States.Count} states, so this is left out: {string.Join("; ", left)}.{remedy}"]
            : []);
    }
}
