using System.CommandLine;
using System.Globalization;

namespace Continuation.Cli;

/// <summary>The syntax of options' values. Whether they make sense for the model is for the engine to say.</summary>
internal static class OptionValues
{
    public static double[] Numbers(this ParseResult parsed, Option<string[]> option)
    {
        string[] items = parsed.GetValue(option) ?? [];
        var numbers = new double[items.Length];
        for (int i = 0; i < items.Length; i++)
            numbers[i] = Number(items[i], option, items[i]);
        return numbers;
    }

    public static Bounds[] Ranges(this ParseResult parsed, Option<string[]> option) =>
        Array.ConvertAll(parsed.GetValue(option) ?? [], item => Split(item, '=') is [{ Length: > 0 } name, var range]
            && Split(range, ':') is [var low, var high]
                ? new Bounds(name, Number(low, option, item), Number(high, option, item))
                : throw Malformed(option, item));

    public static Dictionary<string, double> Assignments(this ParseResult parsed, Option<string[]> option)
    {
        Dictionary<string, double> values = [];
        foreach (string item in parsed.GetValue(option) ?? [])
        {
            if (Split(item, '=') is not [{ Length: > 0 } name, var value])
                throw Malformed(option, item);
            values[name] = Number(value, option, item);
        }

        return values;
    }

    public static int? Count(this ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out int count) => count,
        var text => throw new UsageException($"{option.Name} {text}: expected a whole number"),
    };

    private static string[] Split(string text, char separator) => text.Split(separator, StringSplitOptions.TrimEntries);

    private static double Number(string text, Option option, string item) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new UsageException($"{option.Name} {item}: '{text}' is not a number, such as 0.25 or 1e-3");

    private static UsageException Malformed(Option option, string item) =>
        new($"{option.Name} {item}: expected {option.HelpName}");
}
