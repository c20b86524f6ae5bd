using Continuation.Expressions;
using Continuation.Models.Ode;
using Continuation.Models.Ode.Lines;
using Continuation.Models.Sbml;

namespace Continuation;

public sealed partial class Model
{
    /// <summary>How the text was read, if the model came from one.</summary>
    internal ModelSource? Source { get; init; }

    /// <summary>The quantities such as beta=0.005, which become parameters when they are set or varied.</summary>
    internal string[] PlainNumbers { get; init; } = [];

    /// <summary>In the model of an abridged diagram, the output that sums up all states.</summary>
    internal string? Norm { get; init; }

    /// <summary>The states that start at 0 because the text gives them no initial value.</summary>
    internal HashSet<string> WithoutInitialValue { get; init; } = [];

    /// <summary>Reads an <c>.ode</c> or SBML file, which are told apart by their content.</summary>
    /// <exception cref="ModelException">The file cannot be read, or has mistakes, whose lines are named.</exception>
    public static Model Load(string path) => Load(path, NamedValues.Empty);

    /// <summary>Reads a model from text in the <c>.ode</c> format or SBML.</summary>
    /// <exception cref="ModelException">The text has mistakes, whose lines are named.</exception>
    public static Model Parse(string text) => Parse(text, "model");

    /// <summary>The same, with a name for results and messages.</summary>
    /// <exception cref="ModelException">The text has mistakes, whose lines are named.</exception>
    public static Model Parse(string text, string name) => Parse(text, name, NamedValues.Empty);

    /// <summary>Reads a file in which a name that is used but not declared is a parameter, if it is among those given.</summary>
    /// <exception cref="ModelException">The file cannot be read, or has mistakes, whose lines are named.</exception>
    public static Model Load(string path, IReadOnlyDictionary<string, double> given)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(given);
        return Read(ReadText(path), Path.GetFileNameWithoutExtension(path), new(path, given.ToDictionary(), []));
    }

    /// <summary>The same, for text.</summary>
    /// <exception cref="ModelException">The text has mistakes, whose lines are named.</exception>
    public static Model Parse(string text, string name, IReadOnlyDictionary<string, double> given)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(given);
        return Read(text, name, new(name, given.ToDictionary(), []));
    }

    /// <summary>The model in which these names are parameters, where the text has them as plain numbers. In SBML, whatever depends on them follows them.</summary>
    internal Model Freeing(IEnumerable<string> names)
    {
        if (Source is { Document: not null })
        {
            string[] more = [.. names.Select(Id).Except(Source.Freed)];
            return more.Length == 0 ? this : Read(Text, Name, Source with { Freed = [.. Source.Freed, .. more] });
        }

        bool IsPlainNumber(string name) =>
            Array.Exists(PlainNumbers, number => Identifiers.AreAlike(number, name)) && !Parameters.ContainsKey(name);
        string[] numbers = [.. names.Where(IsPlainNumber)];
        if (Source is null || numbers.Length == 0)
            return this;
        return OdeReader.Read(Text, Name, Source with { Freed = [.. Source.Freed, .. numbers] });
    }

    /// <summary>
    /// The model whose forcing has this period, a formula in its parameters. With none, it is the model itself.
    /// </summary>
    internal Model WithPeriod(string? period)
    {
        if (period is null || Source is null)
            return this;
        if (!IsSbml)
            return Read(Text, Name, Source with { Period = period });

        // The formula is read as that of a model with the same parameters.
        var names = OdeWriter.Spellings(Parameters.Keys);
        var stub = Parse($"{string.Concat(names.Select(name => $"par {name}\n"))}stub_state'=0").WithPeriod(period);
        var own = stub.ParameterSymbols.Zip(ParameterSymbols).ToDictionary();
        return new(this) { ForcingPeriod = Graph.Substitute([stub.ForcingPeriod!], own)[0] };
    }

    /// <summary>The same as <see cref="Freeing"/>, for the parameters of a diagram.</summary>
    internal Model Varying(IEnumerable<string> names)
    {
        string[] varied = [.. names.Select(Id)];
        return Source is { Document: not null } && !Source.Varied.SequenceEqual(varied)
            ? Read(Text, Name, Source with { Freed = [.. Source.Freed.Union(varied)], Varied = varied })
            : Freeing(varied);
    }

    private static Model Read(string text, string name, ModelSource source) =>
        XmlParser.Recognises(text) ? SbmlReader.Read(text, name, source) : OdeReader.Read(text, name, source);

    private static string ReadText(string path)
    {
        // No character takes more than four bytes, so a file with more than this is surely too long.
        const long MostBytes = 4L * (ReaderLimits.TextLength + 1);
        const int PieceLength = 4096;
        const long MostXmlBytes = 4L * (ReaderLimits.XmlLength + 1);

        try
        {
            // In pieces, since a pipe has no length and may have no end.
            using var file = File.OpenRead(path);
            using MemoryStream bytes = new();
            var buffer = new byte[PieceLength];
            for (long most = MostBytes; bytes.Length <= most;)
            {
                int count = file.Read(buffer);
                if (count == 0)
                    break;
                if (bytes.Length == 0 && XmlParser.Recognises(TextDecoder.Decode(buffer.AsSpan(0, count))))
                    most = MostXmlBytes;
                bytes.Write(buffer, 0, count);
            }

            return TextDecoder.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                _ when Directory.Exists(path) => "it is a folder",
                _ => error.Message,
            };
            throw new ModelException($"cannot read the model '{path}': {cause}", error);
        }
    }
}
