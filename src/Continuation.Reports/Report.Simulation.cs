using System.Text.Json;

namespace Continuation.Reports;

internal sealed partial record Report
{
    public static Report Of(Simulation simulation) => Of(simulation, SeriesAxes.Of(simulation.Model, null, [], null, [], []));

    public static Report Of(Simulation simulation, SeriesAxes axes)
    {
        OutputFile json = new("simulation.json", stream => SimulationJson.Write(simulation, stream));
        return new(simulation.Warnings, text => SimulationText.Write(simulation, text), json.Write,
        [
            json,
            new("series.csv", stream => SimulationCsv.Write(simulation, stream)),
            new("series.svg", stream => new SeriesSvg(simulation, axes).Write(stream)),
        ])
        {
            Failed = simulation.Trajectories.All(trajectory => trajectory.Final is null),
        };
    }

    /// <summary>A saved simulation, drawn again without computing.</summary>
    internal static Report FromSimulationJson(
        JsonElement result, string? x, string[] y, string? z, string[] log, Bounds[] window)
    {
        var simulation = SimulationReader.Read(result);
        return Of(simulation, SeriesAxes.Of(simulation.Model, x, y, z, log, window));
    }
}
