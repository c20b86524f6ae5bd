using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text;

/// <summary>The attractor of a basin, in words.</summary>
internal static class BasinText
{
    // Of more states than this, only those that are absent are named.
    private const int MostValues = 4;

    public static string Share(double share) => share < 0.001 ? "< 0.1%" : Digits(100 * share, "0.#") + "%";

    /// <summary>Such as <c>rest at x = 2, y = 0</c> or <c>cycle of period 6.28 without z</c>.</summary>
    public static string Describe(Sweep sweep, Basin basin)
    {
        var (cell, names) = (basin.Example, sweep.Model.States.Keys);
        string Value(int i) => $"{names[i]} = {(sweep.IsAbsent(basin, i) ? "0" : Digits(sweep.RestOf(basin, i), "G3"))}";
        string[] absent = [.. names.Where((_, i) => sweep.IsAbsent(basin, i))];
        string without = absent.Length == 0 ? "" : $" without {List(absent.Length, i => absent[i])}";
        return cell.Outcome switch
        {
            Outcome.Equilibrium when names.Count <= MostValues => $"rest at {List(names.Count, Value)}",
            Outcome.Equilibrium => $"rest at {Value(0)}, …{without}",
            Outcome.Cycle => $"cycle of period {Digits(cell.Period!.Value, "G3")}{without}",
            _ => $"irregular motion{without}",
        };
    }
}
