namespace Continuation;

/// <summary>The equilibria along one line across the plane, with the warnings of their search.</summary>
internal sealed class Slice
{
    public Slice(Problem line, bool first, double held, double[] values, CancellationToken cancellation)
    {
        (First, Held, Branches) = (first, held, new(line, Warnings, cancellation));
        Branches.Explore(values);
    }

    /// <summary>Whether it is the first parameter that varies.</summary>
    public bool First { get; }

    /// <summary>The value of the other.</summary>
    public double Held { get; }

    public EquilibriumBranches Branches { get; }

    public List<string> Warnings { get; } = [];
}
