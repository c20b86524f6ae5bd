using System.Text;

namespace Continuation.Models.Ode.Lines;

/// <summary>Text that the parsers read as one line.</summary>
internal abstract class SourceLine(string text)
{
    public string Text { get; } = text;
}

/// <summary>A line as it stands in the file, counted from 1. Line 0 is a period that is given from outside.</summary>
internal sealed class FileLine(int number, string text) : SourceLine(text)
{
    public int Number { get; } = number;
}

/// <summary>A line that was put together from others, and knows where each piece came from.</summary>
internal sealed class SplicedLine(string text, int[] starts, Place[] sources) : SourceLine(text)
{
    public Place Source(int offset)
    {
        // Where no piece starts at the offset, the search gives the complement of the next piece's index.
        int found = Array.BinarySearch(starts, offset);
        int piece = found >= 0 ? found : ~found - 1;
        var (line, start) = sources[piece];
        return new(line, Math.Min(start + offset - starts[piece], line.Text.Length));
    }
}

/// <summary>Makes a <see cref="SplicedLine"/>. It needs at least one piece, which may be empty.</summary>
internal sealed class Splicer
{
    private readonly StringBuilder text = new();
    private readonly List<int> starts = [];
    private readonly List<Place> sources = [];

    public Splicer Add(Place source, ReadOnlySpan<char> piece)
    {
        starts.Add(text.Length);
        sources.Add(source);
        text.Append(piece);
        return this;
    }

    public Splicer Copy(SourceLine line, int start, int end) => Add(new(line, start), line.Text.AsSpan(start..end));

    public SplicedLine ToLine() => new(text.ToString(), [.. starts], [.. sources]);
}
