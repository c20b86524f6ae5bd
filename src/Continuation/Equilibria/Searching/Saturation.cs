using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.Problems;

namespace Continuation.Equilibria.Searching;

/// <summary>
/// Far out on a sigmoid every gated term dies away, as a membrane's currents do at −3000 mV. The rates are then below the
/// rounding over a whole region, though they vanish nowhere in it.
/// </summary>
internal sealed class Saturation(Problem problem)
{
    // Beyond this argument an exponential or a tanh has all but reached its limit.
    private const double SaturatedArgument = 15;

    // With terms of size 1, a state with no larger derivative has no effect.
    private const double NoEffect = 1e-12;

    private readonly Evaluator arguments = new(
        problem.Balances.Field.Variables,
        [.. Graph.Sort(problem.Balances.Field.Rates).Where(IsSigmoidal).Select(node => node.A!)]);

    /// <summary>
    /// Whether some state has lost its effect at z because it saturates a function, and has one where it starts.
    /// </summary>
    public bool Flattens(double[] z)
    {
        double[] here = arguments.Evaluate(z);
        if (!here.Any(Saturates))
            return false;
        foreach (int state in IdleStates(z))
        {
            double[] drawnBack = [.. z];
            drawnBack[state] = problem.Start[state];
            bool relieves = here.Zip(arguments.Evaluate(drawnBack)).Any(u => Saturates(u.First) && !Saturates(u.Second));
            if (relieves && !IdleStates(drawnBack).Contains(state))
                return true;
        }

        return false;
    }

    private static bool IsSigmoidal(Expression node) => node.Operation is Operation.Exp or Operation.Tanh;

    private static bool Saturates(double argument) => Math.Abs(argument) > SaturatedArgument;

    private IEnumerable<int> IdleStates(double[] z) => Enumerable.Range(0, problem.Size).Except(
        from entry in new ScaledSystem(problem, z).Jacobian(z).Entries where !(Math.Abs(entry.Value) < NoEffect) select entry.Column);
}
