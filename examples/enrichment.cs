// The paradox of enrichment: more food for the prey sets both populations cycling. Run: dotnet run examples/enrichment.cs
#:project ../src/Continuation/Continuation.csproj

using Continuation;

ModelBuilder builder = new("enrichment");
Expression k = builder.Parameter("K", 1), e = builder.Parameter("e", 0.5), m = builder.Parameter("m", 0.2);
Expression prey = builder.State("prey", initial: 0.5), predators = builder.State("predators", initial: 0.5);
Expression eaten = prey * predators / (1 + prey);
builder.Rate(prey, prey * (1 - prey / k) - eaten);
builder.Rate(predators, e * eaten - m * predators);
builder.Nonnegative();

Diagram diagram = Diagram.Compute(builder.Build(), new() { Vary = [new("K", 0.1, 6)], At = [4] });
foreach (string warning in diagram.Warnings)
    Console.Error.WriteLine(warning);
foreach (SpecialPoint point in diagram.Points)
    Console.WriteLine(point);
foreach (Solution cycle in diagram.At.Where(solution => solution.Kind == SolutionKind.Cycle))
    Console.WriteLine($"At {cycle.Parameters} the period is {cycle.Period:F6}, and the prey fall to {cycle.Min["prey"]:F6}.");
