using Continuation.Diagrams;
using Continuation.Problems;
using Continuation.Reports.Csv;
using Continuation.Reports.Figures;
using Continuation.Reports.Figures.Diagrams;
using Continuation.Reports.Figures.Layout;
using Continuation.Reports.Figures.Planes;
using Continuation.Reports.Figures.Portraits;
using Continuation.Reports.Figures.Series;
using Continuation.Reports.Figures.Sweeps;
using Continuation.Reports.Json;
using Continuation.Reports.Page;
using Continuation.Reports.Text;
using Continuation.Reports.Text.Diagrams;

namespace Continuation.Reports;

/// <summary>A result in all its forms. None is made, and no library for it loaded, until it is asked for.</summary>
internal sealed record Report(
    IReadOnlyList<string> Warnings, Action<TextWriter> WriteText, Action<Stream> WriteJson, IReadOnlyList<OutputFile> Files)
{
    /// <summary>Whether what was asked for could not be computed, although there is something to show.</summary>
    public bool Failed { get; init; }

    /// <summary>Writes the table of special points for a document, if the result has one.</summary>
    public Action<TextWriter, TableMarkup>? WriteTable { get; init; }

    /// <summary>The file that holds the whole result, by which an earlier one of the same kind is found in a folder.</summary>
    public string? MainName { get; init; } = Files.Count > 0 ? Files[0].Name : null;

    /// <summary>The files that only some results of this kind have, and that an earlier one may so have left.</summary>
    public IReadOnlyList<string> Occasional { get; init; } = [];

    public static Report Of(ModelCheck check) =>
        new(check.Warnings, text => CheckText.Write(check, text), stream => CheckJson.Write(check, stream), []);

    public static Report Of(EquilibriumSet set)
    {
        void Json(Stream stream) => EquilibriaJson.Write(set, stream);
        Drawing drawing = new(set.Model, FigureOptions.Default, json => Drawing.Of(json, set.Equilibria));
        return new(set.Warnings, text => EquilibriaText.Write(set, text), Json, ResultPage.WithJson("equilibria", Json, drawing));
    }

    /// <exception cref="ModelException">The figure's options do not fit the model.</exception>
    public static Report Of(Diagram diagram, FigureOptions? figure = null)
    {
        figure = (figure ?? FigureOptions.Default).For(diagram.Model);

        // A large model is shown abridged, and beyond the size of full matrices it is saved so too.
        var whole = diagram;
        var shown = Abridgement.Of(whole, figure.Axes);
        diagram = whole.Model.States.Count > SizeLimits.MostDense ? shown : whole;
        new DiagramAxes(figure).Check(shown.Subsystem, shown.Options);
        VisibleDiagram.WarnOfUnknownIds(diagram, VisibleDiagram.Choice(figure));
        void Json(Stream stream) => DiagramJson.Write(diagram, stream);
        Drawing drawing = new(diagram.Model, figure, json => DiagramDrawing.Write(json, shown));
        OutputFile File(string name, Action<Diagram, Stream> write) => new(name, stream => write(diagram, stream));
        bool plane = diagram.Options.Vary.Count == 2;
        Action<Sheet, Diagram, FigureOptions> draw = plane ? PlaneFigure.Draw : DiagramFigure.Draw;
        Subject subject = new(diagram.Model, diagram.Options, diagram.Warnings);
        Action<Diagram, TextWriter> describe = plane ? PlaneText.Write : DiagramText.Write;
        List<OutputFile> files =
        [
            .. shown.Abridged is null
                ? ResultPage.WithJson("diagram", Json, drawing)
                : [new("diagram.json", Json), ResultPage.Of("diagram", stream => DiagramJson.Write(shown, stream, hasProfiles: false), drawing)],
            File("branches.csv", plane ? PlaneCsv.WriteCurves : DiagramCsv.WriteBranches),
            File("points.csv", DiagramCsv.WritePoints),
            .. FigureFiles.Of("diagram", subject, figure, sheet => draw(sheet, shown, figure)),
            plane ? File("regions.csv", PlaneCsv.WriteRegions) : File("observed.csv", DiagramCsv.WriteObserved),
        ];
        if (diagram.Options.Slopes)
            files.Add(File("extrema.csv", DiagramCsv.WriteExtrema));
        if (diagram.Iterates.Count > 0)
            files.Add(File("iterates.csv", DiagramCsv.WriteIterates));
        if (shown != whole)
            files.Add(new(StatesNpy.Name, stream => StatesNpy.Write(whole, stream)));

        // A result that was read abridged cannot write the states again, so they stay.
        string[] states = whole.Abridged is null ? [StatesNpy.Name] : [];
        return new(diagram.Warnings, text => describe(diagram, text), Json, files)
        {
            WriteTable = (text, markup) => PointTable.Write(diagram, markup, text),
            Occasional = ["regions.csv", "observed.csv", "extrema.csv", "iterates.csv", .. states, .. FigureFiles.Names("diagram")],
        };
    }

    /// <exception cref="ModelException">The figure's options do not fit the model.</exception>
    public static Report Of(Simulation simulation, FigureOptions? figure = null)
    {
        figure = (figure ?? FigureOptions.Default).For(simulation.Model);
        SeriesFigure series = new(simulation, SeriesAxes.Of(simulation.Model, figure));
        void Json(Stream stream) => SimulationJson.Write(simulation, stream);
        OutputFile[] files =
        [
            .. ResultPage.WithJson("simulation", Json, new(simulation.Model, figure, json => Drawing.Of(json, simulation))),
            new("series.csv", stream => SimulationCsv.Write(simulation, stream)),
            .. FigureFiles.Of("series", new(simulation.Model, simulation.Options, simulation.Warnings), figure, series.Draw),
        ];
        return new(simulation.Warnings, text => SimulationText.Write(simulation, text), Json, files)
        {
            Failed = simulation.Trajectories.All(trajectory => trajectory.Final is null),
            Occasional = FigureFiles.Names("series"),
        };
    }

    /// <summary>A portrait has its own axes and window, so only their scale is taken from those given.</summary>
    /// <exception cref="ModelException">The figure's options do not fit the portrait.</exception>
    public static Report Of(Portrait portrait, FigureOptions? figure = null)
    {
        figure = (figure ?? FigureOptions.Default).For(portrait.Model);
        string[] log = PortraitFigure.Logarithmic(portrait, figure);
        var hidden = PortraitScene.Choice(figure);
        hidden.WarnOfOthers(
            [.. portrait.Equilibria.Select((_, k) => $"E{k + 1}"), .. portrait.Cycles.Select((_, k) => $"C{k + 1}")]);
        void Json(Stream stream) => PortraitJson.Write(portrait, stream);
        Subject subject = new(portrait.Model, portrait.Options, portrait.Warnings);
        OutputFile[] files =
        [
            .. ResultPage.WithJson("portrait", Json, new(portrait.Model, figure, json => Drawing.Of(json, portrait))),
            new("curves.csv", stream => PortraitCsv.Write(portrait, stream)),
            .. FigureFiles.Of("portrait", subject, figure, sheet => PortraitFigure.Draw(sheet, portrait, log, hidden)),
        ];
        return new(portrait.Warnings, text => PortraitText.Write(portrait, text), Json, files)
        {
            Occasional = FigureFiles.Names("portrait"),
        };
    }

    /// <exception cref="ModelException">The figure's options do not fit the sweep.</exception>
    public static Report Of(Sweep sweep, FigureOptions? figure = null)
    {
        figure = (figure ?? FigureOptions.Default).For(sweep.Model);
        SweepAxes axes = new(sweep.Plan, figure);
        Drawing drawing = new(sweep.Model, figure, json => Drawing.Of(json, sweep));
        void Json(Stream stream) => SweepJson.Write(sweep, stream);
        List<OutputFile> files =
        [
            new("sweep.json", Json),
            ResultPage.Of("sweep", stream => SweepJson.WriteThinned(sweep, stream), drawing),
            new("cells.csv", stream => SweepCsv.Write(sweep, stream)),
        ];
        if (sweep.Options.Vary.Count <= SweepAxes.MostDrawn)
        {
            Action<Sheet> draw =
                sweep.Options.Vary.Count == 1 ? new OrbitDiagram(sweep, axes).Draw : new SweepMap(sweep, axes).Draw;
            files.AddRange(FigureFiles.Of("sweep", new(sweep.Model, sweep.Options, sweep.Warnings), figure, draw));
        }

        return new(sweep.Warnings, text => SweepText.Write(sweep, text), Json, files) { Occasional = FigureFiles.Names("sweep") };
    }

    /// <exception cref="ModelException">The figure's options do not fit the result.</exception>
    public static Report Of(PhaseResponse response, FigureOptions? figure = null)
    {
        figure = (figure ?? FigureOptions.Default).For(response.Model);
        PhaseResponseFigure curves = new(response, figure);
        void Json(Stream stream) => PhaseResponseJson.Write(response, stream);
        OutputFile[] files =
        [
            .. ResultPage.WithJson("prc", Json, new(response.Model, figure, _ => { })),
            new("prc.csv", stream => PhaseResponseCsv.Write(response, stream)),
            .. FigureFiles.Of("prc", new(response.Model, response.Options, response.Warnings), figure, curves.Draw),
        ];
        return new(response.Warnings, text => PhaseResponseText.Write(response, text), Json, files)
        {
            Occasional = FigureFiles.Names("prc"),
        };
    }

    /// <summary>The same report with no files but its figure, under the name of a file and with each format's extension.
    /// </summary>
    /// <exception cref="ModelException">It has no figure.</exception>
    public Report FigureAlone(string name)
    {
        string Renamed(OutputFile file) =>
            Path.GetExtension(file.Name).Equals(Path.GetExtension(name), StringComparison.OrdinalIgnoreCase)
            ? name
            : Path.ChangeExtension(name, Path.GetExtension(file.Name));
        OutputFile[] figures =
            [.. Files.Where(file => file.Figure is not null).Select(file => file with { Name = Renamed(file) })];
        return figures.Length > 0
            ? this with { Files = figures, MainName = name, Occasional = [] }
            : throw new ModelException($"--out {name}: this result has no figure. Name a folder for its files.");
    }
}
