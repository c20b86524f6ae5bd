namespace Continuation.Tests;

/// <summary>The files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    private static readonly string Root = RootAbove(new(AppContext.BaseDirectory));

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    public static Model Example(string name) => Model.Load(PathOf("examples", name + ".ode"));

    private static string RootAbove(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests must run inside the repository.")
        : File.Exists(Path.Combine(folder.FullName, "Continuation.sln")) ? folder.FullName
        : RootAbove(folder.Parent);
}
