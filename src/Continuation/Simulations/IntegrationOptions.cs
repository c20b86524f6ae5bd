using Continuation.Integration.Methods;
using Continuation.Models;
using static System.FormattableString;

namespace Continuation;

/// <summary>Options of the computations that follow a model through time.</summary>
public abstract record IntegrationOptions : ModelOptions
{
    private const double DefaultTime = 100, DefaultTolerance = 1e-9;

    // Below the first, rounding is as large as the error. Above the second, a step has no correct digit.
    private const double LeastTolerance = 1e-14, GreatestTolerance = 0.1;

    private protected IntegrationOptions()
    {
    }

    /// <summary>
    /// For how long, from time 0. Default: the model's <see cref="Model.Time"/> or 100, and for a sweep ten times that.
    /// </summary>
    public double? Time { get; init; }

    /// <summary>
    /// The step of <see cref="IntegrationMethod.Rk4"/>. With other methods, the time between a simulation's samples.
    /// </summary>
    public double? Step { get; init; }

    /// <summary>The relative error allowed in a step.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>The integrator.</summary>
    public IntegrationMethod Method { get; init; }

    /// <summary>The options, checked, with the time filled in as a multiple of the model's own.</summary>
    internal static T Resolve<T>(Model model, T options, double multiple = 1)
        where T : IntegrationOptions
    {
        double time = options.Time ?? multiple * (model.Time ?? DefaultTime);
        CheckTime(time);
        if (model.IsMap)
        {
            CheckMap(options);
            time = Math.Max(1, Math.Floor(time));
        }

        if (options.Step is { } step && !(step > 0 && time / step <= StepControl.MostSteps))
        {
            throw new ModelException(
                Invariant($"The step must be positive, and at least 1/{StepControl.MostSteps} of the time, not {step}."));
        }

        if (options.Tolerance is not (>= LeastTolerance and <= GreatestTolerance))
            throw new ModelException(Invariant($"The tolerance must be between 1e-14 and 0.1, not {options.Tolerance}."));
        if (!Enum.IsDefined(options.Method))
            throw new ModelException($"There is no method {options.Method}.");
        return Names.Values(model, options) with { Time = time };
    }

    private static void CheckMap(IntegrationOptions options)
    {
        if (options.Method != IntegrationMethod.Auto)
            throw new ModelException("--method chooses an integrator, and a map is iterated.");
        if (!double.IsInteger(options.Time ?? 1) || !double.IsInteger(options.Step ?? 1))
            throw new ModelException("A map takes whole steps, so --time and --step must be whole numbers.");
    }

    internal static void CheckTime(double time)
    {
        if (!(time > 0 && double.IsFinite(time)))
            throw new ModelException(Invariant($"The time must be a positive number, not {time}."));
    }
}
