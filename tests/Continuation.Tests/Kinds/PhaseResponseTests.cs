using static System.FormattableString;

namespace Continuation.Tests;

public class PhaseResponseTests
{
    private static PhaseResponse Of(string text, int samples = 7) =>
        PhaseResponse.Compute(Model.Parse(text), new() { Samples = samples }, TestContext.Current.CancellationToken);

    // For r′ = λr(1 − r²) and θ′ = w − qλ(r² − 1), the phase is (θ − q ln r)/w, however stiff λ makes it.
    [Theory]
    [InlineData(1e-2, 1e-7)]
    [InlineData(1, 1e-8)]
    [InlineData(1e4, 1e-6)]
    public void A_sheared_circle_has_its_closed_form(double lambda, double tolerance) => Property.Holds(2, draw =>
    {
        double w = draw.Magnitude(0.5, 3), q = draw.Between(-1, 1);
        draw.Subject = Invariant($"g={lambda}*(1-x^2-y^2)\ns={w}+({q})*g\nx'=g*x-s*y\ny'=s*x+g*y\ninit x=0.9");
        var result = Of(draw.Subject);

        Near.Equal(Math.Tau / w, result.Period, 1e-9);
        foreach (var (phase, z) in result.Phases.Zip(result.Response))
        {
            var (sin, cos) = Math.SinCos(Math.Tau * phase);
            Near.Equal([(-sin - q * cos) / w, (cos - q * sin) / w], z.Values, 0, tolerance);
        }
    });

    // A fast follower y of x feeds nothing back but 1/λ of a kick: with u = y − x, the phase is θ + u/λ to first order.
    [Fact]
    public void The_response_of_a_fast_state_is_right_against_its_own_small_size()
    {
        var result = Of("a'=1+(y-sin(a))\ny'=cos(a)*(1+y-sin(a))-1e6*(y-sin(a))");
        Assert.All(result.Response, z => Near.Equal(1e-6, z["y"], 1e-5));
    }

    // In one dimension Z = 1/f. The rate jumps at both switches.
    [Fact]
    public void A_rotation_through_corners_has_the_reciprocal_of_its_rate()
    {
        var result = Of("th'=1+2*heav(sin(th-1))");
        Near.Equal(4 * Math.PI / 3, result.Period, 1e-9);
        foreach (var (state, z) in result.States.Zip(result.Response))
            Near.Equal(Math.Sin(state[0] - 1) > 0 ? 1.0 / 3 : 1, z[0], 1e-8);
    }

    [Fact]
    public void A_population_in_logarithms_has_its_response_in_its_own_units()
    {
        var result = Of("x'=x*(1-x/4)-x*y/(1+x)\ny'=y*(x/(1+x)-0.3)\ninit x=1, y=1");
        foreach (var (state, z) in result.States.Zip(result.Response))
        {
            var (x, y) = (state[0], state[1]);
            Near.Equal(1, z[0] * (x * (1 - x / 4) - x * y / (1 + x)) + z[1] * y * (x / (1 + x) - 0.3), 1e-8);
        }
    }

    [Theory]
    [InlineData("x'=1-x", "comes to rest")]
    [InlineData("x'=y\ny'=-x\ninit x=1", "centre")]
    [InlineData(Given.Lorenz, "chaos")]
    [InlineData("x'=-x+sin(t)", "--freeze-time")]
    public void Without_a_stable_cycle_it_says_what_there_is(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Of(text)).Message);
}
