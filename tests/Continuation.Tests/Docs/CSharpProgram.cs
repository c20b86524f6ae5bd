using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Continuation.Tests;

/// <summary>Compiles a user's program against the library, of which it sees only what is public.</summary>
internal static class CSharpProgram
{
    private static readonly string[] Libraries = ["Continuation.dll", "MathNet.Numerics.dll", "System.IO.Hashing.dll"];

    /// <summary>Returns the path of the program, which <c>dotnet</c> can run.</summary>
    public static string Compile(string code, string folder)
    {
        string program = Path.Combine(folder, "program.dll"), runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetDirectoryName(path) == runtime).Append(typeof(Model).Assembly.Location);
        var result = CSharpCompilation.Create(
            "program",
            [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText("global using System; global using System.Linq;")],
            references.Select(path => MetadataReference.CreateFromFile(path))).Emit(program);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));

        foreach (string library in Libraries)
            File.Copy(Path.Combine(AppContext.BaseDirectory, library), Path.Combine(folder, library), overwrite: true);
        string Settings(string assembly) => Path.ChangeExtension(assembly, "runtimeconfig.json");
        File.Copy(Settings(ToolRun.Command[^1]), Settings(program), overwrite: true);
        return program;
    }
}
