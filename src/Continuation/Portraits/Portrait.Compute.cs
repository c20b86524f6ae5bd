using Continuation.Models;
using Continuation.Portraits;
using Continuation.Portraits.Maps;
using Continuation.Problems;
using Continuation.Simulations.Events;

namespace Continuation;

public sealed partial class Portrait
{
    /// <summary>Computes the phase portrait of a model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The axes, the window, the starts, and overrides of the model's values and domain.</param>
    /// <param name="cancellation">Stops the computation. What was found is returned, with a warning.</param>
    /// <exception cref="ModelException">The model is a flow with one state, or the options do not fit it.</exception>
    public static Portrait Compute(Model model, PortraitOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        model = model.Freeing(options?.Set.Keys ?? []);
        model = TimedEvents.After(model, options ?? new(), [], "A portrait");
        options = Resolve(model, options ?? new());
        if (model.IsMap)
            return new MapPortrait(model, options, new(options.Progress, cancellation)).Compute();

        var problem = new Problem(model, Unrolled(model, options));
        var space = new PhaseSpace(problem);
        options = WithAxes(model, options, space.IsPlaneOf(0, 1) ? [0, 1] : problem.Reduction.Kept);
        List<double[]> starts = [.. options.Starts.Select(space.Start)];

        var found = EquilibriaOf(model, Unrolled(model, options), cancellation);
        var equilibria = found.Equilibria;
        var streamlines = new StreamlineTracer(problem, new(options.Progress, cancellation));
        var cycles = new LimitCycles(space, streamlines).Find(equilibria, starts, cancellation);

        List<string> warnings = [.. found.Warnings];
        var tracer = new OrbitTracer(space, streamlines, equilibria, cycles);
        var orbits = new PortraitOrbits(tracer, options.Time, warnings);
        var framing = new Framing(problem, equilibria, cycles, options.Window);
        int[] axes = Array.ConvertAll(options.Axes, model.States.IndexOf);
        var plane = PhasePlane.Of(space, model, options, axes[0], axes[1]);
        if (starts.Count == 0 && plane is null)
            starts = orbits.ChooseStarts(framing.Around(space.State(problem.Start)), axes);

        var whole = orbits.Window(framing, starts);
        List<StateBox> windows = [whole, .. framing.Zooms(whole, axes)];
        var separatrices = orbits.Separatrices(windows);
        var panels = windows.ConvertAll(window => new PortraitPanel
        {
            Window = [.. model.States.Keys.Select((name, i) => new Bounds(name, window.Low[i], window.High[i]))],
            Field = plane?.Field(window) ?? [],
            Nullclines = plane?.Nullclines(window) ?? [],
            Orbits = starts.Count == 0 && plane is not null
                ? new OrbitFiller(tracer, plane, window, options.Time).Fill(separatrices)
                : starts.ConvertAll(start => orbits.From(start, whole == window ? [whole] : [whole, window])),
        });

        if (cancellation.IsCancellationRequested)
            warnings.Add("The computation was interrupted, so cycles and orbits may be missing.");
        return new(model, options)
        {
            Equilibria = equilibria,
            Cycles = cycles,
            Separatrices = separatrices,
            Panels = panels,
            Warnings = [.. warnings.Distinct()],
        };
    }

    /// <summary>
    /// The options with every axis named. The free states, which no conserved total ties together, come first.
    /// </summary>
    internal static PortraitOptions WithAxes(Model model, PortraitOptions options, int[] free)
    {
        string[] names = CoordinatesOf(model);
        string?[] axes = [options.X, options.Y, options.Z];
        axes = Array.ConvertAll(axes, name => name is null ? null : Names.Resolve(model.Id(name), names, "state"));
        if (axes.OfType<string>().GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new ModelException($"'{twice.Key}' is on two axes. Each axis needs a state of its own.");
        if (axes[2] is not null && names.Length < 3)
            throw new ModelException("A third axis needs a third state, and the model has two.");

        Queue<string> spare = new(free.Select(i => names[i]).Concat(names).Except(axes.OfType<string>()));
        bool needsThirdAxis = free.Length > 2 && axes is [null, null, null];
        string x = axes[0] ?? spare.Dequeue(), y = axes[1] ?? spare.Dequeue();
        return options with { X = x, Y = y, Z = needsThirdAxis ? spare.Dequeue() : axes[2] };
    }

    internal static string[] CoordinatesOf(Model model) =>
        model.States.Keys is [var only] ? [only, $"{only}(t+1)"] : [.. model.States.Keys];

    internal static EquilibriumSet EquilibriaOf(Model model, PortraitOptions options, CancellationToken cancellation) =>
        EquilibriumSet.Compute(
            model,
            new() { Set = options.Set, Nonnegative = options.Nonnegative, Box = options.Box, FreezeTime = options.FreezeTime },
            cancellation);

    /// <summary>
    /// An angle whose window reaches beyond its principal interval gets that for a box, and so is an ordinary state.
    /// </summary>
    private static PortraitOptions Unrolled(Model model, PortraitOptions options)
    {
        // An end of the interval may have been typed with few digits.
        const double Slack = 0.01;
        var turns = options.Window.Count > 0 ? new Problem(model, options).FullAngles.Turns : [];
        bool IsWide(Bounds side) => Array.Exists(turns, turn => turn.Pivot == model.States.IndexOf(side.Name)
            && Math.Max(turn.Low - side.Low, side.High - turn.Low - turn.Length) > Slack * turn.Length);
        return options with { Box = [.. options.Box, .. options.Window.Where(IsWide)] };
    }

    private static PortraitOptions Resolve(Model model, PortraitOptions options)
    {
        if (model.States.Count < 2 && !model.IsMap)
            throw new ModelException("A portrait needs two states or more, and the model has one. Try simulate, or diagram.");
        if (options.Time is { } time)
            IntegrationOptions.CheckTime(time);
        return Names.Resolve(model, options) with
        {
            Window = Names.Windows(options.Window.Select(model.Id), CoordinatesOf(model), "state"),
            Starts = [.. options.Starts.Select(start => Names.State(model, start))],
        };
    }
}
