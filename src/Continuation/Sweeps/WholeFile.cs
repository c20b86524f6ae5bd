namespace Continuation;

/// <summary>Writes a file whole or not at all: as a draft beside it, which is then renamed.</summary>
internal static class WholeFile
{
    public static void Write(string path, Action<FileStream> write)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (FileStream stream = new(draft, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16))
                write(stream);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Deletes the drafts of killed processes, for the names of files that are accepted.</summary>
    public static void DeleteDrafts(string folder, Predicate<string> accepted)
    {
        foreach (string draft in Directory.GetFiles(folder, "*.tmp"))
        {
            string stem = Path.GetFileNameWithoutExtension(draft);
            if (Path.GetExtension(stem) is not ['.', .. var process] || !int.TryParse(process, out _)
                || !accepted(Path.GetFileNameWithoutExtension(stem)))
            {
                continue;
            }

            try
            {
                new FileStream(draft, FileMode.Open, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose).Dispose();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Its writer is alive and holds the lock, or it is someone else's.
            }
        }
    }
}
