using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Tests;

public class DerivativeTests
{
    private const int Cases = 200, Size = 2;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Each_derivative_agrees_with_differences_of_the_one_before(int order) => Property.Holds(Cases, draw =>
    {
        var (field, z) = RandomField(draw);
        double[][] earlier = Vectors.Of(order - 1, _ => draw.Vector(Size + 1));
        double[] direction = draw.Vector(Size + 1);
        double[] expected = Difference(at => order == 1 ? field.Evaluate(at) : field.Form(at, earlier), z, direction);
        Near.Equal(expected, field.Form(z, [.. earlier, direction]), 1e-8, 1e-9);
    });

    [Fact]
    public void The_Jacobian_and_its_slope_agree_with_differences() => Property.Holds(Cases, draw =>
    {
        var (field, z) = RandomField(draw);
        double[] Jacobian(double[] at)
        {
            var all = new double[field.LinearizationLength];
            Assert.True(field.Linearize(at, all));
            return all[Size..];
        }

        var columns = Vectors.Of(Size + 1, j => Difference(at => field.Evaluate(at), z, Vectors.Unit(Size + 1, j)));
        Near.Equal(Vectors.Of(Size * (Size + 1), at => columns[at % (Size + 1)][at / (Size + 1)]), Jacobian(z), 1e-8, 1e-9);
        double[] direction = draw.Vector(Size + 1);
        Near.Equal(Difference(Jacobian, z, direction), field.JacobianSlope(z, direction).ToDense(), 1e-8, 1e-9);
    });

    private static (VectorField Field, double[] Point) RandomField(Draw draw)
    {
        var variables = Expression.Symbols("z", Size + 1);
        return (new(variables, Vectors.Of(Size, _ => RandomExpression.Of(draw, variables, 3))), draw.Vector(Size + 1));
    }

    /// <summary>The central difference of order six. Its step balances truncation and rounding at about 1e-12.</summary>
    private static double[] Difference(Func<double[], double[]> f, double[] z, double[] direction)
    {
        const double Step = 1e-3;
        double[] Rise(int k) => Vectors.Sum(f(Vectors.Sum(z, k * Step, direction)), -1, f(Vectors.Sum(z, -k * Step, direction)));
        double[] near = Rise(1), middle = Rise(2), far = Rise(3);
        return Vectors.Of(near.Length, i => (45 * near[i] - 9 * middle[i] + far[i]) / (60 * Step));
    }
}
