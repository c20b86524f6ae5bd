using Continuation.Models.Ode.Binding;
using Continuation.Models.Ode.Lines;

namespace Continuation.Models.Ode.Parsing;

/// <summary>Reads the statements that hold one formula: equations, quantities, functions, outputs and tables.</summary>
internal sealed class DefinitionParser(Statements statements, Findings findings)
{
    public void Definition(NameSyntax name, Scanner scanner, bool inArray)
    {
        WarnOfBlank(name, scanner);
        if (scanner.Next is '\'' or '/' or '*')
            throw scanner.Place.Error("an equation has one derivative on its left and no other term: x'=, dx/dt= or c*dx/dt=");
        if (!scanner.Take("("))
        {
            Declare(DeclarationKind.Quantity, name, scanner);
        }
        else if (scanner.TakeWord("0"))
        {
            scanner.Expect(")");
            Initial(name, scanner, inArray);
        }
        else if (TakeNextTime(scanner))
        {
            statements.Iterated.Add(name);
            Declare(DeclarationKind.State, name, scanner);
        }
        else
        {
            var arguments = Arguments(name, scanner);
            var body = Formula(RightSide(scanner));
            statements.Declarations.Add(new(DeclarationKind.Function, name, body) { Arguments = arguments });
        }
    }

    /// <summary>Reads the equation of a state, if one comes next.</summary>
    public bool Equation(Scanner scanner)
    {
        var start = scanner.Place;
        if (LeftSide.Read(scanner, statements) is not var (state, factor, arguments))
            return false;
        Scanner opening = new(start.Line) { Place = start };
        if (opening.AtName)
            WarnOfBlank(opening.Name(), opening);
        if (arguments is { } place)
            findings.Warn(place, $"these brackets are ignored, as in XPPAUT: this is the equation of a state '{state.Text}'");

        var rate = Formula(RightSide(scanner));
        if (factor is not null)
        {
            findings.Try(() =>
            {
                var divisor = FormulaParser.Factor(factor, findings);
                rate = new ChainSyntax(rate, [new(start, Infix.Over, divisor)]);
            });
        }

        statements.Declarations.Add(new(DeclarationKind.State, state, rate));
        return true;
    }

    public void Derived(Scanner scanner) => Declare(DeclarationKind.Derived, scanner.Name(), scanner);

    public void Output(Scanner scanner) => statements.Outputs.Add(new(scanner.Label('='), Formula(RightSide(scanner))));

    /// <summary>What follows the word in <c>global 1 x-1 {x=0;y=y+1}</c>. The condition may have braces too.</summary>
    public void Global(NameSyntax word, Scanner scanner)
    {
        var place = scanner.Place;
        if (scanner.Number() is not ((-1 or 0 or 1) and var sign))
            throw place.Error("an event has the sign 1, -1 or 0, then its condition, and then {name=value;…}");

        bool isBraced = scanner.Take("{");
        var condition = Formula(scanner.CutBefore(isBraced ? "}" : "{"));
        if (isBraced)
            scanner.Expect("}");

        List<Assignment> assignments = [];
        scanner.Expect("{");
        while (!scanner.Take("}"))
        {
            var name = scanner.Name();
            if (name.Text.ToLowerInvariant() is "out_put" or "arret" or "no_interp")
                throw name.Place.Unsupported($"events with '{name.Text}'");
            scanner.Expect("=");
            assignments.Add(new(name, Formula(scanner.CutBefore(";}"))));
            scanner.Take(";");
        }

        statements.Globals.Add(new(word.Place, (int)sign, condition, assignments));
    }

    public void Table(Scanner scanner)
    {
        var name = scanner.Name();
        if (!scanner.Take("%"))
            throw name.Place.Unsupported("tables from files", "; write 'table f % POINTS LOW HIGH FORMULA'");
        var place = scanner.Place;
        TablePoints points = new(scanner.Number(), scanner.Number(), scanner.Number());
        if (points.Count < 2 || !double.IsInteger(points.Count) || points.Low >= points.High)
            throw place.Error("a table needs a whole number of points, at least 2, and then a low and a higher end");
        statements.Declarations.Add(new(DeclarationKind.Table, name, Formula(UpToSemicolon(scanner))) { Points = points });
    }

    /// <summary>Takes the rest of <c>x(t+1)</c>, if that comes next.</summary>
    private static bool TakeNextTime(Scanner scanner)
    {
        var start = scanner.Place;
        if (scanner.TakeWord("t") && scanner.Take("+") && scanner.TakeWord("1") && scanner.Take(")"))
            return true;
        scanner.Place = start;
        return false;
    }

    private static List<NameSyntax> Arguments(NameSyntax name, Scanner scanner)
    {
        if (!scanner.AtName && scanner.AtNumber)
            throw scanner.Place.Error($"a number stands here only in {name.Text}(0)=…; give each state a name");
        List<NameSyntax> arguments = [];
        do
        {
            var argument = scanner.Name();
            if (arguments.Exists(earlier => earlier.Text == argument.Text))
                throw argument.Place.Error($"'{name.Text}' already has an argument '{argument.Text}'");
            if (arguments.Count == ReaderLimits.Arguments)
                throw argument.Place.Error($"a function may have at most {ReaderLimits.Arguments} arguments");
            arguments.Add(argument);
        }
        while (scanner.Take(","));
        if (arguments.Count == 1 && scanner.Next == '+')
            throw scanner.Place.Error($"a map is written {name.Text}(t+1)=…, with one more state for each further step");
        scanner.Expect(")");
        return arguments;
    }

    private static SourceLine RightSide(Scanner scanner)
    {
        scanner.Expect("=");
        return UpToSemicolon(scanner);
    }

    private static SourceLine UpToSemicolon(Scanner scanner) => scanner.CutBefore(";");

    private void WarnOfBlank(NameSyntax first, Scanner scanner)
    {
        if (scanner.AfterBlank && scanner.Next != '=')
            findings.Warn(first.Place, $"this line is read, but XPPAUT would take '{first.Text}' and a blank for a keyword");
    }

    private void Declare(DeclarationKind kind, NameSyntax name, Scanner scanner) =>
        statements.Declarations.Add(new(kind, name, Formula(RightSide(scanner))));

    private void Initial(NameSyntax name, Scanner scanner, bool inArray)
    {
        var value = RightSide(scanner);
        statements.Initials.Add(new(name, inArray ? Formula(value) : ListValue.Whole(value, findings), inArray));
        var (line, offset) = new Place(value, 0).Origin;
        bool commented = scanner.AtEnd && line.Text.AsSpan(offset).Contains('#');
        if (!inArray && (value.Text.StartsWith('+') || commented))
            findings.Warn(new(value, 0), "this value is read, but XPPAUT would take 0, because of its '+' or its comment");
    }

    // A faulty formula still declares its name, so that the mistakes in the others can be found.
    private Syntax Formula(SourceLine text)
    {
        Syntax formula = new NumberSyntax(new(text, 0), 0);
        findings.Try(() => formula = FormulaParser.Whole(text, findings));
        return formula;
    }
}
