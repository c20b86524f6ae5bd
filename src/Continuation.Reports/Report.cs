namespace Continuation.Reports;

/// <summary>A result in all its forms. None is made, and no library for it loaded, until it is asked for.</summary>
internal sealed partial record Report(
    IReadOnlyList<string> Warnings, Action<TextWriter> WriteText, Action<Stream> WriteJson, IReadOnlyList<OutputFile> Files)
{
    /// <summary>The files that were given, and a page beside the JSON.</summary>
    public IReadOnlyList<OutputFile> Files { get; init; } = ResultPage.AddTo(Files);

    /// <summary>Whether what was asked for could not be computed, although there is something to show.</summary>
    public bool Failed { get; init; }

    public static Report Of(ModelCheck check) =>
        new(check.Warnings, text => CheckText.Write(check, text), stream => CheckJson.Write(check, stream), []);

    public static Report Of(EquilibriumSet set)
    {
        OutputFile json = new("equilibria.json", stream => EquilibriaJson.Write(set, stream));
        return new(set.Warnings, text => EquilibriaText.Write(set, text), json.Write, [json]);
    }
}
