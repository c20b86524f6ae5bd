namespace Continuation.Integration.Flows;

/// <summary>One trajectory, a step at a time.</summary>
internal abstract class Flow
{
    /// <summary>A multiple of a fixed step that is within this share of a step of the final time counts as that time.</summary>
    public const double Sliver = 1e-9;

    public abstract double Time { get; }

    /// <summary>The states, and then the parameter.</summary>
    public abstract double[] Position { get; }

    /// <summary>The size that the next step would have.</summary>
    public abstract double Proposal { get; }

    public virtual bool HasDenseOutput => true;

    /// <summary>Whether the stiff method has been used.</summary>
    public virtual bool IsStiff => false;

    /// <summary>Whether the last step ended in a jump.</summary>
    public virtual bool HasJumped => false;

    /// <summary>Takes one step, not beyond <paramref name="end"/>. False if no step succeeds.</summary>
    public abstract bool Step(double end);

    /// <summary>The state at a time within the last step.</summary>
    public abstract void Interpolate(double at, Span<double> state);
}
