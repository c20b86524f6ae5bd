using static System.FormattableString;

namespace Continuation.Benchmarks;

/// <summary>Holds the tool's diagram of each published model against simulation, and prints what it lacks.</summary>
internal static class PublishedBenchmark
{
    private const string Usage = "usage: published --cli 'COMMAND' [--folder DIR] [NAME...]";

    /// <summary>Returns 1 if anything lacks, and 2 for wrong arguments or models. Speed alone never fails.</summary>
    public static int Run(string[] arguments)
    {
        List<string> names = [.. arguments];
        string? command = Take(names, "--cli");
        string folder = Take(names, "--folder") ?? Path.Combine(Comparison.Root, "benchmarks", "published");
        if (command is null || names.Any(name => name.StartsWith('-')))
            return Refuse(Usage);
        if (!Directory.Exists(folder))
            return Refuse($"there is no folder {folder}");
        string[] files = names.Count == 0
            ? [.. Directory.GetFiles(folder, "*.ode").Order(StringComparer.Ordinal)]
            : [.. names.Select(name => Path.Combine(folder, Path.GetExtension(name) == ".ode" ? name : name + ".ode"))];
        if (files.Length == 0)
            return Refuse($"there is no model in {folder}");
        if (files.FirstOrDefault(file => !File.Exists(file)) is { } missing)
            return Refuse($"there is no model {missing}");

        Console.WriteLine($"{"Model",-28}States Seconds     MB Warnings Followed Observed Other kind Lacking Unsettled");
        List<Score> scores = [];
        foreach (string file in files)
        {
            try
            {
                scores.Add(ScoreOf(command, file));
            }
            catch (Exception mistake) when (mistake is ModelException or NotSupportedException)
            {
                return Refuse($"{file}: {mistake.Message}");
            }
        }

        Summarise(scores);
        return scores.All(score => score.IsWhole) ? 0 : 1;
    }

    private static Score ScoreOf(string command, string file)
    {
        var model = Model.Load(file);
        if (model.Vary is not [var range])
            throw new NotSupportedException("the model must vary one parameter, with '#@ vary'");
        var fates = Oracle.FatesOf(model, range);
        var run = DiagramRun.Of(command, file);
        Finding[] findings = [.. fates.Select(new Scorer(run, new Likeness(model.States.Keys, range, fates)).Judge)];
        var score = new Score(run.Seconds, run.Megabytes, [.. findings.Select(finding => finding.Verdict)]);

        Console.WriteLine(
            Invariant($"{model.Name,-28}{model.States.Count,6}{run.Seconds,8:F1}{run.Megabytes,7:F0}")
            + $"{run.Diagram?.Warnings.Length,9}{score[Verdict.Followed],9}{score[Verdict.Observed],9}"
            + $"{score[Verdict.OtherKind],11}{score[Verdict.Lacking],8}{score[Verdict.Unsettled],10}");
        foreach (var (fate, finding) in fates.Zip(findings).Where(pair => pair.Second.Verdict == Verdict.Lacking))
        {
            Console.WriteLine(Invariant($"    {range.Name} = {fate.Parameter:G8}: {Wording.Of(fate, model.States.Keys)}. ")
                + $"The diagram has {finding.There}");
        }

        return score;
    }

    private static void Summarise(List<Score> scores)
    {
        int Total(Verdict verdict) => scores.Sum(score => score[verdict]);
        double[] times = [.. scores.Select(score => score.Seconds).Order()];
        double median = (times[(times.Length - 1) / 2] + times[times.Length / 2]) / 2;
        Console.WriteLine();
        Console.WriteLine($"Models with nothing lacking: {scores.Count(score => score.IsWhole)} of {scores.Count}");
        Console.WriteLine($"Values: {Total(Verdict.Followed)} followed, {Total(Verdict.Observed)} observed, "
            + $"{Total(Verdict.OtherKind)} observed as another kind, {Total(Verdict.Lacking)} lacking, "
            + $"{Total(Verdict.Unsettled)} where the oracle did not settle");
        Console.WriteLine(Invariant(
            $"Time: median {median:F1} s, largest {times[^1]:F1} s. Largest memory: {scores.Max(s => s.Megabytes):F0} MB"));
    }

    /// <summary>Removes an option and its value from the arguments, and returns the value.</summary>
    private static string? Take(List<string> arguments, string option)
    {
        int at = arguments.IndexOf(option);
        if (at < 0 || at == arguments.Count - 1)
            return null;
        string value = arguments[at + 1];
        arguments.RemoveRange(at, 2);
        return value;
    }

    private static int Refuse(string message)
    {
        Console.Error.WriteLine(message);
        return 2;
    }

    private sealed record Score(double Seconds, double Megabytes, Verdict[] Verdicts)
    {
        public bool IsWhole => this[Verdict.Lacking] == 0;

        public int this[Verdict verdict] => Verdicts.Count(other => other == verdict);
    }
}
