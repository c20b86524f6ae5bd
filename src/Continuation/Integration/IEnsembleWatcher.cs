namespace Continuation.Integration;

/// <summary>Why the integration of a problem ended.</summary>
internal enum Ending
{
    Done,

    /// <summary>It left the finite numbers or ran away, or no step was accurate enough.</summary>
    Failed,

    /// <summary>Its steps were too short to go on with.</summary>
    Stiff,
}

/// <summary>Is told about the problems of an <see cref="Ensemble"/> as they run: about each on one thread, in order.</summary>
internal interface IEnsembleWatcher
{
    /// <summary>For how many of the first states turns are reported.</summary>
    int States { get; }

    /// <summary>Whether <see cref="Strobe"/> is to be called.</summary>
    bool Strobes { get; }

    void Turned(int problem, int state, TurningPoint turn);

    /// <summary>One of the system's outputs at both ends of a step that may hold an extreme of it.</summary>
    void Moved(int problem, int output, Motion from, Motion to);

    /// <summary>
    /// The states and then the outputs at both ends of a step. Returns the time that the next such step must reach.
    /// </summary>
    double Strobe(int problem, Motion[] from, Motion[] to);

    /// <summary>The whole state after each step of a map.</summary>
    void Visited(int problem, double time, ReadOnlySpan<double> state);

    /// <summary>The time is that of the problem's last finite state, which the ensemble now holds.</summary>
    void Ended(int problem, Ending ending, double time);
}
