namespace Continuation;

/// <summary>How to integrate.</summary>
public enum IntegrationMethod
{
    /// <summary>Dormand-Prince, changing to the stiff method and back as the problem demands.</summary>
    Auto,

    /// <summary>The classical Runge-Kutta method, with a fixed step.</summary>
    Rk4,

    /// <summary>Dormand-Prince 5(4).</summary>
    Dopri5,

    /// <summary>Dormand-Prince 8(5,3).</summary>
    Dop853,

    /// <summary>Radau IIA of order 5, with the exact Jacobian.</summary>
    Stiff,
}

/// <summary>One trajectory, a step at a time.</summary>
internal abstract class Flow
{
    public abstract double Time { get; }

    /// <summary>The states, and then the parameter.</summary>
    public abstract double[] Position { get; }

    /// <summary>The size that the next step would have.</summary>
    public abstract double Proposal { get; }

    public virtual bool HasDenseOutput => true;

    /// <summary>Takes one step, not beyond <paramref name="end"/>. False if no step succeeds.</summary>
    public abstract bool Step(double end);

    /// <summary>The state at a time within the last step.</summary>
    public abstract void Interpolate(double at, Span<double> state);
}
