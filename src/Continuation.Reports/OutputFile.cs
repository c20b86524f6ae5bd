namespace Continuation.Reports;

/// <summary>A file that a result is saved as.</summary>
/// <param name="Name">Its name within the output folder.</param>
/// <param name="Write">Writes its content.</param>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    /// <summary>Writes the file whole or not at all, and returns its path.</summary>
    public string Save(string folder)
    {
        Directory.CreateDirectory(folder);
        WholeFile.DeleteDrafts(folder, name => name == Name);
        string path = Path.Combine(folder, Name);
        WholeFile.Write(path, Write);
        return path;
    }
}
