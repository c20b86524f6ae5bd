using static Continuation.Tests.OdeText;

namespace Continuation.Tests;

public class OdeLimitTests
{
    [Fact]
    public void A_very_long_sum_is_read() =>
        Assert.Equal([100_000], RatesAt(Clean("x'=" + string.Join(" + ", Enumerable.Repeat('x', 50_000))), 2));

    [Fact]
    public void A_long_chain_of_quantities_is_read_in_either_order()
    {
        Assert.Equal([20_002], RatesAt(Clean("w0=x\nw[1..20000]=w[j-1]+1\nx'=w20000"), 2));
        Assert.Equal([20_002], RatesAt(Warned("w[20000..1]=w[j-1]+1\nw0=x\nx'=w20000", 1, "above its line"), 2));
    }

    [Fact]
    public void A_large_array_model_is_read()
    {
        var model = Clean("u0=0\nu5001=0\nu[1..5000]'=u[j-1]-2*u[j]+u[j+1]\nu[1..5000](0)=[j]*(5001-[j])");
        Assert.Equal(Enumerable.Repeat(-2.0, 5000), RatesAt(model, [.. model.States.Values]));
    }

    [Theory]
    [InlineData("x[1..100001]'=1", "at most 100000 elements")]
    [InlineData("x[1..60000]'=1\ny[1..60000]'=1", "at most 100000 states")]
    [InlineData("x'=sum(1,1e300)of(x)", "too large")]
    [InlineData("x'=sum(1,1e4)of(sum(1,1e4)of(1))", "too large")]
    [InlineData("f(n)=if(n)then(f(n-1)+f(n-1))else(1)\nx'=f(100)", "too large")]
    [InlineData("f(u)=f(u)\nx'=f(1)", "nested more than 200")]
    [InlineData("f(u)=-(-(-(-(-(-(-(-(-f(u)))))))))\nx'=f(1)", "levels deep")]
    public void Endless_expansion_is_refused(string text, string limit) => Assert.Contains(limit, Refusal(text));

    [Theory]
    [InlineData("x'=", '(', 100_000, "nested")]
    [InlineData("x'=", '-', 100_000, "nested")]
    [InlineData("x'=", 'x', 201, "at most 200 characters")]
    [InlineData("x[1..99999]'=", '1', 100, "once written out")]
    [InlineData("x'=1", '\n', 8_000_000, "at most 8000000 characters")]
    public void Endless_text_is_refused(string start, char repeated, int count, string limit) =>
        Assert.Contains(limit, Refusal(start + new string(repeated, count)));
}
