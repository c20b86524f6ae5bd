namespace Continuation.Tests;

/// <summary>What a test needs from the machine. Without it the test is skipped, except under CI=true, where it fails.</summary>
internal static class Needs
{
    public static void That(bool present, string lack)
    {
        Assert.SkipWhen(!present && Environment.GetEnvironmentVariable("CI") != "true", lack);
        Assert.True(present, lack);
    }

    /// <summary>The path of a program from a Debian package.</summary>
    public static string Program(string name, string package)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        That(path is not null, $"'{name}' is not on PATH. It is in Debian's {package}.");
        return path!;
    }

    /// <summary>A network or a disk of the test's own.</summary>
    public static void Namespaces() => That(
        ToolRun.OfProgram(Program("unshare", "util-linux"), "--net", "--mount", "true").Status == 0,
        "This user cannot make namespaces: that takes root.");
}
