namespace Continuation.Reports;

/// <summary>A result in all its forms. None is made, and no library for it loaded, until it is asked for.</summary>
internal sealed record Report(
    IReadOnlyList<string> Warnings, Action<TextWriter> WriteText, Action<Stream> WriteJson, IReadOnlyList<OutputFile> Files)
{
    /// <summary>Whether what was asked for could not be computed, although there is something to show.</summary>
    public bool Failed { get; init; }

    public static Report Of(ModelCheck check) =>
        new(check.Warnings, text => CheckText.Write(check, text), stream => CheckJson.Write(check, stream), []);

    public static Report Of(Simulation simulation)
    {
        OutputFile json = new("simulation.json", stream => SimulationJson.Write(simulation, stream));
        return new(simulation.Warnings, text => SimulationText.Write(simulation, text), json.Write,
            [json, new("series.csv", stream => SimulationCsv.Write(simulation, stream))])
        {
            Failed = simulation.Trajectories.All(trajectory => trajectory.Final is null),
        };
    }

    public static Report Of(Diagram diagram)
    {
        OutputFile json = new("diagram.json", stream => DiagramJson.Write(diagram, stream));
        return new(diagram.Warnings, text => DiagramText.Write(diagram, text), json.Write,
        [
            json,
            new("branches.csv", stream => DiagramCsv.WriteBranches(diagram, stream)),
            new("points.csv", stream => DiagramCsv.WritePoints(diagram, stream)),
            new("diagram.svg", stream => DiagramSvg.Write(diagram, stream)),
        ]);
    }

    public static Report Of(EquilibriumSet set)
    {
        OutputFile json = new("equilibria.json", stream => EquilibriaJson.Write(set, stream));
        return new(set.Warnings, text => EquilibriaText.Write(set, text), json.Write, [json]);
    }
}
