using System.Numerics;
using System.Text.Json;
using Continuation.Models;
using Continuation.Simulations.Events;

namespace Continuation.Reports.Json.Reading;

/// <summary>Reads what <see cref="ResultJson"/> writes. Damage is a <see cref="JsonException"/>.</summary>
internal static class SavedJson
{
    /// <summary>The model, read again from its text. Names that only --set declared are among the options.</summary>
    public static Model ReadModel(this JsonElement result)
    {
        var (saved, set) = (result.Member("model"), result.Member("options").ReadValues("set"));
        var model = Model.Parse(saved.ReadText("text"), saved.ReadText("name"), set);
        return model.Freeing(model.IsSbml ? set.Keys : saved.ReadKeys("parameters"));
    }

    /// <summary>The same after its timed events, for a result that is of the long run.</summary>
    public static Model ReadSettledModel(this JsonElement result) =>
        TimedEvents.After(result.ReadModel(), result.Member("options").ReadSettings(new SimulationOptions()), [], "A result");

    public static T ReadDomain<T>(this JsonElement options, T others)
        where T : DomainOptions =>
        options.ReadSettings(others) with
        {
            FreezeTime = options.ReadOptionalNumber("freezeTime"),
            Nonnegative = options.ReadFlag("nonnegative"),
            Box = Array.ConvertAll(options.ReadRanges("box"), Opened),
        };

    public static T ReadIntegration<T>(this JsonElement options, T others)
        where T : IntegrationOptions =>
        options.ReadSettings(others) with
        {
            Time = options.ReadNumber("time"),
            Step = options.ReadOptionalNumber("step"),
            Tolerance = options.ReadNumber("tolerance"),
            Method = options.ReadChoice<IntegrationMethod>("method"),
        };

    public static bool Holds(this JsonElement json, string key) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(key, out _);

    public static JsonElement Member(this JsonElement json, string key) =>
        json.Holds(key) ? json.GetProperty(key) : throw Missing(key);

    public static T[] ReadList<T>(this JsonElement json, string key, Func<JsonElement, T> item) =>
        json.Member(key) is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray().Select(item)]
            : throw Not(key, "a list");

    public static T[] ReadOptionalList<T>(this JsonElement json, string key, Func<JsonElement, T> item) =>
        json.Holds(key) ? json.ReadList(key, item) : [];

    public static string ReadText(this JsonElement json, string key) => Text(json.Member(key), key);

    public static string? ReadOptionalText(this JsonElement json, string key) => json.Holds(key) ? json.ReadText(key) : null;

    /// <summary>The states that a result has set aside.</summary>
    public static string[] ReadSetAside(this JsonElement result, Model model) => result.Holds("setAside")
        ? [.. result.ReadTexts("setAside").Select(name => Names.Resolve(name, model.States.Keys, "state")).Distinct()]
        : [];

    public static string[] ReadTexts(this JsonElement json, string key) => json.ReadList(key, item => Text(item, key));

    public static T ReadChoice<T>(this JsonElement json, string key)
        where T : struct, Enum =>
        Choice<T>(json.ReadText(key), key);

    public static T Choice<T>(string text, string key)
        where T : struct, Enum =>
        Enum.TryParse(text.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out T value) && Enum.IsDefined(value)
            ? value
            : throw new JsonException($"'{text}' is not a known '{key}'.");

    public static JsonException Missing(string key) => new($"'{key}' is missing.");

    public static JsonException Not(string key, string expected) => new($"'{key}' should be {expected}.");

    public static bool ReadFlag(this JsonElement json, string key) => json.Member(key).ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Not(key, "true or false"),
    };

    /// <summary>A flag that is left out where it has its usual value, or that an earlier release did not write.</summary>
    public static bool ReadFlag(this JsonElement json, string key, bool absent) => json.Holds(key) ? json.ReadFlag(key) : absent;

    public static int? ReadOptionalCount(this JsonElement json, string key) => json.ReadOptionalNumber(key) switch
    {
        null => null,
        >= 0 and <= int.MaxValue and double count when double.IsInteger(count) => (int)count,
        _ => throw Not(key, "a whole number"),
    };

    public static double ReadNumber(this JsonElement json, string key) => Number(json.Member(key), key);

    public static double? ReadOptionalNumber(this JsonElement json, string key) => json.Holds(key) ? json.ReadNumber(key) : null;

    public static double[] ReadNumbers(this JsonElement json, string key) => json.ReadList(key, item => Number(item, key));

    public static Complex[] ReadPairs(this JsonElement json, string key) => json.ReadList(key, pair =>
        pair.ValueKind == JsonValueKind.Array && pair.GetArrayLength() == 2
            ? new Complex(Number(pair[0], key), Number(pair[1], key))
            : throw Not(key, "a list of [re, im]"));

    public static Bounds[] ReadRanges(this JsonElement json, string key) => Array.ConvertAll(json.ReadKeys(key), name =>
        json.Member(key).ReadNumbers(name) is [var low, var high]
            ? new Bounds(name, low, high)
            : throw Not(name, "[low, high]"));

    public static NamedValues ReadValues(this JsonElement json, string key) => json.ReadValues(key, json.ReadKeys(key));

    public static NamedValues ReadOptionalValues(this JsonElement json, string key) =>
        json.Holds(key) ? json.ReadValues(key) : NamedValues.Empty;

    /// <summary>The values of these names. If there are none, the key need not be there.</summary>
    public static NamedValues ReadValues(this JsonElement json, string key, string[] names)
    {
        // They are written in order, and a search for each would take the square of their number.
        JsonProperty[] members = names.Length > 0 && json.Member(key) is { ValueKind: JsonValueKind.Object } map ? [.. map.EnumerateObject()] : [];
        double Value(string name, int i) =>
            i < members.Length && members[i].NameEquals(name) ? Number(members[i].Value, name) : json.Member(key).ReadNumber(name);
        return new(names, [.. names.Select(Value)]);
    }

    private static T ReadSettings<T>(this JsonElement options, T others)
        where T : ModelOptions =>
        others with { Set = options.ReadValues("set"), Preset = options.ReadOptionalText("preset") };

    // An open limit is saved as null.
    private static Bounds Opened(Bounds side) => new(
        side.Name,
        double.IsNaN(side.Low) ? double.NegativeInfinity : side.Low,
        double.IsNaN(side.High) ? double.PositiveInfinity : side.High);

    private static string[] ReadKeys(this JsonElement json, string key) =>
        json.Member(key) is { ValueKind: JsonValueKind.Object } map
            ? [.. map.EnumerateObject().Select(member => member.Name)]
            : throw Not(key, "an object");

    private static string Text(JsonElement json, string key) =>
        json.ValueKind == JsonValueKind.String ? json.GetString()! : throw Not(key, "text");

    private static double Number(JsonElement json, string key) => json.ValueKind switch
    {
        JsonValueKind.Number => json.GetDouble(),
        JsonValueKind.Null => double.NaN,
        _ => throw Not(key, "a number"),
    };
}
