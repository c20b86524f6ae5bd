namespace Continuation.Models.Sbml;

/// <summary>What an SBML file of Level 2 or 3 says: its quantities with their formulas, and its events.</summary>
internal sealed class SbmlDocument
{
    private const string Packages = "http://www.sbml.org/sbml/level3/";

    private readonly XmlNode model;
    private readonly MathReader math;
    private readonly int level;

    /// <exception cref="ModelException">It is damaged, or needs what is not supported.</exception>
    public SbmlDocument(XmlNode root)
    {
        if (root.Name != "sbml")
            throw root.Error($"this is XML, but no SBML: it begins with <{root.Name}>");
        level = root.Required("level") switch
        {
            "2" => 2,
            "3" => 3,
            var other => throw root.Error($"SBML of Level {other} is not supported. Convert it to Level 2 or 3"),
        };
        model = root.Child("model") ?? throw root.Error("the file has no <model>");
        RefuseUnsupported(root);

        math = new(model, Symbols);
        DeclareAll();
        foreach (var quantity in Symbols.All)
            quantity.Initial = GivenValue(quantity);
        ReadRules();
        foreach (var reaction in model.Items("listOfReactions"))
            ReadReaction(reaction);
        Events = [.. model.Items("listOfEvents").Select(ReadEvent).OfType<ModelEvent>()];
    }

    public SbmlSymbols Symbols { get; } = new();

    /// <summary>In the symbols of the quantities, which are also what they assign to.</summary>
    public ModelEvent[] Events { get; }

    /// <summary>The compartments that share a reaction with another, or with a species that is an amount.</summary>
    public HashSet<Quantity> Exchanging { get; } = [];

    public List<string> Warnings { get; } = [];

    private static IEnumerable<(XmlNode Reference, int Sign)> Participants(XmlNode reaction) =>
        reaction.Items("listOfReactants").Select(each => (each, -1)).Concat(reaction.Items("listOfProducts").Select(each => (each, 1)));

    private static IEnumerable<XmlNode> Locals(XmlNode reaction) => reaction.Child("kineticLaw") is { } law
        ? law.Items("listOfParameters").Concat(law.Items("listOfLocalParameters"))
        : [];

    private void RefuseUnsupported(XmlNode root)
    {
        foreach (string key in root.Attributes.Keys.Where(key => key.StartsWith(Packages, StringComparison.Ordinal)))
        {
            // Such as version1/comp/version1 required. A flux balance problem says that it is not required, but has no rates.
            string package = key[Packages.Length..].Split('/').ElementAtOrDefault(1) ?? key;
            bool lacksRates = package == "fbc" && model.Items("listOfReactions").Any(each => each.Child("kineticLaw") is null);
            if (key.EndsWith(" required", StringComparison.Ordinal) && (root.Flag(key, absent: false) || lacksRates))
                throw root.Error($"the model needs the package {package}, and only SBML's core is supported");
        }

        if (model.Items("listOfRules").FirstOrDefault(rule => rule.Name == "algebraicRule") is { } algebraic)
            throw algebraic.Unsupported("algebraic rules");
        if (model.Items("listOfReactions").FirstOrDefault(reaction => reaction.Flag("fast", absent: false)) is { } fast)
            throw fast.Unsupported("fast reactions");
    }

    private void DeclareAll()
    {
        void Declare(IEnumerable<XmlNode> nodes, QuantityKind kind, string prefix = "")
        {
            foreach (var node in nodes)
                Symbols.Declare(prefix + node.Required("id"), kind, node);
        }

        Declare(model.Items("listOfSpecies"), QuantityKind.Species);
        Declare(model.Items("listOfCompartments"), QuantityKind.Compartment);
        Declare(model.Items("listOfParameters"), QuantityKind.Parameter);
        Declare(model.Items("listOfReactions"), QuantityKind.Reaction);
        foreach (var reaction in model.Items("listOfReactions"))
        {
            Declare(Locals(reaction), QuantityKind.Parameter, reaction["id"] + ".");
            Declare(Participants(reaction).Select(each => each.Reference).Where(HasOwnValue), QuantityKind.Stoichiometry);
        }
    }

    private bool HasOwnValue(XmlNode reference) => level == 3 && reference["id"] is not null;

    private Expression? GivenValue(Quantity quantity)
    {
        var node = quantity.Node;
        if (quantity.Kind != QuantityKind.Species)
            return node.Number("size") ?? node.Number("value") ?? node.Number("stoichiometry");

        var place = Symbols.Named(node.Required("compartment"), node);
        if (place.Kind != QuantityKind.Compartment)
            throw node.Error($"'{place.Id}' is no compartment");

        bool isPoint = place.Node.Number("spatialDimensions") == 0;
        quantity.Volume = isPoint || node.Flag("hasOnlySubstanceUnits", absent: false) ? null : place;
        if (node.Number("initialAmount") is { } amount)
            return quantity.Volume is null ? amount : amount / place.Symbol;
        if (node.Number("initialConcentration") is { } concentration)
            return quantity.Volume is null && !isPoint ? concentration * place.Symbol : concentration;
        return null;
    }

