namespace Continuation.Benchmarks;

public class Rk4Benchmarks : KernelBenchmarks
{
    private protected override Action Start(LaneSystem system, KernelTarget target)
    {
        var method = new FusedRk4(system, step: 0.01, LaneCount, target);
        for (int lane = 0; lane < LaneCount; lane++)
        {
            method.SetState(lane, InitialState);
            method.SetParameters(lane, Parameter(lane));
        }

        return method.Step;
    }
}
