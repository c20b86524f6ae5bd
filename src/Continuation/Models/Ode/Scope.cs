namespace Continuation;

/// <summary>A model's declarations by name. Case is ignored, unless the model declares more than one spelling.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, List<Declaration>> spellings = new(StringComparer.OrdinalIgnoreCase);

    public void Declare(Declaration declaration)
    {
        var name = declaration.Name;
        if (Identifiers.Objection(name.Text) is { } objection)
            throw name.Place.Error(objection);
        if (Exactly(name.Text) is { } earlier)
        {
            string has = earlier is StateDeclaration && declaration is StateDeclaration ? "has an equation" : "is declared";
            throw name.Place.Error($"'{name.Text}' {has} already, on line {earlier.Name.Place.Line.Number}");
        }

        if (!spellings.TryGetValue(name.Text, out var alike))
            spellings[name.Text] = alike = [];
        alike.Add(declaration);
    }

    public Declaration? Exactly(string name) => spellings.GetValueOrDefault(name)?.Find(known => known.Name.Text == name);

    public Declaration? Find(NameSyntax name) => Exactly(name.Text) ?? spellings.GetValueOrDefault(name.Text) switch
    {
        [var only] => only,
        [var one, var other, ..] => throw name.Place.Error($"'{name.Text}' could be '{one.Name.Text}' or '{other.Name.Text}'"),
        _ => null,
    };
}