    private Quantity Target(XmlNode node, string attribute)
    {
        var quantity = Symbols.Named(node.Required(attribute), node);
        return quantity.Kind == QuantityKind.Reaction ? throw node.Error($"'{quantity.Id}' is a reaction, and cannot be set") : quantity;
    }

    private void ReadRules()
    {
        foreach (var assignment in model.Items("listOfInitialAssignments"))
        {
            var target = Target(assignment, "symbol");
            target.Initial = math.Of(assignment) ?? target.Initial;
        }

        foreach (var rule in model.Items("listOfRules"))
        {
            var target = Target(rule, "variable");
            if ((target.Rule ?? target.Rate) is not null)
                throw rule.Error($"'{target.Id}' has a rule already");
            if (rule.Name == "rateRule")
                target.Rate = math.Of(rule);
            else
                target.Rule = rule.Name == "assignmentRule" ? math.Of(rule) : throw rule.Error($"<{rule.Name}> is no rule");
        }
    }

    private void ReadReaction(XmlNode node)
    {
        var reaction = Symbols.Named(node.Required("id"), node);
        var locals = Locals(node).ToDictionary(each => each.Required("id"), each => Symbols.Named($"{reaction.Id}.{each["id"]}", each).Symbol);
        reaction.Rule = math.Of(node.Child("kineticLaw"), locals);
        if (reaction.Rule is null)
            Warnings.Add($"The reaction {reaction.Id} has no kinetic law, so its rate is taken to be 0.");
        reaction.Rule ??= 0;

        // A catalyst is on both sides, and is not changed.
        var changes = (
            from each in Participants(node)
            group each.Sign * Stoichiometry(each.Reference) by SpeciesOf(each.Reference) into same
            let net = same.Aggregate((sum, term) => sum + term).Rounded
            where !net.IsZero && IsChangedByReactions(same.Key)
            select (Species: same.Key, Net: net)).ToList();
        foreach (var (species, net) in changes)
        {
            string? factor = species.Node["conversionFactor"] ?? model["conversionFactor"];
            var change = factor is null ? net : Symbols.Named(factor, species.Node).Symbol * net;
            species.Flux = (species.Flux ?? 0) + change * reaction.Symbol;
        }

        if (changes.DistinctBy(change => change.Species.Volume).Count() > 1)
            Exchanging.UnionWith(changes.Select(change => change.Species.Volume).OfType<Quantity>());
    }

    private static bool IsChangedByReactions(Quantity species) => (species.Rule ?? species.Rate) is null
        && !species.Node.Flag("boundaryCondition", absent: false) && !species.Node.Flag("constant", absent: false);

    private Quantity SpeciesOf(XmlNode reference) => Symbols.Named(reference.Required("species"), reference) is
    { Kind: QuantityKind.Species } species ? species : throw reference.Error($"'{reference["species"]}' is no species");

    private Expression Stoichiometry(XmlNode reference) => HasOwnValue(reference)
        ? Symbols.Named(reference.Required("id"), reference).Symbol
        : math.Of(reference.Child("stoichiometryMath")) ?? reference.Number("stoichiometry") ?? 1;

    /// <summary>Null if it has no trigger, and so never happens.</summary>
    private ModelEvent? ReadEvent(XmlNode node, int index)
    {
        if (node.Child("trigger") is not { } trigger || math.Of(trigger) is not { } condition)
            return null;

        List<EventAssignment> assignments = [];
        foreach (var item in node.Items("listOfEventAssignments"))
        {
            var target = Target(item, "variable");
            if (target.Rule is not null)
                throw item.Error($"'{target.Id}' has an assignment rule, so no event can set it");
            if (math.Of(item) is not { } value)
                continue;
            target.IsSetByEvent = true;
            assignments.Add(new(target.Symbol, value, 1));
        }

        return new(node["id"] ?? node["name"] ?? $"{index + 1}", condition, [.. assignments])
        {
            Delay = math.Of(node.Child("delay")),
            Priority = math.Of(node.Child("priority")),
            HeldBeforeStart = trigger.Flag("initialValue", absent: true),
            Persists = trigger.Flag("persistent", absent: true),
            UsesValuesAtTrigger = node.Flag("useValuesFromTriggerTime", absent: true),
        };
    }
}
