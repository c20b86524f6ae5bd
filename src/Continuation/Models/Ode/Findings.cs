using Continuation.Models.Ode.Lines;

namespace Continuation.Models.Ode;

/// <summary>The errors and warnings about one text. A place gets one of each, however often an array repeats it.</summary>
internal sealed class Findings(string file)
{
    // Reading stops at so many places with errors, or so many errors with their repeats. Further warnings are left out.
    private const int MostErrors = 20, MostRepeats = 200, MostWarnings = 50;

    // How much of a long line is shown on each side of the caret.
    private const int Context = 100;

    private readonly List<Finding> errors = [], warnings = [];

    /// <summary>How many errors there were, with repeats.</summary>
    public int ErrorCount { get; private set; }

    public List<string> Warnings()
    {
        var lines = warnings.ConvertAll(Describe);
        if (lines.Count > MostWarnings)
            lines[^1] = $"{file}: further warnings are left out";
        return lines;
    }

    public void Warn(Place place, string message)
    {
        if (warnings.Count <= MostWarnings)
            Insert(warnings, new(place.Origin, message));
    }

    /// <summary>For a habit that runs through a text, of which the first place is enough.</summary>
    public void WarnOnce(Place place, string message)
    {
        if (!warnings.Exists(warning => warning.Message == message))
            Warn(place, message);
    }

    public bool HasErrorAt(Place place) => errors.Exists(error => error.Place == place.Origin);

    public void Add(PlaceException error)
    {
        Insert(errors, new(error.Place.Origin, error.Message));
        ErrorCount++;
        if (ErrorCount >= MostRepeats || errors.Count >= MostErrors)
            throw Failure($"\n{file}: reading stopped here, so there may be more errors");
    }

    /// <summary>Runs a step whose mistake need not stop the others, and returns whether it had none.</summary>
    public bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (PlaceException error)
        {
            Add(error);
            return false;
        }
    }

    /// <summary>The exception that ends the reading at once, as when a limit is passed.</summary>
    public ModelException Fatal(Place place, string message)
    {
        Insert(errors, new(place.Origin, message));
        return Failure();
    }

    public void StopOnErrors()
    {
        if (errors.Count > 0)
            throw Failure();
    }

    /// <summary>Keeps the findings in the order of the text, with one at each place.</summary>
    private static void Insert(List<Finding> findings, Finding finding)
    {
        var place = finding.Place;
        int before = findings.FindLastIndex(other =>
            other.Place.Line == place.Line ? other.Place.Offset <= place.Offset : other.Place.LineNumber < place.LineNumber);
        if (before < 0 || findings[before].Place != place)
            findings.Insert(before + 1, finding);
    }

    // A tab would shift the caret, and an escape would act on the terminal.
    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    private ModelException Failure(string ending = "") => new(string.Join('\n', errors.ConvertAll(Show)) + ending);

    private string Describe(Finding finding) =>
        finding.Place.LineNumber == 0
        ? $"--period: {Printable(finding.Message)}"
        : $"{file}:{finding.Place.LineNumber}:{finding.Place.Offset + 1}: {Printable(finding.Message)}";

    private string Show(Finding finding)
    {
        var (line, offset) = finding.Place;
        int start = Math.Max(0, offset - Context), end = Math.Min(line.Text.Length, offset + Context);
        return $"{Describe(finding)}\n    {Printable(line.Text[start..end])}\n    {new string(' ', offset - start)}^";
    }

    private sealed record Finding(Place Place, string Message);
}
