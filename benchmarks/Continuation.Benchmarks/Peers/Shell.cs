using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Continuation.Benchmarks;

/// <summary>Runs other programs.</summary>
internal static partial class Shell
{
    /// <summary>The processor time of all child processes that have ended, in seconds.</summary>
    public static double ChildTime
    {
        get
        {
            // struct rusage starts with the user and the system time, each in seconds and microseconds.
            const int Children = -1;
            var usage = new long[18];
            return GetResourceUsage(Children, usage) == 0 ? usage[0] + usage[2] + 1e-6 * (usage[1] + usage[3]) : double.NaN;
        }
    }

    /// <summary>
    /// Returns what the program printed. If it is absent or fails, the package that it needs is taken to be missing.
    /// </summary>
    public static string Run(string folder, string? package, params string[] command)
    {
        ProcessStartInfo start = new(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["OMP_NUM_THREADS"] = "1" },
        };
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd() + errors.Result;
            process.WaitForExit();
            if (process.ExitCode == 0)
                return output;
            throw package is null
                ? new InvalidOperationException($"{string.Join(' ', command)}: {output}")
                : new MissingPeerException(package);
        }
        catch (Win32Exception) when (package is not null)
        {
            throw new MissingPeerException(package);
        }
    }

    [LibraryImport("libc", EntryPoint = "getrusage")]
    private static partial int GetResourceUsage(int who, [Out] long[] usage);
}
