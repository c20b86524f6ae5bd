using System.Xml;
using Continuation.Models.Ode;

namespace Continuation.Models.Sbml;

/// <summary>Reads XML into <see cref="XmlNode"/>s, without its notes and annotations. It takes no DTD, and so no entity.</summary>
internal static class XmlParser
{
    // A message quotes no more of a file than this.
    private const int LongestMessage = 400;

    /// <summary>Whether a text is meant as XML. An <c>.ode</c> file may begin with a title in angle brackets.</summary>
    public static bool Recognises(ReadOnlySpan<char> text)
    {
        var start = text.TrimStart('\uFEFF').TrimStart();
        bool Begins(ReadOnlySpan<char> rest) => rest.StartsWith("<!") || rest[..Math.Max(0, rest.IndexOfAny(" \t\r\n>"))] is ['<', .., 's', 'b', 'm', 'l'];
        return start.StartsWith("<?xml") || (Begins(start) && start.Contains("sbml", StringComparison.Ordinal));
    }

    /// <exception cref="ModelException">The text is no well-formed XML, or is beyond the limits.</exception>
    public static XmlNode Parse(string text, string file)
    {
        if (text.Length > ReaderLimits.XmlLength)
            throw new ModelException($"{file}: an SBML file may have at most {ReaderLimits.XmlLength} characters");

        // XML allows nothing before its declaration, but a text that was pasted often has a blank line there.
        int start = text.IndexOf('<', StringComparison.Ordinal);
        XmlReaderSettings settings = new()
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            LineNumberOffset = text.AsSpan(0, start).Count('\n'),
        };
        try
        {
            using var reader = XmlReader.Create(new StringReader(text[start..]), settings);
            return Read(reader, file);
        }
        catch (XmlException error)
        {
            throw Damage(text, file, error);
        }
    }

    public static ModelException Error(string file, int line, int column, string message)
    {
        string printable = string.Concat(message.Take(LongestMessage).Select(c => char.IsControl(c) ? ' ' : c));
        return new($"{file}:{line}:{column}: {printable}{(message.Length > LongestMessage ? "…" : "")}");
    }

    private static XmlNode Read(XmlReader reader, string file)
    {
        XmlNode document = new("", "", file, 1, 1);
        Stack<XmlNode> open = new([document]);
        int? skippedDepth = null;
        for (int elements = 0; reader.Read();)
        {
            if (reader.Depth > ReaderLimits.XmlDepth)
                throw open.Peek().Error($"elements may be nested at most {ReaderLimits.XmlDepth} deep");

            if (skippedDepth is not null)
            {
                skippedDepth = reader.Depth == skippedDepth ? null : skippedDepth;
            }
            else if (reader is { NodeType: XmlNodeType.Element, LocalName: "notes" or "annotation" or "annotation-xml" })
            {
                skippedDepth = reader.IsEmptyElement ? null : reader.Depth;
            }
            else if (reader.NodeType == XmlNodeType.Element)
            {
                if (++elements > ReaderLimits.XmlElements)
                    throw open.Peek().Error($"an SBML file may have at most {ReaderLimits.XmlElements} elements");
                Open(reader, file, open);
            }
            else if (reader.NodeType == XmlNodeType.EndElement)
            {
                open.Pop();
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && open.Peek().Texts[^1].Length < LongestMessage)
            {
                open.Peek().Texts[^1] += reader.Value;
            }
        }

        return document.Children[0];
    }

    private static void Open(XmlReader reader, string file, Stack<XmlNode> open)
    {
        var place = (IXmlLineInfo)reader;
        XmlNode node = new(reader.LocalName, reader.NamespaceURI, file, place.LineNumber, place.LinePosition - 1);
        open.Peek().Children.Add(node);
        if (node.Name == "sep")
            open.Peek().Texts.Add("");
        if (!reader.IsEmptyElement)
            open.Push(node);

        while (reader.MoveToNextAttribute())
        {
            bool isOwn = reader.NamespaceURI.Length == 0 || reader.NamespaceURI == node.Namespace;
            node.Attributes[isOwn ? reader.LocalName : $"{reader.NamespaceURI} {reader.LocalName}"] = reader.Value;
        }
    }

    // The platform gives no place for a DTD, and ends its other messages with the place.
    private static ModelException Damage(string text, string file, XmlException error)
    {
        int declaration = text.IndexOf("<!DOCTYPE", StringComparison.Ordinal);
        if (error.LineNumber == 0 && declaration >= 0)
        {
            var before = text.AsSpan(0, declaration);
            return Error(file, before.Count('\n') + 1, declaration - before.LastIndexOf('\n'), "a DTD and its entities are not read");
        }

        string cause = error.Message.Replace($" Line {error.LineNumber}, position {error.LinePosition}.", "", StringComparison.Ordinal);
        return Error(file, Math.Max(error.LineNumber, 1), Math.Max(error.LinePosition, 1), $"the XML is damaged: {cause}");
    }
}
