using Continuation.Diagrams.Building;
using Continuation.Diagrams.FastSlow;
using Continuation.Diagrams.Plane;
using Continuation.Models;
using Continuation.Problems;
using Continuation.Problems.Structure;
using Continuation.Simulations.Events;
using static System.FormattableString;

namespace Continuation;

public sealed partial class Diagram
{
    /// <summary>Computes the bifurcation diagram of a model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The range, and overrides of the model's values and domain.</param>
    /// <param name="cancellation">Stops the computation. What was found is returned, with a warning.</param>
    /// <exception cref="ModelException">There is no range, or the options do not fit the model.</exception>
    public static Diagram Compute(Model model, DiagramOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        model = Prepare(model, options ?? new());
        options = Resolve(model, options ?? new());
        (options, string[] notice) = LargeDefaults.Apply(model, options);
        string[] aside = Aside(model, options);
        var reduced = Without(model, aside, options);
        var subsystem = Dissection.Subsystem(reduced, options);
        Diagram AsAsked(Diagram diagram)
        {
            (diagram.Model, diagram.Options, diagram.SetAside) = (model, options, aside);
            return diagram;
        }

        RunMonitor monitor = new(options.Progress, cancellation);
        IDiagramBuilder builder = options.Vary.Count == 2
            ? new PlaneBuilder(subsystem, Dissection.For(subsystem, options), monitor)
            : new DiagramBuilder(subsystem, Dissection.For(subsystem, options), monitor);
        if (options.Preview is { } preview)
            monitor.Watcher = new Previews(builder, partial => preview.Report(AsAsked(partial))).Update;

        var diagram = AsAsked(builder.Compute());
        diagram.Warnings = [.. notice, .. diagram.Warnings, .. Accumulators.Notice(model, reduced, aside)];
        if (options.Vary is [var range] && model.States.ContainsKey(range.Name) && !model.IsMap)
        {
            (diagram.Trajectory, string? warning) = FullTrajectory.Of(reduced, options, cancellation);
            if (warning is not null)
                diagram.Warnings = [.. diagram.Warnings, warning];
        }

        return diagram;
    }

    /// <summary>The model of which a diagram is made: with what is varied as parameters, and after its events.</summary>
    internal static Model Prepare(Model model, DiagramOptions options)
    {
        string[] varied = [.. (options.Vary.Count > 0 ? options.Vary : model.Vary).Select(range => range.Name)];
        model = model.Freeing(options.Set.Keys).Varying(varied).WithPeriod(options.Period);
        return VariedTotals.Eliminate(TimedEvents.After(model, options, varied, "A diagram"), options, varied);
    }

    /// <summary>The states that a diagram with these checked options sets aside.</summary>
    internal static string[] Aside(Model model, DiagramOptions options) =>
        Accumulators.Of(model, options, [.. options.Vary.Select(range => range.Name)], options.Freeze);

    /// <summary>The options, checked, as <see cref="Options"/> has them.</summary>
    internal static DiagramOptions Resolve(Model model, DiagramOptions options)
    {
        var vary = options.Vary.Count > 0 ? options.Vary : model.Vary;
        if (vary.Count is not (1 or 2))
        {
            // An SBML model begins with its boundary species and compartments.
            string example = (model.IsSbml ? model.Parameters.Keys.Reverse() : model.Parameters.Keys).FirstOrDefault("p");
            throw new ModelException(vary.Count == 0
                ? $"A diagram needs a parameter and its range. Give --vary {example}=0:1"
                    + (model.IsSbml
                        ? ". 'continuation check' lists them."
                        : $", or add the line '#@ vary {example}=0:1' to the model.")
                : $"A diagram varies one parameter or two, but {vary.Count} ranges were given.");
        }

        List<Bounds> ranges = [.. vary.Select(each => Names.Range(model, each))];
        var range = ranges[0];
        if (ranges is [_, var second] && second.Name == range.Name)
        {
            throw new ModelException(
                $"'{range.Name}' is given two ranges. A diagram in two parameters needs two different ones.");
        }

        if (ranges.Count == 2 && options is not { Slopes: false, Certify: false, Search: true, Switching: true })
            throw new ModelException("--slopes, --certify, --no-search and --no-switching need a diagram in one parameter.");
        if (options.AtSecond.Count > 0 && ranges.Count == 1)
            throw new ModelException($"Values of a second parameter are asked for, but only {range.Name} is varied.");
        foreach (var (values, within) in new[] { options.At, options.AtSecond }.Zip(ranges))
        {
            foreach (double value in values.Where(value => !(value >= within.Low && value <= within.High)))
            {
                throw new ModelException(
                    Invariant($"--at={value} is outside the range {within.Name}={within.Low}:{within.High}."));
            }
        }

        if (options.Doublings < 0)
            throw new ModelException("The number of period doublings to follow cannot be negative.");
        return Names.Resolve(model, options) with
        {
            Vary = ranges,
            Freeze = Dissection.Frozen(model, options.Freeze, ranges),
            At = [.. options.At.Distinct()],
            AtSecond = [.. options.AtSecond.Distinct()],
        };
    }
}
