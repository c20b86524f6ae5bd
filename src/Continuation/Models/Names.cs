using Continuation.Models.Ode.Lines;
using static System.FormattableString;

namespace Continuation.Models;

/// <summary>Checks options against a model, and spells their names as the model declares them.</summary>
internal static class Names
{
    // A window's width stays far from underflow and overflow, and leaves digits to tell places within it apart.
    private const double NarrowestWindow = 1e-200, WidestWindow = 1e200, LeastRelativeWidth = 1e-10;

    // A message lists no more names than this.
    private const int MostListed = 40;

    /// <summary>The options with the model's domain filled in.</summary>
    public static T Resolve<T>(Model model, T options)
        where T : DomainOptions
    {
        if (options.FreezeTime is { } time && !double.IsFinite(time))
            throw new ModelException("The time to freeze at must be a finite number.");
        return Values(model, options) with
        {
            Nonnegative = options.Nonnegative || model.Nonnegative,
            Box = Box(model, options.Box),
        };
    }

    /// <summary>The options with the preset's values among those that are set.</summary>
    public static T Values<T>(Model model, T options)
        where T : ModelOptions
    {
        if (options.Threads < 1)
            throw new ModelException($"The number of threads must be at least 1, not {options.Threads}.");
        string? preset = options.Preset is null ? null : Resolve(options.Preset, [.. model.Presets.Keys], "set");
        Dictionary<string, double> values = preset is null ? [] : new(model.Presets[preset]);
        foreach (string name in options.Set.Keys)
            RefuseFixed(model, name);
        foreach (var (name, value) in Values(model, options.Set, Settable(model), "parameter or state"))
            values[name] = value;
        return options with { Set = values, Preset = preset };
    }

    public static Dictionary<string, double> State(Model model, IReadOnlyDictionary<string, double> state) =>
        Values(model, state, model.States.Keys, "state");

    /// <summary>The checked range of a parameter, or of a state that is to be one.</summary>
    public static Bounds Range(Model model, Bounds range)
    {
        RefuseFixed(model, range.Name);
        range = Checked(model.Id(range), [.. model.Parameters.Keys, .. model.States.Keys], "parameter or state");
        return double.IsFinite(range.High - range.Low)
            ? range
            : throw new ModelException($"The range of '{range.Name}' must be finite.");
    }

    /// <summary>Checked intervals of the names that can be shown. Of two for one name, the later holds.</summary>
    public static List<Bounds> Windows(IEnumerable<Bounds> window, IReadOnlyList<string> names, string kind) =>
        LastOfEach(window.Select(bounds => Showable(Checked(bounds, names, kind))));

    public static void RefuseFixed(Model model, string name)
    {
        if (model.IsSbml && model.Parts.Any(part => part.Name == model.Id(name)))
            throw new ModelException($"'{name}' follows a rule of the model. Set or vary what that rule depends on.");

        bool IsAlike(string other) => Identifiers.AreAlike(other, name);
        bool mayBeAnother = model.Parameters.Keys.Concat(model.States.Keys).Any(IsAlike);
        if (model.Fixed.Contains(name) || (model.Fixed.Any(IsAlike) && !mayBeAnother))
            throw new ModelException($"'{name}' is fixed in the model. To change it, write 'par {name}=VALUE' there.");
    }

    public static Bounds Ordered(Bounds range) => range.Low < range.High
        ? range
        : throw new ModelException(
            Invariant($"The range {range.Name}={range.Low}:{range.High} is empty: its first number must be the smaller."));

    public static string Resolve(string name, IReadOnlyList<string> declared, string kind)
    {
        if (declared.Contains(name))
            return name;
        var alike = Identifiers.Closest([.. declared.Where(other => Identifiers.AreAlike(other, name))], other => other, name);
        return alike.Count == 1
            ? alike[0]
            : throw new ModelException($"The model has no {kind} named '{name}'. {Listing(declared, kind)}");
    }

    /// <summary>The same interval, of the id for which its name stands.</summary>
    public static Bounds Id(this Model model, Bounds bounds) => bounds with { Name = model.Id(bounds.Name) };

    /// <summary>The parameters and states, and whatever has an initial value among the parameters.</summary>
    private static string[] Settable(Model model) =>
        [.. model.Parameters.Keys.Concat(model.States.Keys).Union(model.Started).Union(model.Parameters.Keys.Select(Model.StateOfInitial).OfType<string>())];

    /// <summary>The model's box, with the given limits in place of its own.</summary>
    private static List<Bounds> Box(Model model, IReadOnlyList<Bounds> box) =>
        LastOfEach(model.Box.Concat(box).Select(bounds => Checked(model.Id(bounds), model.States.Keys, "state")));

    private static Bounds Checked(Bounds bounds, IReadOnlyList<string> declared, string kind) =>
        Ordered(bounds with { Name = Resolve(bounds.Name, declared, kind) });

    private static Bounds Showable(Bounds window)
    {
        double width = window.High - window.Low;
        if (width is > NarrowestWindow and < WidestWindow && width > LeastRelativeWidth * Math.Abs(window.High))
            return window;
        throw new ModelException(
            Invariant($"The window of '{window.Name}' must be finite, and wider than {LeastRelativeWidth:0e0} of its ends."));
    }

    private static List<Bounds> LastOfEach(IEnumerable<Bounds> all) =>
        [.. all.GroupBy(bounds => bounds.Name, (_, same) => same.Last())];

    private static Dictionary<string, double> Values(
        Model model, IReadOnlyDictionary<string, double> given, IReadOnlyList<string> declared, string kind)
    {
        Dictionary<string, double> values = [];
        foreach (var (name, value) in given)
        {
            string spelled = Resolve(model.Id(name), declared, kind);
            if (!double.IsFinite(value))
                throw new ModelException($"The value of '{name}' must be a finite number.");
            values[spelled] = value;
        }

        return values;
    }

    private static string Listing(IReadOnlyList<string> names, string kind)
    {
        if (names.Count == 0)
            return $"It declares no {kind}.";
        string ending = names.Count > MostListed ? ", …" : ".";
        return $"It has: {string.Join(", ", names.Take(MostListed))}{ending}";
    }
}
