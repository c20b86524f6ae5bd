namespace Continuation;

/// <summary>The values that a sweep gives to one parameter or initial value.</summary>
/// <param name="Name">The parameter or state.</param>
/// <param name="Low">The first value.</param>
/// <param name="High">The last value.</param>
/// <param name="Count">How many values.</param>
public sealed record SweepAxis(string Name, double Low, double High, int Count)
{
    // The usual number of values on an axis, of one, two and more.
    private const int CountOnLine = 400, CountInPlane = 100, CountInSpace = 10;

    /// <summary>Whether the values are evenly spaced in their logarithm.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>The ends are exactly as they were given.</summary>
    internal double this[long index]
    {
        get
        {
            if (index == 0)
                return Low;
            if (index == Count - 1)
                return High;
            return Logarithmic ? Math.Pow(10, Between(Math.Log10(Low), Math.Log10(High), index)) : Between(Low, High, index);
        }
    }

    /// <summary>The number of values on each of so many axes that gives a good picture.</summary>
    internal static int UsualCount(int axes) => axes switch { 1 => CountOnLine, 2 => CountInPlane, _ => CountInSpace };

    // Dividing last makes 0.3 the fourth of 0:1:11.
    private double Between(double low, double high, long index) => low + (high - low) * index / (Count - 1);
}

/// <summary>One of several equal shares of a sweep's cells, which are consecutive in the order of the grid.</summary>
/// <param name="Index">Which one, counted from 0.</param>
/// <param name="Count">Of how many.</param>
public sealed record Shard(int Index, int Count);

/// <summary>How a <see cref="Sweep"/> is run. Whatever is left out comes from the model.</summary>
public sealed record SweepOptions : IntegrationOptions
{
    /// <summary>The axes of the grid, of which the last changes fastest. Default: the model's <see cref="Model.Vary"/>.</summary>
    public IReadOnlyList<SweepAxis> Vary { get; init; } = [];

    /// <summary>How much of the time passes before a cell is observed. Default: half.</summary>
    public double? Transient { get; init; }

    /// <summary>Also computes each cell's largest Lyapunov exponent.</summary>
    public bool Lyapunov { get; init; }

    /// <summary>
    /// The period of the forcing, as in <see cref="DiagramOptions.Period"/>. A forced system is sampled once in each.
    /// </summary>
    public string? Period { get; init; }

    /// <summary>
    /// Whether a forced system is judged by its maxima like any other, as in a stored sweep that says nothing of sampling.
    /// </summary>
    internal bool KeepsMaxima { get; init; }

    /// <summary>Computes only this share of the grid.</summary>
    public Shard? Shard { get; init; }

    /// <summary>
    /// Where cells are stored as they are finished, and read from afterwards. Those that it already holds are not computed
    /// again. Default: cells are kept in memory.
    /// </summary>
    public string? Folder { get; init; }
}
