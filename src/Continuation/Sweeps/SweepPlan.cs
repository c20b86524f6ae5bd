using Continuation.LinearAlgebra;
using Continuation.Models;
using Continuation.Simulations.Events;
using Continuation.Sweeps.Storage;
using static System.FormattableString;

namespace Continuation.Sweeps;

/// <summary>A sweep that is yet to be run: its checked options, and the cells of its grid.</summary>
internal sealed class SweepPlan
{
    // Far more than can be computed, and still counted exactly by a double.
    private const long MostCells = 1_000_000_000_000;

    // Transients outlast the time for which a model is usually simulated.
    private const double TimeMultiple = 10;

    // Unless the time is given, it covers at least so many periods of a forcing.
    private const double FewestPeriods = 200;

    // The steps of rk4, where neither the options nor the model give their size.
    private const double UsualSteps = 100_000;

    private readonly string[] axisNames, outputNames;

    /// <exception cref="ModelException">The options do not fit the model.</exception>
    public SweepPlan(Model model, SweepOptions options)
    {
        model = model.Freeing([.. options.Set.Keys, .. options.Vary.Select(axis => axis.Name)]);
        model = TimedEvents.After(model.WithPeriod(options.Period), options, [.. options.Vary.Select(axis => axis.Name)], "A sweep");
        bool isTimeGiven = options.Time is not null;
        options = IntegrationOptions.Resolve(model, options, TimeMultiple);
        if (model.States.Count == 0)
            throw new ModelException("The model has no differential equation. 'continuation simulate' gives the values of its rules.");

        var axes = Axes(model, options.Vary);
        Ranges = [.. axes.Where(axis => model.Parameters.ContainsKey(axis.Name)).Select(axis =>
            new Bounds(axis.Name, axis.Low, axis.High))];
        Strobe = options.KeepsMaxima ? null : Strobe.Of(model, options, Ranges);

        double time = isTimeGiven ? options.Time!.Value : Math.Max(options.Time!.Value, FewestPeriods * Strobe?.Longest ?? 0);
        double transient = options.Transient ?? time / 2;
        transient = model.IsMap ? Math.Floor(transient) : transient;
        if (!(transient >= 0 && transient < time))
            throw new ModelException(Invariant($"The transient, {transient}, must be from 0 to less than the time, {time}."));
        if (options is { Method: not IntegrationMethod.Rk4, Step: not null })
        {
            throw new ModelException(model.IsMap
                ? "A sweep looks at every step of a map, and takes no --step."
                : "In a sweep only the method rk4 takes a step. Add --method rk4, or use --tolerance.");
        }

        if (options.Shard is var (index, shards) && !(index >= 0 && index < shards))
            throw new ModelException($"There is no shard {index}/{shards}: they are counted from 0.");

        Model = model;
        Options = options with
        {
            Vary = axes,
            Time = time,
            Transient = transient,
            Step = options.Method == IntegrationMethod.Rk4 ? options.Step ?? model.Step ?? time / UsualSteps : null,

            // The order in which values were given does not make another sweep.
            Set = new SortedDictionary<string, double>(new Dictionary<string, double>(options.Set), StringComparer.Ordinal),
        };
        axisNames = [.. Options.Vary.Select(axis => axis.Name)];
        outputNames = [.. model.Outputs];
        double count = Options.Vary.Aggregate(1.0, (cells, axis) => cells * axis.Count);
        if (count > MostCells)
            throw new ModelException(Invariant($"The grid has more than {MostCells:N0} cells."));
        Grid = new(0, (long)count);
    }

    public Model Model { get; }

    public SweepOptions Options { get; }

    public CellRange Grid { get; }

    /// <summary>The axes that are parameters.</summary>
    public Bounds[] Ranges { get; }

    /// <summary>Null unless the model is forced.</summary>
    public Strobe? Strobe { get; }

    /// <summary>Whether a cell's peaks are one sample in each period of the forcing, or the points of a map.</summary>
    public bool IsSampled => Strobe is not null || Model.IsMap;

    /// <summary>The cells that the options ask for.</summary>
    public CellRange Wanted => Options.Shard is { } shard ? CellsOf(shard) : Grid;

    public CellRange CellsOf(Shard shard) =>
        new((long)((Int128)Grid.End * shard.Index / shard.Count), (long)((Int128)Grid.End * (shard.Index + 1) / shard.Count));

    /// <summary>Values of the model's outputs, or none.</summary>
    public NamedValues Outputs(double[] values) => values.Length == 0 ? NamedValues.Empty : new(outputNames, values);

    /// <summary>A cell's place on each axis.</summary>
    public int[] Indices(long cell)
    {
        var indices = new int[axisNames.Length];
        for (int k = indices.Length - 1; k >= 0; k--)
        {
            indices[k] = (int)(cell % Options.Vary[k].Count);
            cell /= Options.Vary[k].Count;
        }

        return indices;
    }

    /// <summary>A cell's value on each axis.</summary>
    public NamedValues Values(long cell)
    {
        int[] indices = Indices(cell);
        return new(axisNames, Vectors.Of(indices.Length, k => Options.Vary[k][indices[k]]));
    }

    private static List<SweepAxis> Axes(Model model, IReadOnlyList<SweepAxis> given)
    {
        int usual = SweepAxis.UsualCount(model.Vary.Count);
        if (given.Count == 0)
            given = [.. model.Vary.Select(range => new SweepAxis(range.Name, range.Low, range.High, usual))];
        if (given.Count == 0)
            throw new ModelException("Say what to sweep: --vary NAME=LOW:HIGH:COUNT, for a parameter or an initial value.");

        List<SweepAxis> axes = [];
        foreach (var axis in given)
        {
            Names.RefuseFixed(model, axis.Name);
            string name = Names.Resolve(model.Id(axis.Name), [.. model.Parameters.Keys, .. model.States.Keys], "parameter or state");
            Names.Ordered(new(name, axis.Low, axis.High));
            if (axes.Exists(other => other.Name == name))
                throw Refusal("is given twice");
            if (!double.IsFinite((axis.High - axis.Low) * axis.Count))
                throw Refusal("must be finite");
            if (axis.Count < 2)
                throw Refusal("needs at least two values. For one, use --set");
            if (axis is { Logarithmic: true, Low: <= 0 })
                throw Refusal("is logarithmic, and so must be positive");
            axes.Add(axis with { Name = name });

            ModelException Refusal(string fault) => new($"The range of '{name}' {fault}.");
        }

        return axes;
    }
}
