namespace Continuation.Benchmarks;

/// <summary>
/// Tells when an orbit has come to a stable rest. Long implicit steps also come to rest on an unstable equilibrium, so a rest
/// counts only if the orbit returns to it after a nudge.
/// </summary>
internal sealed class RestWatch(Extrapolator orbit)
{
    // A relative movement below this is no movement. It is a thousand times the error of a step.
    private const double Stillness = 1e-6;

    // A rest lasts this many times as long as the way to it, so that a slow drift would have shown.
    private const double Patience = 100;

    // It also lasts this many steps, in which the first, short steps grow past any time scale.
    private const int LeastSteps = 40;

    // The relative size of the nudge: enough for the steps to resolve its growth, too little to leave a basin.
    private const double Nudge = 1e-5;

    // The nudge changes conserved totals, so the second rest may lie some nudges from the first.
    private const double SameRest = 100 * Nudge;

    private readonly double[] anchor = [.. orbit.State];
    private double stillSince;
    private int stillSteps;
    private double[]? lastRest;

    /// <summary>Call it after each step. It nudges the orbit at a rest that it has not seen before.</summary>
    public bool HasSettled()
    {
        if (!IsNear(anchor, Stillness))
        {
            orbit.State.CopyTo(anchor, 0);
            (stillSince, stillSteps) = (orbit.Time, 0);
        }

        if (++stillSteps < LeastSteps || orbit.Time - stillSince < Patience * stillSince)
            return false;

        if (lastRest is not null && IsNear(lastRest, SameRest))
            return true;
        lastRest = [.. orbit.State];
        for (int i = 0; i < anchor.Length; i++)
            orbit.State[i] *= 1 + Nudge * Math.Cos(i);
        orbit.Restart();
        (stillSince, stillSteps) = (0, 0);
        return false;
    }

    private bool IsNear(double[] state, double share)
    {
        for (int i = 0; i < state.Length; i++)
        {
            if (Math.Abs(orbit.State[i] - state[i]) > share * orbit.Scale(i))
                return false;
        }

        return true;
    }
}
