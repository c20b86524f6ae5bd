using Continuation.Models.Sbml;

namespace Continuation.Models.Ode;

/// <summary>What reading a model depends on, beside its text.</summary>
/// <param name="File">What messages call the text.</param>
/// <param name="Given">Values from outside. A name among them that is undeclared or a plain number becomes a parameter.</param>
/// <param name="Freed">Further plain numbers that become parameters, with the values of the text.</param>
internal sealed record ModelSource(string File, IReadOnlyDictionary<string, double> Given, string[] Freed)
{
    /// <summary>The formula of the forcing's period, in place of that of the line <c>#@ period</c>.</summary>
    public string? Period { get; init; }

    /// <summary>Those of the freed names that a diagram varies.</summary>
    public string[] Varied { get; init; } = [];

    /// <summary>What the text says, once it has been read as SBML.</summary>
    public SbmlDocument? Document { get; init; }
}
