namespace Continuation.Benchmarks;

/// <summary>
/// The examples and the classic reference models. They are embedded, since benchmarks run in a folder of their own.
/// </summary>
internal static class BundledModel
{
    public static Model Load(string name)
    {
        using var reader = new StreamReader(typeof(BundledModel).Assembly.GetManifestResourceStream(name)!);
        return Model.Parse(reader.ReadToEnd(), name);
    }
}
