using System.Text;
using Continuation.Reports;
using Continuation.Reports.Figures;
using Continuation.Reports.Text;
using Continuation.Sweeps;
using Continuation.Sweeps.Storage;

namespace Continuation.Cli.Slurm;

/// <summary>A sweep as job arrays and a merge job. It has a folder for its model, scripts, logs and job numbers.</summary>
internal sealed class SlurmSweep
{
    private readonly SweepPlan plan;
    private readonly FigureOptions figure;
    private readonly SbatchOptions options;
    private readonly Terminal terminal;
    private readonly PartFolder parts;
    private readonly string folder, own;

    // A job can wait only for those of its own cluster, so the first job narrows this to one.
    private string? clusters;

    public SlurmSweep(SweepPlan plan, FigureOptions figure, string folder, SbatchOptions options, Terminal terminal)
    {
        (this.plan, this.figure, this.options, this.terminal) = (plan, figure, options, terminal);
        this.folder = Path.GetFullPath(folder);
        clusters = options.Clusters;
        if (this.folder.Contains('\\'))
            throw new UsageException($"--slurm: Slurm cannot write logs under the backslash in '{this.folder}'");
        parts = new(Path.Combine(this.folder, PartFolder.UsualName), plan);
        own = Path.Combine(this.folder, "slurm", parts.Fingerprint);
    }

    /// <summary>Submits the shards that are neither stored nor in the queue. False if all cells are stored.</summary>
    public bool Submit(int shards)
    {
        if (parts.Missing is not [_, ..] missing)
            return false;
        if (options.Indices != "" && options.Indices != $"0-{shards - 1}")
            terminal.Tell($"warning: --array: the indices {options.Indices} are passed over, since --slurm sets the shards.");
        shards = (int)Math.Min(shards, plan.Grid.Count);
        var (queued, merging) = Queued();
        var wanted = missing.SelectMany(gap => gap.Without(queued.Select(task => task.Cells))).ToList();
        int[] tasks = [.. Enumerable.Range(0, shards).Where(task => wanted.Exists(plan.CellsOf(new(task, shards)).Overlaps))];
        List<string> arrays = [.. queued.Select(task => task.Array.Job).Distinct()];

        using var text = terminal.OpenText();
        if (arrays.Count > 0)
        {
            clusters = queued[0].Array.Cluster;
            text.WriteLine($"Still queued: {Format.Count(queued.Count, "shard", "shards")}, in job {string.Join(", ", arrays)}"
                + (clusters is null ? "." : $" on {Format.Printable(clusters)}."));
        }

        if (tasks.Length > 0)
            arrays.AddRange(SubmitShards(tasks, shards, text));

        // After any end, so that its log names what a failed shard left missing.
        if (tasks.Length > 0 || !merging)
        {
            string script = Save("merge.sh", JobScripts.Merge(figure, folder, parts.Fingerprint));
            string job = Submit("merge", "%j", script, (0, 0), [$"--dependency=afterany:{string.Join(':', arrays)}"]);
            text.WriteLine($"Submitted job {job}, which merges them into {Format.Printable(folder)}.");
        }

        text.WriteLine($"The logs are in {Format.Printable(own)}. Run the same command again to submit what is then missing.");
        return true;
    }

    /// <summary>Slurm limits an array's indices, so there may be several arrays, each of which counts from 0.</summary>
    private List<string> SubmitShards(int[] tasks, int shards, TextWriter text)
    {
        int size = Scheduler.ArraySize(clusters);
        if (size == 0)
            throw new UsageException("--slurm: this cluster allows no job arrays. Use --shard and 'merge' in jobs of your own");

        // The jobs read a copy of the model, which later edits do not change.
        string model = Save(plan.Model.Name + (plan.Model.IsSbml ? ".xml" : ".ode"), plan.Model.Text);
        List<string> jobs = [];
        foreach (var array in tasks.GroupBy(task => task - task % size))
        {
            int offset = array.Key;
            string indices = Scheduler.Indices(array.Select(task => task - offset));
            List<string> added = [options.Throttle > 0 ? $"--array={indices}%{options.Throttle}" : $"--array={indices}"];

            // A throttle holds within one array, so the arrays take turns.
            if (options.Throttle > 0 && jobs.Count > 0)
                added.Add($"--dependency=afterany:{jobs[^1]}");
            string script = Save(
                offset == 0 ? "shard.sh" : $"shard-{offset}.sh", JobScripts.Shard(plan.Options, shards, offset, model, folder));
            jobs.Add(Submit("shard", offset == 0 ? "%a" : $"{offset}+%a", script, (shards, offset), added));
            text.WriteLine($"Submitted job {jobs[^1]}: {array.Count()} of {shards} shards ({Scheduler.Indices(array)}).");
        }

        return jobs;
    }

    private string Submit(string name, string number, string script, (int Shards, int Offset) share, List<string> added)
    {
        // Slurm reads a log's whole path as a pattern.
        string log = Path.Combine(own.Replace("%", "%%", StringComparison.Ordinal), $"{name}-{number}.log");
        string[] usual = [$"--job-name={plan.Model.Name}-{name}", $"--chdir={own}", $"--output={log}"];
        (string job, clusters) = Scheduler.Submit(script, [.. usual, .. options.Shared, .. added], clusters);
        JobRecord record = new(job, share.Shards, share.Offset, clusters);
        Save(record.FileName, record.Text);
        return job;
    }

    private string Save(string name, string text) =>
        new OutputFile(name, stream => stream.Write(Encoding.UTF8.GetBytes(text))).Save(own);

    /// <summary>The shards of this sweep that Slurm still holds, and whether it holds a merge. A merge has no shards.</summary>
    private (List<(JobRecord Array, CellRange Cells)> Shards, bool Merging) Queued()
    {
        List<(JobRecord, CellRange)> shards = [];
        bool merging = false;
        foreach (var records in JobRecord.ReadAll(own).GroupBy(record => record.Cluster))
        {
            foreach (var (record, task) in records.Join(
                Scheduler.Queue(records.Key), record => record.Job, entry => entry.Job, (record, entry) => (record, entry.Task)))
            {
                merging |= record.Shards == 0;
                if (task >= 0 && record.Offset + task < record.Shards)
                    shards.Add((record, plan.CellsOf(new(record.Offset + task, record.Shards))));
            }
        }

        return (shards, merging);
    }
}
