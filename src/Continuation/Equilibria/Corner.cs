namespace Continuation;

/// <summary>A place where a branch of equilibria crosses a switch of a piecewise model, and may turn by any angle.</summary>
/// <param name="Position">The equilibrium on the switch.</param>
/// <param name="Normal">The gradient of the guard, which points to the side that the branch comes from.</param>
internal sealed record Corner(double[] Position, double[] Normal)
{
    /// <summary>In scaled variables, a corner is looked for this far ahead of a point.</summary>
    public const double Reach = 2e-6;

    // The other side is examined this far beyond the switch, which rounding cannot undo.
    private const double Beyond = 1e-9;

    /// <summary>The corner just ahead of a point, if there is one. So near, the tangent leads to it to twelve digits.</summary>
    public static Corner? Ahead(Switches switches, EquilibriumPoint point)
    {
        double[] z = point.Position, mode = switches.ModeAt(z), guards = switches.GuardsAt(z, mode);
        var ahead =
            from guard in Enumerable.Range(0, switches.Guards)
            let normal = switches.Gradient(guard, z, mode)
            let slope = Vectors.Dot(normal, point.Tangent)
            let distance = -guards[guard] / slope
            where slope < 0 && distance < Reach
            orderby distance
            select new Corner(Vectors.Sum(z, distance, point.Tangent), normal);
        return ahead.FirstOrDefault();
    }

    /// <summary>The branch just beyond it, heading away. Null if the rates jump there, or no branch leaves.</summary>
    public EquilibriumPoint? Leave(Problem problem, EquilibriumCurve curve)
    {
        // The corrector keeps to the plane normal to this direction, which is parallel to the switch.
        double[] scale = problem.ScaleAt(Position);
        var across = EquilibriumCurve.Sketch(problem, Position, Vectors.Of(scale.Length, i => -Normal[i] * scale[i] * scale[i]));
        return curve.Beside(across, Beyond) is { } point && across.Distance(Position, point.Position) < Reach ? point : null;
    }

    /// <summary>A node and a saddle meet here and vanish, although no eigenvalue is zero.</summary>
    public EquilibriumBifurcation AsFold(Problem problem) => new()
    {
        Type = PointType.LP,
        Kind = "corner",
        Position = Position,
        Error = Reach * Reach * problem.ParameterScale(Position[^1]) + 4 * Vectors.Epsilon * Math.Abs(Position[^1]),
        Multiplicity = 1,
    };
}
