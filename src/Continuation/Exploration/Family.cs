namespace Continuation;

/// <summary>A family of cycles, which grows a step at a time and may be joined to another.</summary>
/// <param name="trail">Its first cycles.</param>
/// <param name="generation">How many period doublings lie between it and a family that was found in its own right.</param>
internal sealed class Family(Trail<CyclePoint> trail, int generation)
{
    public Trail<CyclePoint> Trail { get; set; } = trail;

    public int Generation { get; set; } = generation;
}
