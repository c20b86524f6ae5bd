using Continuation.Reports.Figures.Canvas;
using Continuation.Reports.Figures.Layout;
using Continuation.Reports.Text;
using OxyPlot;

namespace Continuation.Reports.Figures.Sweeps;

/// <summary>A kind of cell with its colour.</summary>
/// <param name="Meaning">For the legend.</param>
/// <param name="Colour">Of its cells.</param>
/// <param name="Id">Of the basin that it is, if it is one.</param>
internal sealed record CellClass(string Meaning, OxyColor Colour, string? Id = null)
{
    public void Explain(Sheet sheet) => sheet.Legend.Add(Id is null ? Meaning : $"{Id}: " + sheet.Names.Within(Meaning), Colour);
}

/// <summary>
/// The kinds of a sweep's cells: its basins if it has any, then the outcomes. Cycles darken as their loops double, and basins are
/// light and dark by turns, so that both survive in grey.
/// </summary>
internal sealed class CellClasses
{
    /// <summary>Cycles with this many loops or more are one class.</summary>
    public const int ManyLoops = 5;

    private static readonly CellClass[] Outcomes =
    [
        new("equilibrium", Palette.Yellow),
        new("cycle", OxyColor.FromRgb(140, 203, 240)),
        new("cycle with 2 loops", OxyColor.FromRgb(50, 145, 205)),
        new("cycle with 3 loops", Palette.Green),
        new("cycle with 4 loops", OxyColor.FromRgb(0, 84, 150)),
        new("cycle with more loops", OxyColor.FromRgb(20, 30, 80)),
        new("irregular", Palette.Vermilion),
        new("unsettled", OxyColor.FromRgb(175, 175, 175)),
        new("diverged", OxyColor.FromRgb(0, 0, 0)),
        new("unfinished", Palette.Purple),
    ];

    private static readonly OxyColor[] BasinColours =
    [
        OxyColor.FromRgb(250, 236, 170), Palette.Blue, Palette.Orange, OxyColor.FromRgb(70, 40, 110),
        OxyColor.FromRgb(165, 215, 245), OxyColor.FromRgb(170, 60, 0), OxyColor.FromRgb(80, 190, 150),
    ];

    private readonly Sweep sweep;
    private readonly List<Basin> basins;

    public CellClasses(Sweep sweep)
    {
        (this.sweep, basins) = (sweep, [.. sweep.Basins]);
        string WithShare(string meaning, double share) => $"{meaning} ({BasinText.Share(share)})";
        All = [.. basins.Select((basin, k) =>
            new CellClass(WithShare(BasinText.Describe(sweep, basin), basin.Share), Colour(k), basin.Id)), .. Outcomes.Select(
                (kind, k) => sweep.Plan.IsSampled ? kind with { Meaning = BySamples(k) ?? kind.Meaning } : kind)];
        foreach (var outcome in Enum.GetValues<Outcome>().Where(outcome => outcome >= Outcome.Unsettled && basins.Count > 0))
        {
            ref var kind = ref All[Of(outcome, 0)];
            kind = kind with { Meaning = WithShare(kind.Meaning, (double)sweep.Counts[(int)outcome] / sweep.Count) };
        }
    }

    public CellClass[] All { get; }

    /// <summary>The cell's place in <see cref="All"/>.</summary>
    public int Of(SweepCell cell) => sweep.BasinOf(cell) is { } basin ? basins.IndexOf(basin) : Of(cell.Outcome, cell.Loops);

    public int Of(Outcome outcome, int loops) => basins.Count + outcome switch
    {
        Outcome.Equilibrium => 0,
        Outcome.Cycle => Math.Clamp(loops, 1, ManyLoops),
        _ => ManyLoops + (outcome - Outcome.Cycle),
    };

    /// <summary>The name of the k-th of the outcomes, where loops are periods of the forcing or steps of a map.</summary>
    private string? BySamples(int k) => k switch
    {
        0 when sweep.Model.IsMap => "fixed point",
        > 0 and < ManyLoops => $"period {k}",
        ManyLoops => "longer period",
        _ => null,
    };

    private static OxyColor Colour(int basin)
    {
        const double GoldenAngle = 0.381966;
        return basin < BasinColours.Length
            ? BasinColours[basin]
            : OxyColor.FromHsv(basin * GoldenAngle % 1, 0.55, basin % 2 == 0 ? 0.95 : 0.6);
    }
}
