using Continuation.Arclength;
using Continuation.Cycles.Discretization;
using Continuation.Equilibria;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Bifurcations;

/// <summary>
/// Recognises a family whose period grows without bound, because its cycles wait ever longer at an equilibrium, and extrapolates
/// its parameter by the laws for a saddle and a saddle-node (Kuznetsov 2004, chapters 6 and 7).
/// </summary>
internal static class Homoclinic
{
    // At a saddle the parameter converges exponentially in the period. It has done so when its change for a relative
    // change of period stays below Settled while the period grows by the factor Window.
    private const double Settled = 1e-7, Window = 1.3;

    // The tangent's noise can exceed the parameter's own, so it also suffices that the parameter stays within this share of
    // Settled. Where no step goes on, the second multiple of it will do.
    private const double SettledSpread = 0.1, StalledSpread = 1e3;

    // At a saddle-node it converges like 1/period², and this near the fold there is no room for anything else to happen.
    // The drift must fit that law to the second share.
    private const double NearFold = 1e-5, LawMisfit = 0.1;

    // Where it converges more slowly still, as to some heteroclinic cycles, the limit is extrapolated from this many times
    // the family's shortest period, if the drift is below the second share of the parameter's scale.
    private const double Patience = 3000, SlowDrift = 1e-3;

    // Near the limit a cycle spends at least this share of its period waiting.
    private const double LeastWait = 0.5;

    // The error of an extrapolation is taken to be this many times its length.
    private const double ExtrapolationError = 2;

    /// <summary>
    /// The end of a family with these cycles so far, if the last is near enough to it. Less will do where no step goes on.
    /// </summary>
    public static Bifurcation? Find(CycleCurve curve, EquilibriumBranches equilibria, List<CyclePoint> cycles, bool stalled)
    {
        var last = cycles[^1];
        int since = cycles.FindLastIndex(cycle => cycle.Period * Window < last.Period);
        if (since < 0 || last.Problem.HasClock || !(last.PeriodGrowth > 0))
            return null;
        if (equilibria.Points.Find(point => point.Type != PointType.H && ApproachesSaddleNode(last, point)) is { } fold)
            return new() { Type = PointType.HOM, Kind = PointKind.Snic, Position = fold.Position, Error = fold.Error };

        if (Extrapolate(cycles, since, stalled) is not var (remaining, error))
            return null;
        var saddles = Saddle.Of(last);
        if (saddles.Sum(saddle => saddle.Wait) < LeastWait)
            return null;

        var fine = Mesh.Refine(curve, last) ?? last;
        double[] position = [.. saddles[0].Position.AsSpan(..^1), fine.Parameter + remaining];
        Saddle limit = new(last, equilibria.Search.From(position) ?? position);
        bool isLoop = saddles.Count == 1 && limit.IsRegular;
        return new()
        {
            Type = PointType.HOM,
            Kind = saddles.Count > 1 ? PointKind.Heteroclinic : PointKind.Saddle,
            Position = limit.Position,
            Focus = isLoop ? limit.IsFocus : null,
            Coefficients = isLoop ? Bifurcation.Named(("sigma", limit.Quantity)) : NamedValues.Empty,
            Error = Math.Abs(fine.Parameter - last.Parameter) + error,
        };
    }

    /// <summary>
    /// The longest step that leaps over no turn of a spiral. Beside a saddle-focus whose spiral is not much faster than its
    /// slowest mode, the family may fold each time that the period grows by π/ω (Shilnikov 1965), and two folds on one step hide
    /// each other.
    /// </summary>
    public static double SpiralStep(CyclePoint cycle)
    {
        const double StepsPerFold = 4;

        // A node is beside an equilibrium if its speed is below this share of the least modulus of an eigenvalue there.
        const double Beside = 0.2;

        // A spiral counts if it grows or decays at most this many times as fast as the slowest mode.
        const double Comparable = 2;

        var orbit = cycle.Orbit;
        int n = orbit.Size;
        if (n < 3 || cycle.Problem.HasClock)
            return double.PositiveInfinity;
        double Speed(int k)
        {
            double speed = 0;
            for (int i = 0; i < n; i++)
                speed = Math.Max(speed, Math.Abs(cycle.Velocities[k * n + i]) * cycle.Scale.PerUnit[i]);
            return speed;
        }

        int slowest = Enumerable.Range(0, orbit.Segments).MinBy(Speed);
        double[] jacobian = orbit.Coordinates.Field.StateJacobian(orbit.WithParameters(orbit.Node(slowest)), cycle.Scale.Unit);
        if (Spectrum.Eigenvalues(jacobian, n) is not { } values || Speed(slowest) > Beside * values.Min(value => value.Magnitude))
            return double.PositiveInfinity;
        double leading = values.Min(value => Math.Abs(value.Real));
        double omega = values.Where(value => Math.Abs(value.Real) <= Comparable * leading).Max(value => value.Imaginary);
        return Math.PI / omega / StepsPerFold / Math.Abs(cycle.PeriodGrowth * cycle.Period);
    }

    /// <summary>dp/d log(period).</summary>
    private static double Drift(CyclePoint cycle) => cycle.Tangent[^1] / cycle.PeriodGrowth;

    private static bool ApproachesSaddleNode(CyclePoint cycle, Bifurcation fold)
    {
        // If the gap falls like 1/period², the drift is twice the gap.
        double gap = fold.Parameter - cycle.Parameter;
        return Math.Abs(gap) < NearFold * cycle.ParameterScale
            && Math.Abs(Drift(cycle) / (2 * gap) - 1) < LawMisfit
            && Saddle.WaitAt(cycle, fold.Position) > LeastWait;
    }

    /// <summary>
    /// How far the parameter has still to go, and the error of that, judged by the cycles since a given one. Null if it is too
    /// early to tell.
    /// </summary>
    private static (double Remaining, double Error)? Extrapolate(List<CyclePoint> cycles, int since, bool stalled)
    {
        CyclePoint last = cycles[^1], previous = cycles[^2];
        double drift = Drift(last), unit = last.ParameterScale;
        if (cycles[(since + 1)..].TrueForAll(cycle => Math.Abs(Drift(cycle)) < Settled * unit))
        {
            // dp/dT falls like exp(−decay·T), so its integral from here on is its value over the decay.
            double decay = Math.Log(Drift(previous) / previous.Period / (drift / last.Period)) / (last.Period - previous.Period);
            bool isExponential = decay * last.Period > 1;
            double remaining = isExponential ? drift / (decay * last.Period) : 0;
            return (remaining, remaining != 0 ? ExtrapolationError * Math.Abs(remaining) : Math.Abs(drift));
        }

        double spread = cycles[since..].Max(cycle => Math.Abs(cycle.Parameter - last.Parameter));
        if (spread < (stalled ? StalledSpread : SettledSpread) * Settled * unit)
            return (0, spread);

        // What remains of a slower approach is about the drift.
        if (last.Period < Patience * cycles.Min(cycle => cycle.Period) || Math.Abs(drift) > SlowDrift * unit)
            return null;
        return (drift, drift != 0 ? ExtrapolationError * Math.Abs(drift) : spread);
    }
}
