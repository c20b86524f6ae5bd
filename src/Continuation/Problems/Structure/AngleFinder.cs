using Continuation.Expressions;
using Continuation.Expressions.Rewriting;
using Continuation.LinearAlgebra;

namespace Continuation.Problems.Structure;

/// <summary>
/// Finds the <see cref="Turn"/>s of a field: the shifts of its states that change only the arguments of periodic functions.
/// </summary>
/// <param name="field">The equations.</param>
/// <param name="ranges">Those of its active parameters.</param>
/// <param name="declared">The length of a turn that the model gives each state, or 0.</param>
/// <param name="fromZero">Whether every principal interval begins at 0.</param>
internal sealed class AngleFinder(VectorField field, IReadOnlyList<Bounds> ranges, double[] declared, bool fromZero)
{
    // A declared turn is often 2π to a few digits. Within this share, it is the multiple of the equations' own period.
    private const double Typed = 2e-3;

    // Angles that turn only together are sought in models of up to so many states.
    private const int MostStatesTogether = 400;

    /// <summary>The turns that move none of the given states.</summary>
    public List<Turn> Find(Predicate<int> isExcluded)
    {
        var arguments = Graph.Sort(field.Rates).Where(Periodicity.Repeats).Select(node => node.A!);
        HashSet<Expression> inArguments = [.. Graph.Sort(arguments)];
        int[] free = Array.FindAll(Vectors.Indices(0, field.Size), i => !isExcluded(i));
        int[] suspects = Array.FindAll(free, i => declared[i] > 0 || inArguments.Contains(field.Variables[i]));
        if (suspects.Length == 0)
            return [];

        Periodicity periodicity = new(field.Rates, field.Variables[field.Size..], ranges);
        List<Turn> turns = [.. suspects.Select(i => Along(periodicity, i, Vectors.Unit(field.Size, i))).OfType<Turn>()];
        int[] left = [.. suspects.Except(turns.Select(turn => turn.Pivot))];
        if (left.Length > 0 && field.Size <= MostStatesTogether)
        {
            var together = Directions([.. free.Except(suspects), .. left]);
            turns.AddRange(together.Select(each => Along(periodicity, each.Pivot, each.Weights)).OfType<Turn>());
        }

        return turns;
    }

    private static bool IsMultiple(double length, double period, double tolerance) =>
        Math.Abs(Math.Round(length / period) * period - length) < tolerance * length;

    /// <summary>
    /// The directions along which nothing changes outside the circular functions. With those held, each is a linear dependence
    /// among the columns of the Jacobian, as a conserved total is one among the rates.
    /// </summary>
    private List<ConservedTotal> Directions(int[] order)
    {
        var held = Graph.Rewrite(field.Rates, node => Periodicity.Repeats(node) ? Expression.Symbol("held") : node);
        var sum = held.Aggregate(Expression.Zero, (total, rate) => total + Expression.Symbol("weight") * rate);
        return ConservedTotals.FromTerms(Terms.Of(Derivatives.Jacobian([sum], field.Variables[..field.Size])), order);
    }

    /// <summary>The turn along a direction whose entry for the pivot is 1, if the equations repeat that way.</summary>
    private Turn? Along(Periodicity periodicity, int pivot, double[] direction)
    {
        var moving = field.Variables.Zip(direction).Where(each => each.Second != 0);
        if (periodicity.Frequencies(moving) is not { } frequencies || Length(frequencies, declared[pivot]) is not { } length)
            return null;
        bool isRadians = IsMultiple(length, Math.Tau, Typed);
        return new(pivot, Array.ConvertAll(direction, entry => entry * length), fromZero || !isRadians ? 0 : -length / 2);
    }

    /// <summary>The declared length if the equations allow it, else 2π if they allow that, else their own period.</summary>
    private static double? Length(List<Sampled> frequencies, double given)
    {
        const double Rounding = 1e-12;
        if (frequencies.Count == 0)
            return given > 0 ? given : null;
        if (Periodicity.Fundamental(frequencies) is not { Values: var values } || values.Any(value => value != values[0]))
            return null;
        double period = 1 / values[0];
        double length = IsMultiple(given, period, Typed) ? Math.Round(given / period) * period : period;
        return IsMultiple(Math.Tau, length, Rounding) && !IsMultiple(given, period, Typed) ? Math.Tau : length;
    }
}
