using System.Text.Json;
using Continuation.Sweeps;

namespace Continuation.Reports.Json.Reading;

/// <summary>Reads what <see cref="SweepJson"/> writes.</summary>
internal static class SweepReader
{
    public static Sweep Read(JsonElement head, string path)
    {
        var (model, saved) = (head.ReadModel(), head.Member("options"));
        string[] logarithmic = saved.ReadTexts("logarithmic");
        SweepPlan plan = new(model, saved.ReadIntegration(new SweepOptions
        {
            Transient = saved.ReadNumber("transient"),
            Lyapunov = saved.ReadFlag("lyapunov"),
            Period = saved.ReadOptionalText("period"),
            KeepsMaxima = !saved.ReadFlag("sampled", absent: false),
            Vary = Array.ConvertAll(saved.ReadRanges("vary"), range =>
                new SweepAxis(range.Name, range.Low, range.High, (int)saved.Member("counts").ReadNumber(range.Name))
                {
                    Logarithmic = logarithmic.Contains(range.Name),
                }),
            Shard = saved.Holds("shard") && saved.ReadNumbers("shard") is [var index, var count]
                ? new((int)index, (int)count)
                : null,
        }));
        var spool = CellSpool.Read(plan, path);
        if (spool.Count != plan.Wanted.Count)
            throw new JsonException($"There should be {plan.Wanted.Count} 'cells'.");
        return new(plan, spool.Cells, head.ReadTexts("warnings"));
    }
}
