using Continuation.Cycles.Orbits;

namespace Continuation.Survey.Classification;

/// <summary>
/// The whole of a long trajectory, thinned to even times. A burst of thousands of spikes does not fit in a series, but the quiet
/// stretches between such bursts show here whether it repeats.
/// </summary>
internal sealed class ThinnedSeries(Coordinates coordinates, double parameter)
{
    private const int Samples = 4096;

    private TimeSeries series = new(coordinates, parameter);

    /// <summary>Takes in the steps of a series that began so much later than the trajectory.</summary>
    public void Extend(TimeSeries steps, double earlier)
    {
        double spacing = (earlier + steps.Times[^1]) / Samples;
        var thinned = new TimeSeries(coordinates, parameter);
        foreach (var (source, offset) in new[] { (series, 0), (steps, earlier) })
        {
            for (int k = 0; k < source.Count; k++)
            {
                if (thinned.Count == 0 || source.Times[k] + offset >= thinned.Times[^1] + spacing)
                    thinned.Add(source.Times[k] + offset, source[k]);
            }
        }

        series.Release();
        series = thinned;
    }

    /// <summary>
    /// A candidate that has repeated, is too long for the given series, and holds all that the trajectory does.
    /// </summary>
    public CycleCandidate? Find(TimeSeries steps)
    {
        // A burst may gain or lose a spike from one turn to the next, which moves its period by this much.
        const double PeriodJitter = 5e-3;

        // The samples that the whole must have, and one turn.
        const int FewestInAll = Samples / 16, FewestInTurn = Samples / 64;

        if (series.Count < FewestInAll)
            return null;
        var (min, max) = series.Extent((series.Count / 2)..);
        double[] unit = Recurrence.Unit(coordinates.Problem, min, max);
        double Speed(int k) => OrbitGeometry.Gap(coordinates.Problem, series.Point(k - 1), series.Point(k), unit)
            + OrbitGeometry.Gap(coordinates.Problem, series.Point(k), series.Point(k + 1), unit);

        // The slowest sample of the last quarter. One at a standstill would match at any time.
        int home = Enumerable.Range(series.Count * 3 / 4, series.Count / 4 - 2)
            .MinBy(k => Speed(k) > Recurrence.Jitter ? Speed(k) : double.MaxValue);
        if (Recurrence.Find(series, min, max, home, PeriodJitter) is not { IsClosed: true, Moves: true } candidate)
            return null;
        bool tooLong = Recurrence.ClosedTurns * candidate.Period > steps.Times[^1] - steps.Times[0];
        return tooLong && candidate.Length > FewestInTurn ? candidate : null;
    }
}
