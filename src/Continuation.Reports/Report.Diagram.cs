namespace Continuation.Reports;

internal sealed partial record Report
{
    /// <summary>Writes the table of special points for a document, if the result has one.</summary>
    public Action<TextWriter, TableMarkup>? WriteTable { get; init; }

    /// <exception cref="ModelException">The axes do not fit the model.</exception>
    public static Report Of(Diagram diagram, DiagramAxes? axes = null)
    {
        axes ??= DiagramAxes.Default;
        axes.Check(diagram.Model, diagram.Options.Vary);
        bool plane = diagram.Options.Vary.Count == 2;
        OutputFile json = new("diagram.json", stream => DiagramJson.Write(diagram, stream));
        List<OutputFile> files =
        [
            json,
            new("branches.csv", plane ? stream => PlaneCsv.WriteCurves(diagram, stream) : stream =>
                DiagramCsv.WriteBranches(diagram, stream)),
            new("points.csv", stream => DiagramCsv.WritePoints(diagram, stream)),
            new("diagram.svg", plane ? stream => PlaneSvg.Write(diagram, axes, stream) : stream =>
                DiagramSvg.Write(diagram, axes, stream)),
        ];
        if (plane)
            files.Add(new("regions.csv", stream => PlaneCsv.WriteRegions(diagram, stream)));
        if (diagram.Options.Slopes)
            files.Add(new("extrema.csv", stream => DiagramCsv.WriteExtrema(diagram, stream)));
        return new(diagram.Warnings, plane ? text => PlaneText.Write(diagram, text) : text =>
            DiagramText.Write(diagram, text), json.Write, files)
        {
            WriteTable = (text, markup) => PointTable.Write(diagram, markup, text),
        };
    }
}
