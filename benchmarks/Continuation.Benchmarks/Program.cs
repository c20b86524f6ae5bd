using BenchmarkDotNet.Running;
using Continuation.Benchmarks;

if (args is ["peers", .. var groups])
    return Comparison.Run(groups);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
