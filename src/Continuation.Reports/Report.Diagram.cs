namespace Continuation.Reports;

internal sealed partial record Report
{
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
}
