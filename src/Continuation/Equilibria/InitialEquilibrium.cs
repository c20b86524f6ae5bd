namespace Continuation;

/// <summary>The equilibrium that a model's initial state leads to.</summary>
internal static class InitialEquilibrium
{
    // Following the flow only has to pick the right basin, and it is given up on a cycle or in a large model.
    private const double Tolerance = 1e-4;
    private const int MostSteps = 200, LargestIntegrated = 60;

    /// <summary>The one that it is at or flows to, or failing that, the one that Newton's method reaches from it.</summary>
    public static double[]? Find(Problem problem, EquilibriumSearch search)
    {
        double[]? direct = search.From(problem.Start);
        if (problem.Size > LargestIntegrated || (direct is not null && problem.Distance(direct, problem.Start) < 0.02))
            return direct;

        double[] rates = problem.Field.Evaluate(problem.Start), scale = problem.ScaleAt(problem.Start);
        double time = 1 / Vectors.MaxNorm(Vectors.Of(problem.Size, i => rates[i] / scale[i]));
        var flow = new RadauIntegrator(
            problem.Field, problem.Start, Tolerance, Array.ConvertAll(problem.Scale, size => 1e-3 * size), time / 100);
        for (int step = 0; step < MostSteps && double.IsNormal(time) && flow.Step(double.MaxValue); step++)
        {
            if (flow.Time > 1e9 * time)
                return search.From(flow.Position) ?? direct;
        }

        return direct ?? search.From(flow.Position);
    }
}
