namespace Continuation.Tests;

public sealed class ResultFolderTests : IDisposable
{
    private const string Partial = "Partial (interrupted)";

    private readonly ScratchFolder folder = new(), models = new();
    private readonly string model;
    private readonly string[] line, plane;

    public ResultFolderTests()
    {
        model = models.Write("fold.ode", "par p=-1,q=0\nx'=p+q+x^2\ny'=-y\ninit x=-1");
        line = ["diagram", model, "--out", folder.Root, "--vary", "p=-1:1"];
        plane = [.. line, "--vary", "q=-0.5:0.5"];
    }

    public void Dispose()
    {
        folder.Dispose();
        models.Dispose();
    }

    [Fact]
    public void A_result_removes_what_only_the_earlier_one_had()
    {
        ToolRun.Of([.. line, "--slopes"]).Succeeded();
        Assert.Contains("extrema.csv", folder.Files);
        ToolRun.Of(plane).Succeeded();
        Assert.Equal(["branches.csv", "diagram.html", "diagram.json", "diagram.svg", "points.csv", "regions.csv"], folder.Files);
        ToolRun.Of(line).Succeeded();
        Assert.Equal(["branches.csv", "diagram.html", "diagram.json", "diagram.svg", "observed.csv", "points.csv"], folder.Files);
    }

    [Fact]
    public void A_sweep_without_a_figure_removes_the_earlier_figure()
    {
        string[] sweep = ["sweep", model, "--out", folder.Root, "--time", "1", "--vary", "p=-2:-1:2"];
        ToolRun.Of(sweep).Succeeded();
        Assert.Contains("sweep.svg", folder.Files);
        ToolRun.Of([.. sweep, "--vary", "q=-1:0:2", "--vary", "y=0:1:2"]).Succeeded();
        Assert.Equal(["cells.csv", "sweep.html", "sweep.json"], folder.Files);
    }

    [Fact]
    public void Files_that_the_user_wrote_or_edited_are_kept()
    {
        folder.Write("extrema.csv", "mine");
        ToolRun.Of(plane).Succeeded();
        folder.Write("regions.csv", folder.Read("regions.csv") + "a note");
        Assert.Contains("regions.csv' belongs to the earlier result", ToolRun.Of(line).Errors);
        Assert.Equal("mine", folder.Read("extrema.csv"));
        Assert.EndsWith("a note", folder.Read("regions.csv"));
    }

    [Fact]
    public void A_full_disk_leaves_the_earlier_result_whole()
    {
        Needs.Namespaces();
        ToolRun.Of(plane).Succeeded();
        var before = Contents();

        // There is room for the new JSON, but not for the page.
        long size = before.Sum(file => (long)System.Text.Encoding.UTF8.GetByteCount(file.Text)) + 300_000;
        using ScratchFolder disk = new();
        var run = ToolRun.OfProgram(
        [
            "unshare", "--mount", "sh", "-c",
            """disk=$1 kept=$2 size=$3; shift 3; mount -t tmpfs -o size=$size none "$disk" && mv "$kept"/* "$disk" """
            + """&& "$@" --out "$disk"; s=$?; cp -r "$disk/." "$kept"; exit $s""",
            "sh", disk.Root, folder.Root, $"{size}", .. ToolRun.Command, "diagram", model, "--vary", "p=-1:1",
        ]);
        Assert.Equal(1, run.Status);
        Assert.Matches("disk .* is full", run.Errors);
        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("diagram --vary p=-1:1", "diagram.svg")]
    [InlineData("diagram --vary p=-1:1 --vary q=-0.5:0.5", "diagram.svg")]
    [InlineData("simulate", "series.svg")]
    [InlineData("portrait", "portrait.svg")]
    public void An_interrupted_run_is_marked_and_spares_a_complete_result(string command, string figure)
    {
        string[] words = [.. command.Split(' '), model, "--out", folder.Root];
        string aside = Path.Combine(folder.Root, "interrupted");
        ToolRun.Interrupted(words);
        ToolRun.Interrupted(words);
        Assert.Contains(Partial, folder.Read(figure));
        Assert.False(Directory.Exists(aside));

        ToolRun.Of(words).Succeeded();
        Assert.DoesNotContain(Partial, folder.Read(figure));
        var complete = Contents();
        var run = ToolRun.Interrupted(words);
        Assert.Equal(130, run.Status);
        Assert.Contains(Path.Combine(aside, figure), run.Output);

        File.Delete(Path.Combine(aside, figure));
        ToolRun.Of("plot", aside, "--out", folder.Root);
        Assert.Contains(Partial, File.ReadAllText(Path.Combine(aside, figure)));
        Assert.Equal(complete, Contents());
    }

    [Theory]
    [InlineData("taken", 1)]
    [InlineData("taken/below", 1)]
    [InlineData("new/a", 300)]
    public void A_folder_that_cannot_be_made_is_refused_before_computing(string name, int length)
    {
        folder.Write("taken", "");
        var run = ToolRun.Of("equilibria", model, "--out", Path.Combine(folder.Root, name.PadRight(length, 'a')));
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains("choose another with --out", run.Errors);
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    private List<(string Name, string Text)> Contents() => [.. folder.Files.Select(name => (name, folder.Read(name)))];
}
