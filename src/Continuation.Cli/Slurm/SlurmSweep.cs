using System.Text;
using Continuation.Reports;

namespace Continuation.Cli;

/// <summary>A sweep as a job array and a merge job. It has a folder for its model, scripts, logs and job numbers.</summary>
internal sealed class SlurmSweep
{
    private readonly SweepPlan plan;
    private readonly FigureAxes axes;
    private readonly Terminal terminal;
    private readonly PartFolder parts;
    private readonly string folder, own;

    public SlurmSweep(SweepPlan plan, FigureAxes axes, string folder, Terminal terminal)
    {
        (this.plan, this.axes, this.folder, this.terminal) = (plan, axes, Path.GetFullPath(folder), terminal);
        if (this.folder.Contains('\\'))
            throw new UsageException($"--slurm: Slurm cannot write logs under the backslash in '{this.folder}'");
        parts = new(Path.Combine(this.folder, PartFolder.UsualName), plan);
        own = Path.Combine(this.folder, "slurm", parts.Fingerprint);
    }

    /// <summary>Submits the shards that are neither stored nor in the queue. False if all cells are stored.</summary>
    public bool Submit(int shards, string[] options)
    {
        if (parts.Missing is not [_, ..] missing)
            return false;
        shards = (int)Math.Min(shards, plan.Grid.Count);
        var (queued, merging) = Queued();
        var wanted = missing.SelectMany(gap => gap.Without(queued.Select(task => task.Cells))).ToList();
        int[] tasks = [.. Enumerable.Range(0, shards).Where(task => wanted.Exists(plan.CellsOf(new(task, shards)).Overlaps))];
        List<string> arrays = [.. queued.Select(task => task.Job).Distinct()];

        using var text = terminal.OpenText();
        if (arrays.Count > 0)
            text.WriteLine($"Still queued: {Format.Count(queued.Count, "shard", "shards")}, in job {string.Join(", ", arrays)}.");
        if (tasks.Length > 0)
        {
            // The jobs read a copy of the model, which later edits do not change.
            string script = JobScripts.Shard(plan.Options, shards, Save(plan.Model.Name + ".ode", plan.Model.Text), folder);
            arrays.Add(Submit("shard", "%a", script, shards, [.. options, $"--array={Scheduler.Indices(tasks)}"]));
            text.WriteLine($"Submitted job {arrays[^1]}: {tasks.Length} of {shards} shards ({Scheduler.Indices(tasks)}).");
        }

        // After any end, so that its log names what a failed shard left missing.
        if (tasks.Length > 0 || !merging)
        {
            string job = Submit("merge", "%j", JobScripts.Merge(axes, folder, parts.Fingerprint), 0,
                [.. options, $"--dependency=afterany:{string.Join(':', arrays)}"]);
            text.WriteLine($"Submitted job {job}, which merges them into {Format.Printable(folder)}.");
        }

        text.WriteLine($"The logs are in {Format.Printable(own)}. Run the same command again to submit what is then missing.");
        return true;
    }

    private string Submit(string name, string number, string script, int shards, string[] options)
    {
        // Slurm reads a log's whole path as a pattern.
        string log = Path.Combine(own.Replace("%", "%%", StringComparison.Ordinal), $"{name}-{number}.log");
        string[] usual = [$"--job-name={plan.Model.Name}-{name}", $"--chdir={own}", $"--output={log}"];
        string job = Scheduler.Submit(Save(name + ".sh", script), [.. usual, .. options]);
        Save($"{job}.job", $"{shards}");
        return job;
    }

    private string Save(string name, string text) =>
        new OutputFile(name, stream => stream.Write(Encoding.UTF8.GetBytes(text))).Save(own);

    /// <summary>The shards of this sweep that Slurm still holds, and whether it holds a merge. A merge has no shards.</summary>
    private (List<(string Job, CellRange Cells)> Shards, bool Merging) Queued()
    {
        List<(string, CellRange)> shards = [];
        bool merging = false;
        foreach (var (job, task) in Scheduler.Queue())
        {
            string record = Path.Combine(own, $"{job}.job");
            if (!File.Exists(record) || !int.TryParse(File.ReadAllText(record), out int count))
                continue;
            merging |= count == 0;
            if (task >= 0 && task < count)
                shards.Add((job, plan.CellsOf(new(task, count))));
        }

        return (shards, merging);
    }
}
