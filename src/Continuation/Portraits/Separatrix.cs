namespace Continuation;

/// <summary>One half of a saddle's stable or unstable manifold.</summary>
public sealed class Separatrix
{
    internal Separatrix(int saddle, bool stable, Trajectory course) => (Saddle, Stable, Course) = (saddle, stable, course);

    /// <summary>The saddle's index in <see cref="Portrait.Equilibria"/>.</summary>
    public int Saddle { get; }

    /// <summary>Whether it runs into the saddle, and not out of it.</summary>
    public bool Stable { get; }

    /// <summary>The orbit, forwards in time.</summary>
    public Trajectory Course { get; }
}
