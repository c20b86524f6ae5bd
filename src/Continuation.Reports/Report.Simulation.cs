namespace Continuation.Reports;

internal sealed partial record Report
{
    public static Report Of(Simulation simulation)
    {
        OutputFile json = new("simulation.json", stream => SimulationJson.Write(simulation, stream));
        return new(simulation.Warnings, text => SimulationText.Write(simulation, text), json.Write,
            [json, new("series.csv", stream => SimulationCsv.Write(simulation, stream))])
        {
            Failed = simulation.Trajectories.All(trajectory => trajectory.Final is null),
        };
    }
}
