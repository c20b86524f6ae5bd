using Continuation.Models;

namespace Continuation.Diagrams.FastSlow;

/// <summary>
/// Fast-slow dissection (Rinzel 1985): a state that is varied or frozen loses its equation and becomes a parameter.
/// </summary>
internal static class Dissection
{
    /// <summary>The states to freeze, checked and spelled as declared.</summary>
    public static List<string> Frozen(Model model, IEnumerable<string> names, IReadOnlyList<Bounds> vary)
    {
        List<string> frozen = [];
        foreach (string given in names)
        {
            if (model.Parameters.ContainsKey(given))
                throw new ModelException($"'{given}' is a parameter, so it is constant already. --freeze holds a state.");
            string name = Names.Resolve(model.Id(given), model.States.Keys, "state");
            if (vary.Any(range => range.Name == name))
                throw new ModelException($"'{name}' is both frozen and varied. --vary alone makes a state the parameter.");
            frozen.Add(name);
        }

        if (!model.States.Keys.Except(frozen).Except(vary.Select(range => range.Name)).Any())
            throw new ModelException("Every state is frozen or varied, so no equation is left. At least one state must move.");
        return [.. frozen.Distinct()];
    }

    /// <summary>The model of which the diagram is computed. The options are checked ones.</summary>
    public static Model Subsystem(Model model, DiagramOptions options) =>
        model.Holding([.. options.Freeze, .. options.Vary.Select(range => range.Name)]);

    /// <summary>The options as they apply to the subsystem, in which a state that is held has no box.</summary>
    public static DiagramOptions For(Model subsystem, DiagramOptions options) =>
        options with { Freeze = [], Box = [.. options.Box.Where(side => subsystem.States.ContainsKey(side.Name))] };
}
