using System.Text;
using System.Text.Json;
using Continuation.Cli;

namespace Continuation.Tests;

/// <summary>What one run of the command line, in this process, left behind.</summary>
internal sealed record ToolRun(int Status, string Output, string Errors)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public static ToolRun Of(params string[] arguments) => Until(TestContext.Current.CancellationToken, arguments);

    public static ToolRun Interrupted(params string[] arguments) => Until(new CancellationToken(canceled: true), arguments);

    private static ToolRun Until(CancellationToken interrupt, params string[] arguments)
    {
        using MemoryStream output = new(), errors = new();
        var status = Tool.Run(arguments, new Terminal(output, errors, interrupt));
        return new((int)status, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(errors.ToArray()));
    }
}
