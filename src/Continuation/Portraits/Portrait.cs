namespace Continuation;

/// <summary>The phase portrait of a model at fixed parameters. Every curve holds all the states, whatever the axes.</summary>
public sealed partial class Portrait
{
    internal Portrait(Model model, PortraitOptions options) => (Model, Options) = (model, options);

    /// <summary>The model, as it was given.</summary>
    public Model Model { get; }

    /// <summary>The options, with the axes and the model's domain filled in and names spelled as declared.</summary>
    public PortraitOptions Options { get; }

    /// <summary>Every equilibrium that was found, in the window or not.</summary>
    public IReadOnlyList<Equilibrium> Equilibria { get; internal init; } = [];

    /// <summary>Every limit cycle that was found, by rising period.</summary>
    public IReadOnlyList<Solution> Cycles { get; internal init; } = [];

    /// <summary>For a planar flow, the orbits that end or begin at a saddle.</summary>
    public IReadOnlyList<Separatrix> Separatrices { get; internal init; } = [];

    /// <summary>The whole window, and then a zoom on whatever is too small to be seen in it.</summary>
    public IReadOnlyList<PortraitPanel> Panels { get; internal init; } = [];

    /// <summary>Where the engine was unsure, why, and what to try.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>One window of a portrait, and what is computed to suit it.</summary>
public sealed class PortraitPanel
{
    internal PortraitPanel()
    {
    }

    /// <summary>The interval of each state, in the model's order.</summary>
    public IReadOnlyList<Bounds> Window { get; internal init; } = [];

    /// <summary>For a planar flow, the direction field on a grid.</summary>
    public IReadOnlyList<FieldArrow> Field { get; internal init; } = [];

    /// <summary>For a planar flow, the pieces of the nullclines of the first two axes.</summary>
    public IReadOnlyList<Nullcline> Nullclines { get; internal init; } = [];

    /// <summary>The orbits, from the given starts or from automatic ones.</summary>
    public IReadOnlyList<Trajectory> Orbits { get; internal init; } = [];
}

/// <summary>The vector field at one state.</summary>
/// <param name="State">Where.</param>
/// <param name="Rate">The time derivative of each state there.</param>
public sealed record FieldArrow(NamedValues State, NamedValues Rate);

/// <summary>One connected piece of the curve on which a state stands still.</summary>
/// <param name="State">The state whose rate is zero.</param>
/// <param name="Points">Points on the curve, in order.</param>
public sealed record Nullcline(string State, IReadOnlyList<NamedValues> Points);

/// <summary>One half of a saddle's stable or unstable manifold.</summary>
/// <param name="Saddle">The saddle's index in <see cref="Portrait.Equilibria"/>.</param>
/// <param name="Stable">Whether it runs into the saddle, and not out of it.</param>
/// <param name="Course">The orbit, forwards in time.</param>
public sealed record Separatrix(int Saddle, bool Stable, Trajectory Course);
