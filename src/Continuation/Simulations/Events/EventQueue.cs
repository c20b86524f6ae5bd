using Continuation.LinearAlgebra;

namespace Continuation.Simulations.Events;

/// <summary>An event that was carried out.</summary>
/// <param name="Index">Which.</param>
/// <param name="Source">The states and the time from which its values were computed.</param>
/// <param name="Before">The same as it was carried out.</param>
internal sealed record Firing(int Index, double[] Source, double[] Before);

/// <summary>
/// The events of one trajectory: which triggers hold, what waits to be carried out, and in what order, as SBML specifies.
/// </summary>
internal sealed class EventQueue(EventFormulas formulas)
{
    // More than so many at one time, or in all, will never end.
    private const int MostAtOnce = 100_000, MostInAll = 2_000_000;

    private readonly List<Waiting> waiting = [];
    private readonly bool[] holds = Array.ConvertAll(formulas.Events, each => each.HeldBeforeStart);

    // Equal priorities are to be decided by chance. The seed makes results repeat.
    private readonly Random chance = new(1);
    private int fired;

    public EventFormulas Formulas => formulas;

    /// <summary>Is told of each event that is carried out.</summary>
    public Action<Firing>? Watcher { get; init; }

    /// <summary>When the next delayed event is due.</summary>
    public double NextTime => waiting.Count == 0 ? double.PositiveInfinity : waiting.Min(each => each.Time);

    /// <summary>Why the events cannot go on, if so.</summary>
    public string? Failure { get; private set; }

    /// <summary>Carries out all that happens at a point, which is changed in place, and returns whether anything did.</summary>
    /// <param name="point">The states, and then the time.</param>
    public bool Process(double[] point)
    {
        int count = 0;
        for (Review(point); Failure is null && Next(point) is { } next; Review(point))
        {
            waiting.Remove(next);
            CarryOut(next, point);
            if (++count > MostAtOnce || ++fired > MostInAll)
                Failure = $"the event {formulas.Events[next.Index].Name} happens without end";
        }

        return count > 0;
    }

    /// <summary>Queues the events whose triggers have become true, and drops those that do not outlast theirs.</summary>
    private void Review(double[] point)
    {
        foreach (var (index, now) in formulas.Triggers(point).Index())
        {
            var written = formulas.Events[index];
            if (now && !holds[index])
            {
                double delay = formulas.Of(index, point).Delay;
                if (delay >= 0)
                    waiting.Add(new(index, point[^1] + delay, written.UsesValuesAtTrigger ? [.. point] : null));
                else
                    Failure = $"the delay of the event {written.Name} is negative or undefined";
            }
            else if (!now && holds[index] && !written.Persists)
            {
                waiting.RemoveAll(each => each.Index == index);
            }

            holds[index] = now;
        }
    }

    /// <summary>
    /// Of those that are due, the one of highest priority. Those without one come last, in the order of their triggers.
    /// </summary>
    private Waiting? Next(double[] point)
    {
        var due = waiting.FindAll(each => each.Time <= point[^1]);
        var ranked = due.Where(each => formulas.Events[each.Index].Priority is not null)
            .GroupBy(each => formulas.Of(each.Index, point).Priority).MaxBy(same => same.Key)?.ToList();
        return ranked is null ? due.FirstOrDefault() : ranked[chance.Next(ranked.Count)];
    }

    private void CarryOut(Waiting next, double[] point)
    {
        double[] before = [.. point], source = next.Source ?? before;
        EventValues values = formulas.Of(next.Index, source), now = formulas.Of(next.Index, before);
        foreach (var (k, state) in formulas.Targets[next.Index].Index())
            point[state] = values.Value(k) * now.Factor(k);

        foreach (var (state, old, size) in formulas.Diluted.Zip(formulas.Volumes(before), formulas.Volumes(point)))
            point[state] *= old == size ? 1 : old / size;
        if (!Vectors.IsFinite(point))
            Failure = $"the event {formulas.Events[next.Index].Name} gives a state no finite value";
        Watcher?.Invoke(new(next.Index, source, before));
    }

    private sealed class Waiting(int index, double time, double[]? source)
    {
        public int Index => index;

        public double Time => time;

        public double[]? Source => source;
    }
}
