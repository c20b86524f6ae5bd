using System.Text;

namespace Continuation;

public sealed partial class Model
{
    /// <summary>Reads an <c>.ode</c> file.</summary>
    /// <exception cref="ModelException">The file cannot be read, or has a mistake, whose line and column are named.</exception>
    public static Model Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return OdeReader.Read(ReadText(path), Path.GetFileNameWithoutExtension(path), path);
    }

    /// <summary>Reads a model from text in the <c>.ode</c> format.</summary>
    /// <exception cref="ModelException">The text has a mistake, whose line and column are named.</exception>
    public static Model Parse(string text, string name = "model")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(name);
        return OdeReader.Read(text, name, name);
    }

    private static string ReadText(string path)
    {
        try
        {
            // In pieces, since a pipe has no length and may have no end.
            using var reader = new StreamReader(path);
            StringBuilder text = new();
            var buffer = new char[4096];
            while (text.Length <= ReaderLimits.TextLength && reader.Read(buffer) is > 0 and var count)
                text.Append(buffer, 0, count);
            return text.ToString();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                ? "there is no such file"
                : Directory.Exists(path) ? "it is a folder"
                : error.Message;
            throw new ModelException($"cannot read the model '{path}': {cause}", error);
        }
    }
}
