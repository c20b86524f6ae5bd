using BenchmarkDotNet.Attributes;

namespace Continuation.Benchmarks;

/// <summary>Whole diagrams in a warm process. A run of the tool also pays for starting the runtime and compiling.</summary>
[MemoryDiagnoser]
public class DiagramBenchmarks
{
    private Model model = null!;
    private DiagramOptions options = new();

    [Params("leslie-gower", "salton-sea", "phage", "orinoco", "sis-prey", "lorenz", "hodgkin-huxley", "vdp-canard")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Load()
    {
        model = BundledModel.Load(Name);
        options = new() { Vary = [BundledModel.Range(Name)], Threads = 1 };
    }

    [Benchmark]
    public Diagram Whole() => Diagram.Compute(model, options);

    [Benchmark]
    public Diagram WithoutCycles() => Diagram.Compute(model, options with { Cycles = false });
}
