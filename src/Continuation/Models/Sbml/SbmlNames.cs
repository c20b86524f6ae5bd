using Continuation.Models.Ode.Lines;

namespace Continuation.Models.Sbml;

/// <summary>What an SBML model's quantities are called beside their ids, which may be opaque.</summary>
internal static class SbmlNames
{
    /// <summary>The ids that each name may stand for. A local parameter also goes by its own id.</summary>
    public static ILookup<string, string> Aliases(SbmlSymbols symbols) => (
        from quantity in symbols.All
        where quantity.Kind != QuantityKind.Reaction
        from name in new[] { quantity.Node["name"], quantity.Node["id"] }.OfType<string>().Distinct()
        where name.Length > 0 && name != quantity.Id
        select (name, quantity.Id)).ToLookup(alias => alias.name, alias => alias.Id);

    /// <summary>The ids that an option may mean by a name, each as an initial value if the name is one.</summary>
    public static IEnumerable<string> Meanings(string name, SbmlSymbols symbols, ILookup<string, string> aliases)
    {
        if (Model.StateOfInitial(name) is { } state)
            return Meanings(state, symbols, aliases).Select(Model.InitialName);
        if (symbols.All.Any(each => each.Id == name))
            return [name];
        return aliases.Contains(name) ? aliases[name] : symbols.All.Select(each => each.Id).Where(id => Identifiers.AreAlike(id, name));
    }

    /// <summary>Names are plain text, so their dollar signs begin no formula.</summary>
    public static Dictionary<string, string> Labels(SbmlSymbols symbols) => symbols.All
        .Where(each => each.Kind != QuantityKind.Reaction && each.Node["name"] is [_, ..] name && name != each.Node["id"])
        .ToDictionary(each => each.Id, each => each.Node["name"]!.Replace("$", @"\$", StringComparison.Ordinal));
}
