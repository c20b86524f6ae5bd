using System.ComponentModel;
using System.Diagnostics;

namespace Continuation.Cli;

/// <summary>Slurm's own commands. Arguments go to them as they are, through no shell.</summary>
internal static class Scheduler
{
    /// <summary>Submits a script, and returns the number of its job.</summary>
    public static string Submit(string script, string[] options)
    {
        string answer = Run("sbatch", [.. options, "--parsable", script]);

        // The number may be followed by a cluster's name, and come after a site's own messages.
        return answer.Trim().Split('\n')[^1].Split(';')[0].Trim() is var job && long.TryParse(job, out _)
            ? job
            : throw new UsageException($"sbatch gave no job number, but: {answer.Trim()}", ExitStatus.NoResult);
    }

    /// <summary>The user's jobs that are waiting or running, with the index of each task of an array.</summary>
    public static IEnumerable<(string Job, int Task)> Queue() =>
        Run("squeue", ["--noheader", "--array", "--all", "--user", Environment.UserName, "--format", "%F %K %t"]).Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is [_, _, not "CG"])
            .Select(words => (words[0], int.TryParse(words[1], out int task) ? task : -1));

    /// <summary>Indices as sbatch takes them, such as 0-3,7.</summary>
    public static string Indices(IEnumerable<int> sorted) => string.Join(',', sorted.Index()
        .GroupBy(each => each.Item - each.Index, each => each.Item)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private static string Run(string program, string[] arguments)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new UsageException($"{program} failed: {errors.Result.Trim()}", ExitStatus.NoResult);
        }
        catch (Win32Exception)
        {
            throw new UsageException(
                $"--slurm: there is no '{program}' here. Run this on a cluster's login node, or use --shard and 'merge'");
        }
    }
}
