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
