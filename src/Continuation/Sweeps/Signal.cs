using Continuation.Integration;
using Continuation.LinearAlgebra;

namespace Continuation.Sweeps;

/// <summary>How a signal repeats itself.</summary>
/// <param name="Peaks">The maxima in one period.</param>
/// <param name="Period">Its mean length.</param>
/// <param name="Jitter">By how much one period may differ from that.</param>
internal sealed record Rhythm(int Peaks, double Period, double Jitter);

/// <summary>
/// One state of a trajectory while it is observed: its extremes and its last maxima, and what they show. In a forced system or a
/// map, one sample a period stands for each maximum.
/// </summary>
/// <param name="start">Its value at first.</param>
/// <param name="tolerance">The integrator's.</param>
/// <param name="floor">The size below which the integrator's error is absolute.</param>
internal sealed class Signal(double start, double tolerance, double floor)
{
    // A state that changes by less than this share of its size is at rest.
    private const double Stillness = 1e-5;

    // Maxima that differ by less than this share of the range are the same.
    private const double Sameness = 1e-4;

    // One difference is negligible beside another at this share of it.
    private const double Negligible = 0.01;

    // Errors add up over the steps of a loop, to about so many times the tolerance.
    private const double ErrorGrowth = 100;

    // A pattern is converging if it repeats this many times better in the last third of the maxima than in the first.
    private const double Improvement = 5;

    // A pattern must fit so many times into the maxima for its convergence to be judged.
    private const int FewestRepeats = 4;

    // Samples of a quasi-periodic motion go on one way for a few repeats of a long pattern, so they need more.
    private const int FewestSampledRepeats = 24;

    // So many maxima are kept. When there are more, the oldest make room, many at a time.
    private const int MostPeaks = 512, DroppedPeaks = MostPeaks / 4;

    private readonly List<TurningPoint> peaks = [];

    // The lowest minimum since the last maximum that was kept, and the latest minimum.
    private double trough = start, lastTrough = start;

    // The greatest Turn.Sag of any maximum.
    private double sag;
    private bool isSampled;

    public double Min { get; private set; } = start;

    public double Max { get; private set; } = start;

    public double Final { get; private set; } = start;

    public int PeakCount => peaks.Count;

    public double Size => Math.Max(-Min, Max);

    private double Range => Max - Min;

    private double Noise => ErrorGrowth * tolerance * (Size + floor);

    // How far apart two maxima may seem that are the same, through the integrator and the cubic between its steps.
    private double Blur => Math.Min(Noise + sag * sag / (4 * Range), Negligible * Range);

    public void Add(TurningPoint turn)
    {
        if (!double.IsFinite(turn.Value))
            return;
        Reach(turn.Value);
        if (turn.IsPeak)
        {
            AddPeak(turn);
        }
        else
        {
            trough = Math.Min(trough, turn.Value);
            lastTrough = turn.Value;
        }
    }

    public void AddSample(TurningPoint sample)
    {
        Reach(sample.Value);
        Keep(sample);
        (lastTrough, isSampled) = (sample.Value, true);
    }

    public void Reach(double value) => (Min, Max) = (Math.Min(Min, value), Math.Max(Max, value));

    public void End(double value)
    {
        Final = value;
        Reach(value);
    }

    public double[] LastPeaks(int count) => [.. peaks.TakeLast(count).Select(peak => peak.Value)];

    /// <summary>Whether it is constant, or is negligible beside its natural scale and dying out.</summary>
    public bool IsAtRest(double scale)
    {
        double lately = peaks.Count < 2 ? Math.Abs(Final) : Vectors.MaxNorm([Final, peaks[^1].Value, lastTrough]);
        return Range <= Stillness * Size + Noise || (Size <= Stillness * scale && lately < Size / 2);
    }

