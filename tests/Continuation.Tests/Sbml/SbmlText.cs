using System.Text.RegularExpressions;
using System.Xml.Linq;
using static System.FormattableString;

namespace Continuation.Tests;

/// <summary>Writes small SBML models, with one compartment c. Formulas are in prefix form, such as <c>(times k A)</c>.</summary>
internal sealed partial class SbmlText(double volume = 1, int level = 3)
{
    private const string Symbols = "http://www.sbml.org/sbml/symbols/";

    private static readonly string[] Lists =
        ["FunctionDefinitions", "Compartments", "Species", "Parameters", "InitialAssignments", "Rules", "Reactions", "Events"];

    private static readonly string[] Constants = ["true", "false", "exponentiale", "infinity", "notanumber"];

    private readonly List<(string List, string Item)> items =
        [("Compartments", Invariant($"<compartment id='c' size='{volume}'/>"))];

    public string ModelAttributes { get; init; } = "";

    public string RootAttributes { get; init; } = "";

    public static string Math(string formula) => "<math xmlns='http://www.w3.org/1998/Math/MathML'>"
        + $"{Term(new(Tokens().Matches(formula).Select(each => each.Value)))}</math>";

    public SbmlText Add(string list, string item)
    {
        items.Add((list, item));
        return this;
    }

    public SbmlText Compartment(string id, double size) =>
        Add("Compartments", Invariant($"<compartment id='{id}' size='{size}'/>"));

    public SbmlText Species(string id, double concentration, string more = "", string place = "c") =>
        Add("Species", Invariant($"<species id='{id}' compartment='{place}' initialConcentration='{concentration}' {more}/>"));

    public SbmlText Parameter(string id, double value, string more = "") =>
        Add("Parameters", Invariant($"<parameter id='{id}' value='{value}' {more}/>"));

    public SbmlText Function(string id, string variables, string body) => Add("FunctionDefinitions",
        $"<functionDefinition id='{id}'>{Math($"(lambda {string.Concat(variables.Split(' ').Select(each =>
            $"(bvar {each})"))} {body})")}</functionDefinition>");

    public SbmlText Initial(string id, string formula) =>
        Add("InitialAssignments", $"<initialAssignment symbol='{id}'>{Math(formula)}</initialAssignment>");

    public SbmlText Rule(string id, string formula) =>
        Add("Rules", $"<assignmentRule variable='{id}'>{Math(formula)}</assignmentRule>");

    public SbmlText Rate(string id, string formula) => Add("Rules", $"<rateRule variable='{id}'>{Math(formula)}</rateRule>");

    /// <summary>The scheme is such as <c>A A > B</c>.</summary>
    public SbmlText Reaction(string id, string scheme, string law, params (string Id, double Value)[] locals)
    {
        string Side(int side) => string.Concat(scheme.Split('>')[side].Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(species => $"<speciesReference species='{species}' stoichiometry='1'/>"));
        var (list, item) = level == 3 ? ("listOfLocalParameters", "localParameter") : ("listOfParameters", "parameter");
        string own = string.Concat(locals.Select(each => Invariant($"<{item} id='{each.Id}' value='{each.Value}'/>")));
        return Add("Reactions",
            $"<reaction id='{id}'><listOfReactants>{Side(0)}</listOfReactants><listOfProducts>{Side(1)}</listOfProducts>"
            + $"<kineticLaw>{Math(law)}<{list}>{own}</{list}></kineticLaw></reaction>");
    }

    /// <summary>The assignments are such as <c>x=1; y=(plus y 1)</c>.</summary>
    public SbmlText Event(string trigger, string assignments, string? delay = null, string? priority = null, string flags = "")
    {
        string Flag(string name) => $"{name}='{(flags.Contains($"not {name}", StringComparison.Ordinal) ? "false" : "true")}'";
        string Part(string name, string? formula) => formula is null ? "" : $"<{name}>{Math(formula)}</{name}>";
        var each = assignments.Split(';').Select(text => text.Split('='))
            .Select(sides => $"<eventAssignment variable='{sides[0].Trim()}'>{Math(sides[1])}</eventAssignment>");
        return Add("Events", $"<event id='e{items.Count}' {Flag("useValuesFromTriggerTime")}>"
            + $"<trigger {Flag("initialValue")} {Flag("persistent")}>{Math(trigger)}</trigger>"
            + $"{Part("delay", delay)}{Part("priority", priority)}"
            + $"<listOfEventAssignments>{string.Concat(each)}</listOfEventAssignments></event>");
    }

    public Model Read() => Model.Parse(ToString());

    public Trajectory Simulate(double time, double? step = null, params (string Name, double Value)[] set) => Simulation.Compute(
        Read(),
        new() { Time = time, Step = step ?? time, Tolerance = 1e-11, Set = set.ToDictionary() },
        TestContext.Current.CancellationToken).Trajectories[0];

    public override string ToString()
    {
        string space = level == 3 ? "level3/version2/core" : "level2/version4";
        var lists = items.GroupBy(each => each.List, each => each.Item).OrderBy(list => Array.IndexOf(Lists, list.Key))
            .Select(list => $"<listOf{list.Key}>{string.Concat(list)}</listOf{list.Key}>");
        return XElement.Parse(
            $"<sbml xmlns='http://www.sbml.org/sbml/{space}' level='{level}' version='{(level == 3 ? 2 : 4)}' {RootAttributes}>"
            + $"<model {ModelAttributes}>{string.Concat(lists)}</model></sbml>").ToString().ReplaceLineEndings("\n");
    }

    private static string Term(Queue<string> tokens)
    {
        string word = tokens.Dequeue();
        if (word != "(")
            return Atom(word);

        string head = tokens.Dequeue(), rest = "";
        while (tokens.Peek() != ")")
            rest += Term(tokens);
        tokens.Dequeue();
        return head switch
        {
            "lambda" or "bvar" or "piecewise" or "piece" or "otherwise" or "degree" or "logbase" => $"<{head}>{rest}</{head}>",
            "rateOf" or "delay" => $"<apply><csymbol definitionURL='{Symbols}{head}'/>{rest}</apply>",
            [var first, ..] when char.IsUpper(first) => $"<apply><ci>{head}</ci>{rest}</apply>",
            _ => $"<apply><{head}/>{rest}</apply>",
        };
    }

    private static string Atom(string word) => word switch
    {
        "time" or "avogadro" => $"<csymbol definitionURL='{Symbols}{word}'>t</csymbol>",
        "π" => "<pi/>",
        _ when Constants.Contains(word) => $"<{word}/>",
        _ => char.IsLetter(word[0]) ? $"<ci> {word} </ci>" : $"<cn> {word} </cn>",
    };

    [GeneratedRegex(@"[()]|[^()\s]+")]
    private static partial Regex Tokens();
}
