namespace Continuation;

/// <summary>A bifurcation.</summary>
public sealed class SpecialPoint
{
    internal SpecialPoint()
    {
    }

    /// <summary>The type and a number, such as <c>H1</c>.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>The kind of bifurcation.</summary>
    public PointType Type { get; internal init; }

    /// <summary>The ids of all branches that it lies on.</summary>
    public IReadOnlyList<string> Branches { get; internal init; } = [];

    /// <summary>The equilibrium or cycle there. For <c>HOM</c>, the equilibrium that the cycles run into.</summary>
    public Solution Solution { get; internal set; } = new();

    /// <summary>The varied parameter.</summary>
    public NamedValues Parameters => Solution.Parameters;

    /// <summary>The equilibrium, or one state on the cycle.</summary>
    public NamedValues State => Solution.State;

    /// <summary>An estimate of the parameter's absolute error.</summary>
    public double Error { get; internal init; }

    /// <summary>
    /// For <c>BP</c>: <c>transcritical</c>, <c>pitchfork</c> or <c>multiple</c>. For <c>HOM</c>: <c>saddle</c>, <c>snic</c> or
    /// <c>heteroclinic</c>. For <c>LP</c>: <c>corner</c> if the branch turns where the equations switch.
    /// </summary>
    public string? Kind { get; internal init; }

    /// <summary>For <c>H</c>, <c>PD</c>, <c>NS</c> and pitchforks: <c>super</c>, <c>sub</c> or <c>degenerate</c>.</summary>
    public string? Criticality { get; internal init; }

    /// <summary>For a <c>HOM</c> of the kind <c>saddle</c>: whether a leading eigenvalue of the saddle is complex.</summary>
    public bool? Focus { get; internal init; }

    /// <summary>
    /// For a transcritical <c>BP</c> on an invariant face: <c>forward</c> if the branch that enters the positive side is stable
    /// within the centre manifold, else <c>backward</c>. The sign of <c>a</c> does not tell, as <see cref="Direction"/> may
    /// point to either side.
    /// </summary>
    public string? Heading { get; internal init; }

    /// <summary>
    /// Normal-form coefficients. <c>LP</c>: <c>a</c>. <c>H</c>: <c>omega</c>, <c>l1</c>, and <c>slope</c>, which is d Re λ/dp.
    /// A simple <c>BP</c>: <c>slope</c>, <c>a</c> and, for a pitchfork, <c>c</c>, in u' = slope·(p − p₀)·u + a·u² + c·u³.
    /// <c>LPC</c>: <c>b</c>. <c>PD</c>: <c>c</c>. <c>NS</c>: <c>angle</c>, the argument of the critical multiplier, and <c>d</c>.
    /// <c>HOM</c> to a saddle: <c>sigma</c>, the saddle quantity.
    /// </summary>
    public NamedValues Coefficients { get; internal init; } = NamedValues.Empty;

    /// <summary>For <c>LP</c> and a simple <c>BP</c>: the unit vector along which u is measured. Otherwise empty.</summary>
    public NamedValues Direction { get; internal set; } = NamedValues.Empty;

    /// <summary>For <c>H</c>: Liu's conditions, unless the model is so large that they overflow.</summary>
    public LiuConditions? Liu { get; internal init; }

    /// <summary>
    /// With <see cref="DiagramOptions.Certify"/>: what was proved of it. Its box has the states and then the parameter.
    /// </summary>
    public Proof? Proof { get; internal set; }

    /// <summary>Such as <c>H1 at E = 0.0529186011618</c>.</summary>
    public override string ToString() => $"{Id} at {Parameters}";

    /// <summary>In an abridged diagram, all its states, if they are known.</summary>
    internal NamedValues? Profile { get; set; }

    /// <summary>The same point in an abridged diagram.</summary>
    internal SpecialPoint With(Solution solution, NamedValues direction, NamedValues profile)
    {
        var copy = (SpecialPoint)MemberwiseClone();
        (copy.Solution, copy.Direction, copy.Profile) = (solution, direction, profile);
        return copy;
    }
}
