using System.Text.RegularExpressions;

namespace Continuation.Tests;

/// <summary>Does what the manual says, a block at a time, in a folder that has the examples.</summary>
public sealed partial class ManualTests : IDisposable
{
    private const string FromSource = "dotnet run --project src/Continuation.Cli --";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/tutorial.md")]
    [InlineData("docs/coming-from.md")]
    [InlineData("docs/library.md")]
    public void A_page_works_as_it_is_written(string page)
    {
        Directory.CreateSymbolicLink(Path.Combine(folder.Root, "examples"), Repository.PathOf("examples"));
        string text = File.ReadAllText(Repository.PathOf(page)), output = "";
        var blocks = Block().Matches(text);
        Assert.Contains(blocks, block => block.Groups[1].Value == "text");
        foreach (Match block in blocks)
        {
            var (language, code) = (block.Groups[1].Value, block.Groups[2].Value);
            if (language == "ode")
                folder.Write(SavedAs().Matches(text[..block.Index])[^1].Groups[1].Value, code);
            else if (language == "text")
                Assert.Subset(Lines(output), Lines(code));
            else
                output = Run(language, code);
        }
    }

    [Fact]
    [Trait("Length", "Long")]
    public void The_page_on_the_kinds_of_model_works_too() => A_page_works_as_it_is_written("docs/kinds.md");

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        string readme = Repository.PathOf("README.md");
        string[] pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md");
        Assert.All(pages, page => Assert.Contains($"(docs/{Path.GetFileName(page)})", File.ReadAllText(readme)));
        foreach (string page in pages.Append(readme))
        {
            foreach (Match link in Link().Matches(Regex.Replace(File.ReadAllText(page), "`[^`]*`", "")))
            {
                string target = link.Groups[1].Value is [_, ..] path ? Path.Combine(Path.GetDirectoryName(page)!, path) : page;
                Assert.True(Path.Exists(target), $"{page}: {link}");
                if (link.Groups[2].Value is [_, ..] anchor)
                    Assert.Contains(anchor, File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor));
            }
        }
    }

    private static string Anchor(string heading) =>
        Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');

    // An estimate of the rounding differs between processors, and with it the width of its column.
    private static HashSet<string> Lines(string text) =>
        [.. text.Split('\n').Select(line => Regex.Replace(line, @"\s+(\de-\d\d\s+)?", " ").Trim())];

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("Save this as `(.+?)`")]
    private static partial Regex SavedAs();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();

    private string Run(string language, string code) => language switch
    {
        "sh" => string.Concat(code.TrimEnd().Split('\n').Select(Command)),
        "csharp" => InFolder("dotnet", CSharpProgram.Compile(code, folder.Root)),
        "python" => InFolder(Needs.Program("python3", "python3"), "-c", code),
        _ => throw new InvalidDataException($"A block is marked '{language}', and so cannot be tried."),
    };

    private string Command(string line)
    {
        // These build the repository, so CI runs them, word for word.
        if (line.StartsWith("dotnet ", StringComparison.Ordinal))
        {
            Assert.Contains(Directory.GetFiles(Repository.PathOf(".ci")), script => File.ReadAllText(script).Contains(line));
            return line.Split(FromSource) is ["", var rest] ? Command("continuation" + rest) : "";
        }

        const string Prelude = """host=$1 tool=$2; continuation() { "$host" "$tool" "$@"; }; """;
        return InFolder(["sh", "-ec", Prelude + line, "sh", .. ToolRun.Command]);
    }

    private string InFolder(params string[] words) =>
        ToolRun.OfProgram(["sh", "-ec", "cd \"$0\"; LC_ALL=C exec \"$@\"", folder.Root, .. words]).Succeeded();
}
