using Continuation.Expressions;
using Continuation.Models.Ode.Binding;
using Continuation.Models.Ode.Lines;
using Continuation.Models.Ode.Parsing;

namespace Continuation.Models.Ode;

/// <summary>Picks from the '@' lines and the sets what has a meaning here.</summary>
/// <param name="statements">The text.</param>
/// <param name="scope">Its declarations.</param>
/// <param name="number">Works out the value of an item.</param>
/// <param name="findings">Where mistakes go.</param>
internal sealed class OdeOptions(Statements statements, Scope scope, Func<SourceLine, double> number, Findings findings)
{
    // XPPAUT's range where a file gives only one end.
    private const double DefaultLow = 0, DefaultHigh = 2;

    // How XPPAUT's options start. In a set, any other name is a mistake.
    private const string OptionStarts =
        "atol auto axes back band bell big bound color delay ds dt eps fold jac lt maxstor meth newt njmp nmax nmesh norm nout "
        + "nplot npr ntst output par phi poi range runnow seed small stoch t0 theta tol tor total trans "
        + "xhi xlo xmax xmin xp yhi ylo ymax ymin yp zmax zmin zp";

    /// <summary>Reports the options that need something from outside the text.</summary>
    public static void Refuse(Statements statements, Findings findings)
    {

        if (statements.Options.Find(option => Starts(option, "dll_")) is { } library)
            findings.Add(library.Name.Place.Unsupported("external libraries"));
    }

    /// <summary>As in XPPAUT, one equation <c>x(t+1)=</c> makes every <c>x'=</c> a next value too.</summary>
    public bool IsMap()
    {
        if (Last("meth") is { } method && IsDiscrete(method))
            return true;
        var primed = statements.Of(DeclarationKind.State).Find(state => !statements.Iterated.Contains(state.Name));
        if (statements.Iterated is [var first, ..] && primed is not null)
            findings.Warn(primed.Name.Place, $"this is a next value and no rate, since {first.Text}(t+1) makes the model a map");
        return statements.Iterated.Count > 0;
    }

    /// <summary>The states that <c>fold</c> names, each with the length of a turn.</summary>
    public NamedValues Folded()
    {
        List<string> names = [];
        foreach (var option in statements.Options.Where(option => Starts(option, "fold")))
        {
            if (scope.Candidates(option.Value.Text.Trim()) is [{ Kind: DeclarationKind.State } state, ..])
                names.Add(state.Name.Text);
            else
                findings.Warn(option.Name.Place, $"'{option.Value.Text.Trim()}' is no state, so it is not folded");
        }

        double turn = names.Count == 0 ? 0 : Positive("tor_per") ?? Math.Tau;
        string[] distinct = [.. names.Distinct()];
        return new(distinct, Array.ConvertAll(distinct, _ => turn));
    }

    public double? Positive(string name)
    {
        if (Last(name) is not { } option)
            return null;
        double value = number(option.Value);
        if (value > 0)
            return value;
        findings.Warn(option.Name.Place,
            $"'{name}' is ignored, since it is not positive{(name == "tor_per" ? "" : "; time runs forward here")}");
        return null;
    }

    public void WarnOfStartTime(Expression time, Expression[] rates)
    {
        if (Last("t0") is { } option && number(option.Value) != 0 && Graph.Sort(rates).Contains(time))
            findings.Warn(option.Name.Place, "'t0' is ignored: time starts at 0");
    }

    /// <summary>The range of XPPAUT's own choice for a diagram: the first parameter.</summary>
    public List<Bounds> Vary()
    {
        Setting? from = Last("parmin"), to = Last("parmax");
        var first = statements.Declarations.Find(declaration => declaration.WrittenKind == DeclarationKind.Parameter);
        if ((to ?? from) is not { } option || first is null)
            return [];
        double low = from is null ? DefaultLow : number(from.Value), high = to is null ? DefaultHigh : number(to.Value);
        if (low < high)
            return [new(first.Name.Text, low, high)];
        findings.Warn(option.Name.Place, "'parmin' and 'parmax' are ignored, since their range is empty");
        return [];
    }

    public Dictionary<string, NamedValues> Presets()
    {
        Dictionary<string, NamedValues> presets = [];
        foreach (var (name, items) in statements.Sets)
        {
            Dictionary<string, double> values = [];
            foreach (var item in items)
                findings.Try(() => Apply(item, values));
            if (presets.ContainsKey(name.Text))
                findings.Warn(name.Place, $"this replaces the earlier set '{name.Text}'");
            presets[name.Text] = new([.. values.Keys], [.. values.Values]);
        }

        return presets;
    }

    private static bool Starts(Setting option, string name) =>
        option.Name.Text.StartsWith(name, StringComparison.OrdinalIgnoreCase);

    private static bool IsDiscrete(Setting method) => method.Value.Text is ['d' or 'D', ..];

    private void Apply(Setting item, Dictionary<string, double> values)
    {
        var declaration = scope.Find(item.Name);
        if (declaration?.WrittenKind is DeclarationKind.Parameter or DeclarationKind.State)
            values[declaration.Name.Text] = number(item.Value);
        else if (Starts(item, "meth") && IsDiscrete(item) && !IsMap())
            throw item.Name.Place.Error("a set cannot turn the model into a map; write '@ meth=discrete' on a line of its own");
        else if (!OptionStarts.Split(' ').Any(start => Starts(item, start)))
            findings.Warn(item.Name.Place, $"'{item.Name.Text}' is ignored: a set changes only parameters and initial values");
    }

    // A name counts if it starts with the option's, but dtmin and dtmax are options of their own.
    private Setting? Last(string name)
    {
        var option = statements.Options.FindLast(option => Starts(option, name) && !Starts(option, "dtm"));
        if (option is { LostInXppaut: true })
            findings.Warn(option.Name.Place, "this option is read, but XPPAUT needs '@ ' to open the line and no blank at '='");
        return option;
    }
}
