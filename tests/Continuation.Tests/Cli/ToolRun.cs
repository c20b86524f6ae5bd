using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Continuation.Cli;

namespace Continuation.Tests;

/// <summary>What one run of the command line, in this process, or of another program left behind.</summary>
internal sealed record ToolRun(int Status, string Output, string Errors)
{
    /// <summary>The words that start the tool as a process of its own.</summary>
    public static string[] Command => ["dotnet", typeof(Tool).Assembly.Location];

    public JsonElement Json => JsonElement.Parse(Output);

    public static ToolRun Of(params string[] arguments) => Until(TestContext.Current.CancellationToken, arguments);

    public static ToolRun Interrupted(params string[] arguments) => Until(new CancellationToken(canceled: true), arguments);

    public static ToolRun OfProgram(params string[] words)
    {
        using var process = Start(words);
        process.StandardInput.Close();
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.Result);
    }

    public static Process Start(params string[] words) => Process.Start(new ProcessStartInfo(words[0], words[1..])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;

    /// <summary>The standard output of a run that must have succeeded.</summary>
    public string Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}: {Errors}{Output}");
        return Output;
    }

    private static ToolRun Until(CancellationToken interrupt, params string[] arguments)
    {
        using MemoryStream output = new(), errors = new();
        var status = Tool.Run(arguments, new Terminal(output, errors, interrupt));
        return new((int)status, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(errors.ToArray()));
    }
}
