using Continuation.Integration.Methods;

namespace Continuation.Survey.Stepping;

/// <summary>
/// Steps one simulation of the survey in each lane. With a tangent, the states are followed by it and the logarithm of its
/// growth.
/// </summary>
internal abstract class SurveyLanes
{
    public abstract Lanes Method { get; }

    public abstract Span<double> Time { get; }

    /// <summary>The operations of one step.</summary>
    public abstract int Operations { get; }

    /// <summary>Starts a lane at time 0.</summary>
    public abstract void Start(int lane, double[] state, double parameter);

    /// <summary>Tries one step in each lane that has a run.</summary>
    public abstract void Step(SurveyRun?[] runs);
}
