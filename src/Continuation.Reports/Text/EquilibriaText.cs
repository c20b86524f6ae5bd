using static Continuation.Reports.Text.Format;

namespace Continuation.Reports.Text;

/// <summary>The equilibria at fixed parameters as text for people.</summary>
internal static class EquilibriaText
{
    public static void Write(EquilibriumSet set, TextWriter text)
    {
        var parameters = set.Model.Parameters;
        int count = set.Equilibria.Count, stable = set.Equilibria.Count(equilibrium => equilibrium.Stable);
        text.WriteLine($"{Printable(set.Model.Name)}: {Counted(set.Model, count)}"
            + (count == 0 ? " found" : $", {(stable == 0 ? "none" : stable)} stable"));
        if (parameters.Count > 0)
            text.WriteLine("at " + List(parameters.Count, Parameter));
        if (set.Completeness is { } proof)
        {
            text.WriteLine(
                proof.Proved ? "Proved: the box holds no other equilibrium." : $"Not proved complete, since {proof.Reason}.");
        }

        for (int i = 0; i < count; i++)
            Details(set.Equilibria[i], i + 1).Write(text);
        if (set.Equilibria.Any(equilibrium => equilibrium.Coefficients.Count > 0))
        {
            text.WriteLine();
            text.WriteLine("Routh-Hurwitz: det(zI - J) = z^n + B1 z^(n-1) + ... + Bn, D1 = B1, D2 = B1 B2 - B3, and so on.");
            text.WriteLine("An equilibrium is stable when every D is positive.");
        }

        string Parameter(int i) =>
            $"{parameters.Keys[i]} = {Precise(set.Options.Set.GetValueOrDefault(parameters.Keys[i], parameters[i]))}";
    }

    public static string Counted(Model model, int count) =>
        model.IsMap ? Count(count, "fixed point", "fixed points") : Count(count, "equilibrium", "equilibria");

    private static Table Details(Equilibrium equilibrium, int number)
    {
        Table table = new($"{number}. {equilibrium.Type}");
        table.Add("state", ProofText.State(equilibrium.State, equilibrium.Proof));
        if (equilibrium.Outputs.Count > 0)
            table.Add("aux", Printable(Values(equilibrium.Outputs, Precise)));
        if (equilibrium.Eigenvalues.Count > 0)
            table.Add("eigenvalues", Spectrum(equilibrium.Eigenvalues));
        if (equilibrium.Multipliers.Count > 0)
            table.Add("multipliers", Spectrum(equilibrium.Multipliers));
        if (equilibrium.Coefficients.Count > 0)
        {
            table.Add("Routh-Hurwitz", Numbered("B", 1, equilibrium.Coefficients));
            table.Add("", Numbered("D", 1, equilibrium.Determinants));
        }

        ProofText.AddTo(table, equilibrium.Proof);
        return table;
    }
}
