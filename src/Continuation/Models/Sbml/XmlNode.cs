using System.Globalization;

namespace Continuation.Models.Sbml;

/// <summary>An element of an XML text, with its place there. Names are local ones, without a prefix.</summary>
internal sealed class XmlNode(string name, string space, string file, int line, int column)
{
    public string Name => name;

    public string Namespace => space;

    /// <summary>Those of another namespace are keyed by that and their name, with a blank between.</summary>
    public Dictionary<string, string> Attributes { get; } = [];

    public List<XmlNode> Children { get; } = [];

    /// <summary>Its own text, in pieces that its children part.</summary>
    public List<string> Texts { get; } = [""];

    public string Text => string.Concat(Texts).Trim();

    public string? this[string attribute] => Attributes.GetValueOrDefault(attribute)?.Trim();

    public XmlNode? Child(string childName) => Children.Find(child => child.Name == childName);

    /// <summary>The children of its lists of this name, such as <c>listOfSpecies</c>, that are in its own namespace.</summary>
    public IEnumerable<XmlNode> Items(string list) =>
        Children.Where(child => child.Name == list).SelectMany(child => child.Children).Where(item => item.Namespace == space);

    public string Required(string attribute) =>
        this[attribute] is [_, ..] value ? value : throw Error($"<{name}> needs the attribute '{attribute}'");

    public bool Flag(string attribute, bool absent) => this[attribute] switch
    {
        null => absent,
        "true" or "1" => true,
        "false" or "0" => false,
        var other => throw Error($"'{attribute}' should be true or false, not '{other}'"),
    };

    public double? Number(string attribute) => this[attribute] is { } text ? Parse(text) : null;

    /// <summary>A number as XML Schema writes it.</summary>
    public double Parse(string text) => text.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        var digits when double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) => value,
        _ => throw Error($"'{text.Trim()}' is not a number"),
    };

    public ModelException Error(string message) => XmlParser.Error(file, line, column, message);

    /// <summary>The error for a part of SBML that the reader knows and does not read.</summary>
    public ModelException Unsupported(string feature) => Error($"{feature} are not supported");
}
