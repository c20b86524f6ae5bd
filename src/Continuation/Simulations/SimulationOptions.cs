namespace Continuation;

/// <summary>How a <see cref="Simulation"/> is run. Whatever is left out comes from the model.</summary>
public sealed record SimulationOptions : ModelOptions
{
    /// <summary>For how long, from time 0. Default: the model's <see cref="Model.Total"/>, or 100.</summary>
    public double? Time { get; init; }

    /// <summary>
    /// The time between samples, which for <see cref="IntegrationMethod.Rk4"/> is the step. Default: the method's own steps.
    /// </summary>
    public double? Step { get; init; }

    /// <summary>The relative error allowed in a step.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>The integrator.</summary>
    public IntegrationMethod Method { get; init; }

    /// <summary>
    /// Initial states, one for each trajectory. A state that one leaves out has the model's value. Default: the model's alone.
    /// </summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Starts { get; init; } = [];
}
