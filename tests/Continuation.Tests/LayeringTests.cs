using System.Reflection;
using Mono.Cecil;

namespace Continuation.Tests;

/// <summary>Holds the compiled assemblies to the layers of docs/architecture.md.</summary>
public class LayeringTests
{
    /// <summary>A folder of the engine, with its subfolders, may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Expressions", "LinearAlgebra", "Models", "Problems", "Kernels", "Integration", "Arclength", "Equilibria", "Cycles",
        "Survey", "Exploration", "Loci", "CycleLoci", "Proofs", "Checks", "Simulations", "Diagrams", "Portraits", "Phases",
            "Sweeps",
    ];

    [Theory]
    [InlineData("Continuation")]
    [InlineData("Continuation.Reports")]
    [InlineData("Continuation.Cli")]
    public void An_internal_type_is_in_the_namespace_of_its_folder_and_a_public_one_is_not(string project)
    {
        using var types = new CompiledTypes(Assembly.Load(project));
        Assert.NotEmpty(types.All);
        Assert.All(types.All, type =>
        {
            string folder = Assert.Single(types.FoldersOf(type)).Replace(Path.DirectorySeparatorChar, '.');
            Assert.Equal(type.IsPublic || folder == "" ? project : $"{project}.{folder}", type.Namespace);
        });
    }

    [Fact]
    public void No_layer_uses_a_later_one()
    {
        string[] breaches = Breaches(Layers);
        Assert.True(breaches.Length == 0, string.Join('\n', breaches));
    }

    [Theory]
    [InlineData("Cycles", "Equilibria", "FamilyWalker uses EquilibriumBranches")]
    [InlineData("Diagrams", "Exploration", "DiagramBuilder uses Explorer")]
    [InlineData("Problems", "Models", "Problem uses ModelException")]
    public void A_wrong_order_is_noticed(string later, string earlier, string breach)
    {
        string[] exchanged = Array.ConvertAll(Layers, layer => layer == later ? earlier : layer == earlier ? later : layer);
        Assert.Contains(breach, Breaches(exchanged));
    }

    private static string[] Breaches(string[] layers)
    {
        using var types = new CompiledTypes(typeof(Model).Assembly);
        int LayerOf(TypeDefinition type) =>
            Array.IndexOf(layers, types.FoldersOf(type).Single().Split(Path.DirectorySeparatorChar)[0]);
        var layerOf = types.All.ToDictionary(type => type, LayerOf);
        return
        [
            .. types.All.Where(type => layerOf[type] < 0).Select(type => $"{type.Name} is in no layer"),
            .. from type in types.All
               from used in types.UsedBy(type)
               where layerOf[used] > layerOf[type]
               select $"{type.Name} uses {used.Name}",
        ];
    }
}
