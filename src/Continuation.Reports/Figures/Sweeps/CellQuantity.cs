using Continuation.Sweeps;

namespace Continuation.Reports.Figures.Sweeps;

/// <summary>Something that each cell of a sweep may have a value of.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Greatest">Its value, or its greatest if it changes in time.</param>
/// <param name="Dots">What an orbit diagram shows of it.</param>
/// <param name="Remark">What those dots are, if it changes in time.</param>
internal sealed record CellQuantity(
    string Name, Func<SweepCell, double?> Greatest, Func<SweepCell, IEnumerable<double>> Dots, string Remark)
{
    public static List<CellQuantity> All(SweepPlan plan) =>
    [
        .. plan.Model.States.Keys.Select((name, i) => State(name, i, plan)),
        .. plan.Model.Outputs.Select(Output),
        Single(Model.Period, cell => cell.Period), Single(Model.Frequency, cell => 1 / cell.Period),
        Single(Model.Lyapunov, cell => cell.Lyapunov),
    ];

    /// <summary>NaN if the cell has none.</summary>
    public double Of(SweepCell cell) => HasValues(cell) ? Greatest(cell) ?? double.NaN : double.NaN;

    public IEnumerable<double> DotsOf(SweepCell cell) => HasValues(cell) ? Dots(cell) : [];

    private static bool HasValues(SweepCell cell) => cell.Stopped is null && cell.Outcome != Outcome.Diverged;

    // A state without maxima, such as one at rest, is shown where it ended.
    private static CellQuantity State(string name, int i, SweepPlan plan) => new(
        name,
        cell => cell.Max[i],
        cell => cell.Peaks[i].Count > 0 ? cell.Peaks[i] : [cell.Final[i]],
        plan.Model.IsMap ? ", iterates" : plan.IsSampled ? ", once a period" : ", maxima");

    private static CellQuantity Output(string name, int i) => new(
        name,
        cell => cell.MaxOutputs.Count > 0 ? cell.MaxOutputs[i] : null,
        cell => cell.MaxOutputs.Count > 0 && cell.MinOutputs.Count > 0 ? [cell.MinOutputs[i], cell.MaxOutputs[i]] : [],
        ", min and max");

    private static CellQuantity Single(string name, Func<SweepCell, double?> value) =>
        new(name, value, cell => [value(cell) ?? double.NaN], "");
}
