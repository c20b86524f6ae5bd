using System.Reflection;
using System.Text.RegularExpressions;

namespace Continuation.Tests;

/// <summary>
/// The engine has one namespace, so the compiler cannot keep its folders in order. This reads the source instead.
/// </summary>
public partial class LayeringTests
{
    /// <summary>A folder may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Expressions", "LinearAlgebra", "Models", "Kernels", "Integration", "Arclength", "Equilibria", "Cycles", "Survey",
        "Exploration", "Loci", "Proofs", "Checks", "Simulations", "Diagrams", "Portraits", "Sweeps",
    ];

    private static readonly string Engine = Repository.PathOf("src", "Continuation");

    private static readonly string[] Folders =
        [.. new DirectoryInfo(Engine).GetDirectories().Select(folder => folder.Name).Except(["bin", "obj"])];

    [Fact]
    public void Every_file_is_in_a_layer()
    {
        Assert.Empty(Folders.Except(Layers));
        Assert.Empty(Directory.GetFiles(Engine, "*.cs"));
    }

    [Fact]
    public void No_folder_uses_a_later_one()
    {
        var files = (
            from folder in Folders
            from path in Directory.GetFiles(Path.Combine(Engine, folder), "*.cs", SearchOption.AllDirectories)
            let layer = Array.IndexOf(Layers, folder)
            select (Path: Path.GetRelativePath(Engine, path), Layer: layer, Text: File.ReadAllText(path))).ToList();
        var layerOf = files.SelectMany(file => Declared(file.Text).Select(type => (type, file.Layer))).Distinct().ToDictionary();
        Assert.Equal(Array.IndexOf(Layers, "Diagrams"), layerOf[nameof(Diagram)]);

        string[] faults =
        [
            .. from file in files
               from name in Used(file.Text)
               where layerOf.GetValueOrDefault(name) > file.Layer
               select $"{file.Path} uses {name}, from {Layers[layerOf[name]]}",
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("Diagram result = null;", true)]
    [InlineData("var result = Diagram.Compute(model);", true)]
    [InlineData("List<Diagram> results = [];", true)]
    [InlineData("Run(text, result => result is Diagram);", true)]
    [InlineData("return $\"It is {Diagram.Compute(model)}.\";", true)]
    [InlineData("Run(); // as in a Diagram", false)]
    [InlineData("return \"A \\\"Diagram\\\" needs a range\";", false)]
    [InlineData("(List<double[]> Diagram, bool Done) Run();", false)]
    [InlineData("return report.Diagram;", false)]
    [InlineData("return new() { Diagram = 1 };", false)]
    public void The_scan_tells_a_type_from_what_looks_like_one(string code, bool used) =>
        Assert.Equal(used, Used(code).Contains("Diagram"));

    private static IEnumerable<string> Declared(string text) =>
        Declaration().Matches(text).Select(match => match.Groups[1].Value);

    /// <summary>The capitalised names in a file, but for those that the members of its own types hide.</summary>
    private static IEnumerable<string> Used(string text)
    {
        const BindingFlags All = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        var members = typeof(Model).Assembly.GetTypes().Where(type => Declared(text).Contains(type.Name.Split('`')[0]))
            .SelectMany(type => type.GetNestedTypes(All).Append(type))
            .SelectMany(type => type.GetMembers(All));
        string code = Prose().Replace(text, match => match.Value[0] == '$' ? string.Join(' ', Hole().Matches(match.Value)) : " ");
        return Name().Matches(TupleElement().Replace(code, " "))
            .Select(match => match.Value)
            .Except(members.Select(member => member.Name));
    }

    [GeneratedRegex(@"(?m)^(?:public|internal) (?:[a-z]+ )*(?:class|struct|record|enum|interface|delegate \S+) ([A-Z]\w*)")]
    private static partial Regex Declaration();

    [GeneratedRegex("""//.*|/\*[\s\S]*?\*/|'(?:\\.|[^'\\])'|\$"(?:\\.|\{[^}\n]*\}|[^"\\])*"|"(?:\\.|[^"\\])*["]""")]
    private static partial Regex Prose();

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Hole();

    [GeneratedRegex(@"(?<=(?:\w>|\]>?|\b(?:bool|int|double|string|[A-Z]\w*))\?? )[A-Z]\w*(?=[,)])")]
    private static partial Regex TupleElement();

    // After a dot, or before an equals sign, a name is a member's.
    [GeneratedRegex(@"(?<![\w.])[A-Z]\w*\b(?! = )")]
    private static partial Regex Name();
}
