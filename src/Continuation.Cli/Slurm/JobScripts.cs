using Continuation.Cli.Options;
using Continuation.Reports;
using Continuation.Reports.Figures;
using Continuation.Sweeps.Storage;
using static System.FormattableString;

namespace Continuation.Cli.Slurm;

/// <summary>The shell scripts of a sweep's jobs. Every word that comes from a user is quoted.</summary>
internal static class JobScripts
{
    /// <summary>How this program was started: by its own executable, or through the dotnet host.</summary>
    private static string[] Tool => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, typeof(JobScripts).Assembly.GetName().Name + ".dll")]
        : [Environment.ProcessPath!];

    /// <summary>Computes the shard that its task's index names, counted from an offset.</summary>
    public static string Shard(SweepOptions options, int shards, int offset, string model, string folder)
    {
        string?[] words =
        [
            "sweep", model, "--out", folder,
            .. options.Vary.Select(axis =>
                Invariant($"--vary={axis.Name}={axis.Low}:{axis.High}:{axis.Count}") + (axis.Logarithmic ? ":log" : "")),
            .. options.Set.Select(set => Invariant($"--set={set.Key}={set.Value}")),
            options.Preset is null ? null : $"--preset={options.Preset}",
            Invariant($"--time={options.Time}"), Invariant($"--transient={options.Transient}"),
            options.Step is null ? null : Invariant($"--step={options.Step}"),
            Invariant($"--tolerance={options.Tolerance}"), $"--method={options.Method.Label()}",
            options.Lyapunov ? "--lyapunov" : null,
            options.Period is null ? null : $"--period={options.Period}",
        ];
        string threads = options.Threads is { } count ? $"{count}" : "\"${SLURM_CPUS_ON_NODE:-1}\"";
        return Script(words, $"--threads {threads} --shard \"$((SLURM_ARRAY_TASK_ID + {offset}))/{shards}\"");
    }

    /// <summary>Merges the parts of this sweep, whatever else is in the folder.</summary>
    public static string Merge(FigureOptions figure, string folder, string fingerprint) => Script(
        ["merge", "--out", folder, .. FigureFlags.Arguments(figure)],
        $"{Quote(Path.Combine(folder, PartFolder.UsualName, fingerprint))}-*{Part.Extension}");

    private static string Script(string?[] words, string rest) =>
        $"#!/bin/sh\nexec {string.Join(" \\\n    ", [.. Tool.Concat(words.OfType<string>()).Select(Quote), rest])}\n";

    private static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
