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
        string path = Path.Combine(folder, Name), draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (var stream = File.Create(draft))
                Write(stream);
            File.Move(draft, path, overwrite: true);
            return path;
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
