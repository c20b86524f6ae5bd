namespace Continuation;

/// <summary>How a <see cref="Simulation"/> is run. Whatever is left out comes from the model.</summary>
public sealed record SimulationOptions : IntegrationOptions
{
    /// <summary>
    /// Initial states, one for each trajectory. A state that one leaves out has the model's value. Default: the model's alone.
    /// </summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Starts { get; init; } = [];
}
