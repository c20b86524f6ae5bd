namespace Continuation.Tests;

internal static class Convergence
{
    /// <summary>Halving the step must divide the error by 2 to the order, to the nearest whole order.</summary>
    public static void HasOrder(int order, double step, Func<double, double> error) =>
        Near.Equal(order, Math.Log2(error(step) / error(step / 2)), 0, 0.4, "the measured order");
}
