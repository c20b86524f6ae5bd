namespace Continuation.Exploration;

/// <summary>A task's place in the queue, from first to last. Each level has its own budget.</summary>
internal enum Priority
{
    /// <summary>A cycle at a value that the user asked for, or a family on which another has ended.</summary>
    Required,

    /// <summary>A stable stretch, or the start of a family at a point of a stable solution.</summary>
    Stable,

    /// <summary>
    /// An unstable stretch of a family from a Hopf point or a branch point, or of one that goes once round the clock.
    /// </summary>
    Unstable,

    /// <summary>An unstable stretch of any other family: a join between spike counts, or the rest of a doubled family.</summary>
    Join,

    Unreachable,
}
