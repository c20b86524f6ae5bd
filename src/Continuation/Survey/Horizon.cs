namespace Continuation;

/// <summary>
/// How long a simulation must run before what it does is taken for its end. The model's slowest time scale sets that.
/// </summary>
internal static class Horizon
{
    /// <summary>Fewer steps than this show too few turns to judge by, whatever the time scales.</summary>
    public const int FewestSteps = 8192;

    // The horizon, in slowest time scales, and the horizons granted to a trajectory whose extremes still change.
    private const double TimeScales = 10, Changing = 4;

    // Against their range, the extremes of two stretches of chaos agree this well.
    private const double Alike = 0.25;

    /// <summary>Whether it is past its transient, and still moves.</summary>
    public static bool IsPassed(Probe probe, Glance glance) => probe.Steps >= FewestSteps && glance.Moves
        && !glance.Slows && glance.IsSteady(Alike) && probe.Elapsed > TimeScales * glance.SlowestTime;

    /// <summary>Whether it is too soon to give up on a start that a user would try.</summary>
    public static bool IsAhead(Probe probe)
    {
        if (!probe.Start.Natural || probe.Track.Count <= FewestSteps)
            return false;
        var glance = new Glance(probe.Track);
        bool changing = probe.Growth is null && !glance.IsSteady(Alike);
        return probe.Elapsed < TimeScales * glance.SlowestTime * (changing ? Changing : 1);
    }
}
