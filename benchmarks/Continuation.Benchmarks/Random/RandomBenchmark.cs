using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>Holds the diagrams of many random models against the oracles, and prints each silent difference.</summary>
internal static class RandomBenchmark
{
    private static readonly string Usage =
        $"usage: random [--count 2000] [--seed 0] [--kind {string.Join('|', RandomModel.Kinds)}] [--out DIR]";

    /// <summary>Returns 1 if any difference is silent, and 2 for wrong arguments.</summary>
    public static int Run(string[] arguments)
    {
        Dictionary<string, string?> options =
            new() { ["--count"] = "2000", ["--seed"] = "0", ["--kind"] = null, ["--out"] = null };
        foreach (string[] pair in arguments.Chunk(2))
        {
            if (pair is not [var name, var value] || !options.ContainsKey(name) || value.StartsWith('-'))
                return Refuse(Usage);
            options[name] = value;
        }

        var (kind, folder) = (options["--kind"], options["--out"]);
        if (Whole(options["--count"]) is not (> 0 and var count) || Whole(options["--seed"]) is not { } first
            || first > int.MaxValue - count || (kind is not null && !RandomModel.Kinds.Contains(kind)))
        {
            return Refuse(Usage);
        }

        try
        {
            if (folder is not null)
                Directory.CreateDirectory(folder);
        }
        catch (Exception mistake) when (mistake is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Refuse($"cannot make the folder '{folder}': {mistake.Message}");
        }

        var clock = Stopwatch.StartNew();
        ConcurrentBag<Trial> trials = [];
        var seeds = Partitioner.Create(Enumerable.Range(first, count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(seeds, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var trial = Trial.Of(RandomModel.Draw(seed, kind));
            trials.Add(trial);
            if (trial.Silent.Any())
                Report(trial, folder);
        });

        Summarise([.. trials]);
        Console.WriteLine(Invariant($"Time: {clock.Elapsed.TotalSeconds:F0} s"));
        return trials.Any(trial => trial.Silent.Any()) ? 1 : 0;
    }

    private static void Report(Trial trial, string? folder)
    {
        var (drawn, model) = (trial.Drawn, trial.Drawn.Model);
        Console.Write(string.Concat(trial.Silent.Select(each => $"--kind {drawn.Kind} --seed {drawn.Seed}: {each}\n")));
        if (folder is null)
            return;
        string comments = string.Concat(trial.Silent.Select(each => $"# {each.ToString().ReplaceLineEndings("\n# ")}\n"));
        File.WriteAllText(Path.Combine(folder, $"{model.Name}.ode"), comments + model.Text);
    }

    private static void Summarise(Trial[] trials)
    {
        static void Row(string name, Trial[] some) => Console.WriteLine(
            $"{name,-14}{some.Length,6}{some.Count(trial => trial.Points > 0),13}{some.Sum(trial => trial.Lists),7}"
            + $"{some.Sum(trial => trial.Simulations),13}{some.Sum(trial => trial.Enclosures),12}"
            + $"{some.Count(trial => trial.Silent.Any()),15}");

        Console.WriteLine($"\n{"Kind",-14}Models  With points  Lists  Simulations  Enclosures  Silently wrong");
        foreach (var kind in trials.GroupBy(trial => trial.Drawn.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal))
            Row(kind.Key, [.. kind]);
        Row("all", trials);

        Console.WriteLine($"\n{"Difference",-18}Silent  Warned");
        var differences = trials.SelectMany(trial => trial.Differences).ToLookup(difference => difference.Cause);
        foreach (var cause in Enum.GetValues<Cause>())
        {
            int warned = differences[cause].Count(difference => difference.Warned);
            Console.WriteLine($"{cause,-18}{differences[cause].Count() - warned,6}{warned,8}");
        }
    }

    private static int? Whole(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static int Refuse(string message)
    {
        Console.Error.WriteLine(message);
        return 2;
    }
}
