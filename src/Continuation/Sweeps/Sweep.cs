using Continuation.Sweeps;
using Continuation.Sweeps.Storage;
using static System.FormattableString;

namespace Continuation;

/// <summary>The long-run behaviour of a model over a grid of parameters or initial values.</summary>
public sealed partial class Sweep
{
    private readonly BasinFinder? finder;

    internal Sweep(SweepPlan plan, IEnumerable<SweepCell> cells, IReadOnlyList<string>? warnings = null)
    {
        (Plan, Cells) = (plan, cells);
        if (plan.Options.Shard is null && plan.Options.Vary.All(axis => plan.Model.States.ContainsKey(axis.Name)))
            finder = new(new SweepSystem(plan));
        var first = new NamedValues?[Counts.Length];
        foreach (var cell in cells)
        {
            Counts[(int)cell.Outcome]++;
            first[(int)cell.Outcome] ??= cell.Parameters;
            finder?.Add(cell);
        }

        Basins = finder?.Finish(Count) ?? [];

        Warnings = warnings ?? [.. ModelWarnings(), .. OutcomeWarnings(first)];
    }

    /// <summary>The model, as it was given.</summary>
    public Model Model => Plan.Model;

    /// <summary>The options, with the defaults filled in and names spelled as declared.</summary>
    public SweepOptions Options => Plan.Options;

    /// <summary>The number of <see cref="Cells"/>.</summary>
    public long Count => Plan.Wanted.Count;

    /// <summary>The cells, in the order of the grid. Those that are stored in parts are read from there each time.</summary>
    public IEnumerable<SweepCell> Cells { get; }

    /// <summary>
    /// If every axis is an initial value: the attractors that the cells settle on, from the largest basin down. Otherwise empty.
    /// </summary>
    public IReadOnlyList<Basin> Basins { get; }

    /// <summary>How many cells gave no clear answer, where the first is, and what to try.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal SweepPlan Plan { get; }

    /// <summary>The cells with their numbers in the grid.</summary>
    internal IEnumerable<(long Index, SweepCell Cell)> Numbered
    {
        get
        {
            long index = Plan.Wanted.First;
            foreach (var cell in Cells)
                yield return (index++, cell);
        }
    }

    /// <summary>The number of cells with each outcome.</summary>
    internal long[] Counts { get; } = new long[Enum.GetValues<Outcome>().Length];

    /// <summary>Where <see cref="Compute"/> stored the cells, if anywhere.</summary>
    internal PartFolder? Parts { get; private init; }

    /// <summary>The one of <see cref="Basins"/> that a cell lies in, or null if it has not settled or there are none.</summary>
    /// <param name="cell">One of <see cref="Cells"/>.</param>
    public Basin? BasinOf(SweepCell cell)
    {
        ArgumentNullException.ThrowIfNull(cell);
        return finder?.Of(cell);
    }

    /// <summary>Whether a state is zero on the attractor of one of <see cref="Basins"/>, as far as simulation can tell.</summary>
    internal bool IsAbsent(Basin basin, int state) =>
        finder!.IsNegligible(state, basin.Example.Min[state]) && finder.IsNegligible(state, basin.Example.Max[state]);

    /// <summary>Where a state rests on such an attractor.</summary>
    internal double RestOf(Basin basin, int state) => finder!.Final(basin.Example, state);

    // The model's own warnings name its file, which differs between the machines that share a sweep, so its text is read again.
    private IReadOnlyList<string> ModelWarnings() =>
        Model.Warnings.Count == 0 || Model.IsSbml || Model.Started.Length > 0 ? Model.Warnings : Model.Parse(Model.Text, Model.Name, Options.Set).Freeing(Model.Parameters.Keys).Warnings;

    private IEnumerable<string> OutcomeWarnings(NamedValues?[] first)
    {
        foreach (var outcome in Enum.GetValues<Outcome>())
        {
            long count = Counts[(int)outcome];
            if (count > 0 && Advice(outcome) is { } advice)
                yield return Invariant($"{count} of {Count} cells, the first at {first[(int)outcome]}, {advice}.");
        }

        if (finder is { IsContinuum: true })
        {
            yield return $"The cells settle in more than {BasinFinder.MostAttractors} places, as where a quantity is conserved, "
                + "so basins are not told apart. If none is conserved, try a longer --time.";
        }
    }

    private string? Advice(Outcome outcome) => outcome switch
    {
        Outcome.Unsettled => "had not settled, as is usual beside a bifurcation. A longer --time or --transient leaves fewer",
        Outcome.Diverged when Model.IsMap => "grew without bound or came to where the equations have no value",
        Outcome.Diverged => "grew without bound or came to where the equations have no value. " + (Options.Step is null
            ? "'continuation simulate' tells which"
            : "The step may be too long: try a smaller --step, or --method auto"),
        Outcome.Unfinished => "would take too many steps. Try " + Options.Method switch
        {
            IntegrationMethod.Dopri5 or IntegrationMethod.Dop853 => "--method auto, which has a stiff method",
            _ => "a shorter --time or a looser --tolerance, and look for a jump in the equations",
        },
        _ => null,
    };
}
