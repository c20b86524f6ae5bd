namespace Continuation.Problems;

/// <summary>A computation's line to its caller, who is told how far it has got, and may stop it.</summary>
internal sealed class RunMonitor(IProgress<double>? progress, CancellationToken cancellation)
{
    // How many steps there will be is unknown. After this many, half is said to be done, and the share only tends to 1.
    private const double UsualSteps = 1000;

    private int steps;

    /// <summary>A computation that knows better says so before its first step.</summary>
    public double HalfwaySteps { get; set; } = UsualSteps;

    /// <summary>Is called whenever the branches have grown, and are in a state to be read.</summary>
    public Action? Watcher { get; set; }

    public CancellationToken Cancellation => cancellation;

    public bool IsCancelled => cancellation.IsCancellationRequested;

    /// <summary>Notes one more step along a curve.</summary>
    public void Tick()
    {
        steps++;
        progress?.Report(1 - 1 / (1 + steps / HalfwaySteps));
    }

    public void BranchesChanged() => Watcher?.Invoke();
}