    /// <summary>The shortest pattern that its maxima repeat, at least twice and until the end. Null if there is none.</summary>
    public Rhythm? FindRhythm(double end)
    {
        for (int k = 1; 2 * k < peaks.Count; k++)
        {
            double mismatch = Mismatch(k, enough: Sameness);
            if (!(mismatch <= Sameness))
                continue;

            // Beside a period doubling, maxima alternate long after they look settled. That is no doubled cycle.
            if (Enumerable.Range(1, k / 2).Any(shorter => k % shorter == 0 && mismatch > Negligible * Mismatch(shorter)))
                return null;

            // The period is measured over the later half, where least is left of the transient.
            int repeats = Math.Max(1, (peaks.Count - 1) / k / 2);
            double period = (peaks[^1].Time - peaks[^(1 + repeats * k)].Time) / repeats;
            double jitter = Enumerable.Range(k, peaks.Count - k).Max(j => Math.Abs(peaks[j].Time - peaks[j - k].Time - period));
            return end - peaks[^1].Time <= period * (1 + Negligible) + jitter ? new(k, period, jitter) : null;
        }

        return null;
    }

    /// <summary>Whether some pattern of its maxima drifts steadily, or repeats much better at the end than at first.</summary>
    public bool IsConverging()
    {
        for (int k = 1; (isSampled ? FewestSampledRepeats : FewestRepeats) * k <= peaks.Count; k++)
        {
            if (Enumerable.Range(0, k).All(first => IsMonotone(first, k)) || RepeatsBetterAtEnd(k))
                return true;
        }

        return false;
    }

    private void AddPeak(TurningPoint turn)
    {
        double previous = peaks.Count > 0 ? peaks[^1].Value : turn.Value;
        bool hasDip = Math.Min(turn.Value, previous) - trough > Noise;
        if (!hasDip)
        {
            // Maxima without a real dip between them are one: the higher.
            if (turn.Value <= previous)
                return;
            peaks.RemoveAt(peaks.Count - 1);
        }

        Keep(turn);
        trough = turn.Value;
    }

    private void Keep(TurningPoint peak)
    {
        if (peaks.Count == MostPeaks)
            peaks.RemoveRange(0, DroppedPeaks);
        peaks.Add(peak);
        sag = Math.Max(sag, peak.Sag);
    }

    /// <summary>From maximum j to the one k later.</summary>
    private double Change(int j, int k) => peaks[j + k].Value - peaks[j].Value;

    /// <summary>Whether every k-th maximum, from a first, moves one way only.</summary>
    private bool IsMonotone(int first, int k)
    {
        double blur = Blur;
        bool rises = false, falls = false;
        for (int j = first; j + k < peaks.Count; j += k)
        {
            rises |= Change(j, k) > blur;
            falls |= Change(j, k) < -blur;
            if (rises && falls)
                return false;
        }

        return true;
    }

    /// <summary>Whether a pattern of k maxima nearly repeats in their last third, and much better than in the first.</summary>
    private bool RepeatsBetterAtEnd(int k)
    {
        int third = peaks.Count / 3;
        if (2 * k > third)
            return false;
        double late = LargestChange(peaks.Count - third, peaks.Count, k, enough: Negligible * Range);
        return late <= Negligible * Range && Improvement * late < LargestChange(0, third, k);
    }

    /// <summary>Among some consecutive maxima. The search stops once it is above <paramref name="enough"/>.</summary>
    private double LargestChange(int first, int end, int k, double enough = double.PositiveInfinity)
    {
        double largest = 0;
        for (int j = first; j + k < end && largest <= enough; j++)
            largest = Math.Max(largest, Math.Abs(Change(j, k)));
        return largest;
    }

    /// <summary>How far any maximum is from its counterpart among the last k, as a share of the range.</summary>
    private double Mismatch(int k, double enough = double.PositiveInfinity)
    {
        double worst = 0, blur = Blur;
        int last = peaks.Count - 1;
        for (int j = 0; j + k <= last && worst <= enough; j++)
        {
            int counterpart = last - (last - j) % k;
            worst = Math.Max(worst, (Math.Abs(peaks[j].Value - peaks[counterpart].Value) - blur) / Range);
        }

        return worst;
    }
}
