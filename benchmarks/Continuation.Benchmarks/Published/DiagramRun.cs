using System.Diagnostics;
using System.Text.Json;

namespace Continuation.Benchmarks;

/// <summary>One run of the tool as a process. Without a diagram, <paramref name="Failure"/> says why.</summary>
internal sealed record DiagramRun(double Seconds, double Megabytes, PrintedDiagram? Diagram, string? Failure)
{
    private const double BytesPerMegabyte = 1 << 20;

    // Longer than a user would wait for a model of this size.
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    // The system forgets a process's peak memory when it ends, so it is read this often.
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(10);

    public static DiagramRun Of(string command, string file)
    {
        // The shell splits the command into words, and `exec` makes the tool itself the process that is measured.
        string[] arguments = ["-c", $"exec {command} \"$@\"", "sh", "diagram", file, "--threads", "1", "--json"];
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo("sh", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        using var output = new MemoryStream();
        var copying = process.StandardOutput.BaseStream.CopyToAsync(output);
        var errors = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(Poll) && clock.Elapsed < Limit)
            peak = Math.Max(peak, PeakMemory(process));

        var run = new DiagramRun(clock.Elapsed.TotalSeconds, peak / BytesPerMegabyte, null, null);
        bool late = !process.HasExited;
        if (late)
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        copying.Wait();
        if (late)
            return run with { Failure = $"stopped after {Limit.TotalSeconds} s" };
        if (process.ExitCode != 0)
            return run with { Failure = $"exit status {process.ExitCode}: {errors.Result.Trim().Split('\n')[0]}" };
        try
        {
            output.Position = 0;
            return JsonSerializer.Deserialize<PrintedDiagram>(output, JsonSerializerOptions.Web) is { Regimes: not null } diagram
                ? run with { Diagram = diagram }
                : run with { Failure = "the output has no regimes" };
        }
        catch (JsonException mistake)
        {
            return run with { Failure = $"unreadable output: {mistake.Message}" };
        }
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
