using BenchmarkDotNet.Running;
using Continuation.Benchmarks;

if (args is ["peers", .. var groups])
    return Comparison.Run(groups);
if (args is ["published", .. var arguments])
    return PublishedBenchmark.Run(arguments);
if (args is ["random", .. var options])
    return RandomBenchmark.Run(options);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
