namespace Continuation.Benchmarks;

/// <summary>A model in its natural units: states u0, u1, … and a parameter q, which runs from Low to High.</summary>
internal sealed record Sketch(IReadOnlyList<SketchedState> States, double Low, double High)
{
    /// <summary>The same with its last state sped up, which moves no equilibrium.</summary>
    public Sketch Stiffened(double factor)
    {
        var fast = States[^1] with { Rate = FormattableString.Invariant($"{factor}*({States[^1].Rate})") };
        return this with { States = [.. States.SkipLast(1), fast] };
    }
}

/// <summary>A state's rate, its initial value, the limits within which its equilibria matter, and its typical size.</summary>
internal sealed record SketchedState(string Rate, double Start, double Low, double High, double Size = 1);
