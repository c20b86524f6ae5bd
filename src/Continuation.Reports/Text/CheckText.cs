using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text;

/// <summary>How a model was understood, as text for people or as LaTeX.</summary>
internal static class CheckText
{
    private const string Events = "Events";

    public static void Write(ModelCheck check, TextWriter text)
    {
        (string Title, IReadOnlyList<Formula> Formulas)[] sections =
        [
            ("Equations", check.Equations), ("Aux", check.Outputs),
            (Events, check.Events), ("Jacobian, without its zeros", check.Jacobian),
            ("Where", check.Definitions), ("Conserved totals", check.Totals),
        ];
        if (check.Options.Notation == Notation.Latex)
        {
            foreach (var (title, formulas) in sections.Where(section => section.Formulas.Count > 0))
            {
                string lines = string.Join(" \\\\\n", formulas.Select(formula => $"  {formula.Left} &{(title == Events ? ":" : "=")} {formula.Right}"));
                text.WriteLine($"% {title}\n\\begin{{align*}}\n{lines}\n\\end{{align*}}");
            }

            return;
        }

        var model = check.Model;
        text.WriteLine($"{Printable(model.Name)}: {Count(model.States.Count, "state", "states")}, "
            + $"{Count(model.Parameters.Count, "parameter", "parameters")}"
            + (model.IsMap ? ", in discrete time" : "")
            + (check.DependsOnTime ? ", and it depends on t" : ""));
        Values("Initial state", model.States);
        Values("Parameters", model.Parameters);
        Defaults(model).Write(text);
        Table names = new("Names");
        foreach (var (id, name) in model.Labels.Where(_ => model.IsSbml))
            names.Add(id, name);
        names.Write(text);
        foreach (var (title, formulas) in sections)
            Section(title, formulas);
        text.WriteLine();
        text.WriteLine($"Linear algebra for large models: {check.LinearAlgebra}");

        void Values(string title, NamedValues values) =>
            Section(
                title, values.Select(entry =>
                    new Formula(entry.Key, Precise(check.Options.Set.GetValueOrDefault(entry.Key, entry.Value)))));

        void Section(string title, IEnumerable<Formula> formulas)
        {
            Table table = new(title);
            foreach (var formula in formulas)
                table.Add($"{Printable(formula.Left)}{(title == Events ? ":" : " =")} {formula.Right}");
            table.Write(text);
        }
    }

    private static Table Defaults(Model model)
    {
        static string Limit(double value) => double.IsFinite(value) ? Precise(value) : "";
        Table table = new("Defaults");
        foreach (var (word, range) in model.Vary.Select(range => ("vary", range))
            .Concat(model.Box.Select(range => ("box", range))))
        {
            table.Add($"--{word} {range.Name}={Limit(range.Low)}:{Limit(range.High)}");
        }

        if (model.Nonnegative)
            table.Add("--nonnegative");
        if (model.Time is { } total)
            table.Add($"--time {Precise(total)}");
        if (model.Presets.Count > 0)
            table.Add($"--preset may be: {Printable(string.Join(", ", model.Presets.Keys))}");
        return table;
    }
}
