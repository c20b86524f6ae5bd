namespace Continuation.Benchmarks;

/// <summary>
/// The examples and the classic reference models. They are embedded, since benchmarks run in a folder of their own.
/// </summary>
internal static class BundledModel
{
    /// <summary>The examples carry their own ranges.</summary>
    public static Bounds Range(string name) => name switch
    {
        "lorenz" => new("rho", 0, 30),
        "hodgkin-huxley" => new("iapp", 0, 200),
        "vdp-canard" => new("a", 0.5, 1.5),
        _ => Load(name).Vary[0],
    };

    public static Model Load(string name)
    {
        using var reader = new StreamReader(typeof(BundledModel).Assembly.GetManifestResourceStream(name)!);
        return Model.Parse(reader.ReadToEnd(), name);
    }
}
