namespace Continuation.Tests;

/// <summary>An empty folder that lasts for one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("continuation-").FullName;

    public IEnumerable<string> Files =>
        new DirectoryInfo(Root).GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal);

    public string Write(string name, string text)
    {
        string path = Path.Combine(Root, name);
        File.WriteAllText(path, text);
        return path;
    }

    public string Read(string name) => File.ReadAllText(Path.Combine(Root, name));

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
