namespace Continuation.Tests;

public class OdeReaderTests
{
    [Fact]
    public void Every_kind_of_statement_is_read()
    {
        var model = Model.Parse(
            """
            # A comment, and then the defaults
            #@ vary a=-1:2.5
            #@ nonnegative
            #@ box y=0:1
            par a=2, b = -3 c=.5,
            number n=1.e1
            f(u, v)=u*v+c
            w=a*x
            x'=w+f(y,n)   # trailing
            dy/dt=b*y
            x(0)=9
            init x=4
            done
            anything at all
            """,
            "demo");

        Assert.Equal("demo", model.Name);
        Assert.Equal("x = 4, y = 0", model.States.ToString());
        Assert.Equal("a = 2, b = -3, c = 0.5", model.Parameters.ToString());
        Assert.Equal([new Bounds("a", -1, 2.5)], model.Vary);
        Assert.Equal([new Bounds("y", 0, 1)], model.Box);
        Assert.True(model.Nonnegative);
        Assert.Equal([(2 * 5) + (7 * 10) + 0.5, -3 * 7], RatesAt(model, 5, 7));
    }

    [Theory]
    [InlineData("1+x*3", 7)]
    [InlineData("8/x/2", 2)]
    [InlineData("1-x-3", -4)]
    [InlineData("-x^2", -4)]
    [InlineData("x**3*2", 16)]
    [InlineData("x^-1", 0.5)]
    [InlineData("3*-x", -6)]
    [InlineData("ln(exp(x))+log(1)+log10(100)", 4)]
    [InlineData("sin(pi/x)+COS(0)", 2)]
    [InlineData("min(x,1)+10*max(x,1)", 21)]
    [InlineData("heav(x-2)+heav(-x)+sign(x-2)", 1)]
    [InlineData("flr(0.5-x)*abs(-x)", -4)]
    [InlineData("sqrt(pow(x,4))", 4)]
    public void Formulas_have_their_usual_meaning(string formula, double atTwo) =>
        Assert.Equal(atTwo, RatesAt(Model.Parse($"x'={formula}"), 2)[0], 14);

    [Fact]
    public void A_tower_of_powers_follows_XPPAUT_and_warns()
    {
        var model = Model.Parse("x'=x^3^2");
        Assert.Equal([64], RatesAt(model, 2));
        Assert.StartsWith("model:1:7: a^b^c is read as (a^b)^c", Assert.Single(model.Warnings));
    }

    [Fact]
    public void Case_matters_only_between_declared_spellings()
    {
        var model = Model.Parse("PAR K=10, k=1, Rate=3\nX'=K-k+rate*x\ninit x=2");
        Assert.Equal("X = 2", model.States.ToString());
        Assert.Equal([15], RatesAt(model, 2));
    }

    [Fact]
    public void An_argument_hides_a_name_in_its_own_function_only() =>
        Assert.Equal([105], RatesAt(Model.Parse("g(u)=u+x\nf(x)=g(x)\nx'=f(100)"), 5));

    [Fact]
    public void Keyword_letters_can_be_names() => Assert.Equal([7], RatesAt(Model.Parse("p = 5\nd = 2\ni '=p+d"), 0));

    [Theory]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Any_line_ending_will_do(string end) => Assert.Equal([6], RatesAt(Model.Parse($"par a=3{end}x'=a*x{end}"), 2));

    [Fact]
    public void An_error_shows_its_line_with_a_caret()
    {
        var error = Assert.Throws<ModelException>(() => Model.Parse("par r=1\nx'=r*y", "growth"));
        Assert.Equal("growth:2:6: unknown name 'y'\n    x'=r*y\n         ^", error.Message);
    }

    [Theory]
    [InlineData("x'=(1+x", "1:8", "expected ')'")]
    [InlineData("x'=2x", "1:5", "expected an operator")]
    [InlineData("x'=x*", "1:6", "expected a number, a name or '('")]
    [InlineData("x'=1\n\nx'=2", "3:1", "'x' has an equation already, on line 1")]
    [InlineData("par a=1/4\nx'=a", "1:8", "plain number")]
    [InlineData("par a=1 -2\nx'=a", "1:9", "plain number")]
    [InlineData("par a=1,5\nx'=a", "1:9", "expected a name")]
    [InlineData("par a=1e999\nx'=a", "1:7", "too large")]
    [InlineData("par t=1\nx'=t", "1:5", "built-in")]
    [InlineData("x'=1\ninit y=1", "2:6", "'y' is not a state")]
    [InlineData("x'=1\n#@ vary x=0:1", "2:9", "'x' is not a parameter")]
    [InlineData("par a=1\n#@ vary a=1:1\nx'=a", "2:11", "range is empty")]
    [InlineData("#@ varry a=0:1", "1:4", "'vary'")]
    [InlineData("x'=sin(x,1)", "1:4", "takes 1 argument, not 2")]
    [InlineData("par r=1\nx'=r(1-x)", "2:4", "a product needs '*'")]
    [InlineData("f(u)=u+q\nx'=1", "1:8", "unknown name 'q'")]
    [InlineData("a=b\nb=1\nx'=a", "1:3", "before its definition on line 2")]
    [InlineData("par K=1\nf(k)=K*k\nx'=f(x)", "2:6", "could be the argument")]
    [InlineData("x'=x+1/0", "1:7", "no finite value")]
    [InlineData("data from a paper\nx'=1", "1:1", "no keyword")]
    public void A_mistake_is_named_with_its_line_and_column(string text, string place, string cause)
    {
        string message = Assert.Throws<ModelException>(() => Model.Parse(text)).Message;
        Assert.StartsWith($"model:{place}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("y'=sin(t)", "time")]
    [InlineData("y'=delay(x,1)", "delays")]
    [InlineData("y'=if(x>0)then(1)else(0)", "conditions")]
    [InlineData("y'=x<1", "comparisons")]
    [InlineData("y'=ran(1)", "random")]
    [InlineData("y''=-y", "second order")]
    [InlineData("y(t+1)=y", "maps")]
    [InlineData("y[1..3]'=1", "arrays")]
    [InlineData("y'=1+\\", "continuation lines")]
    [InlineData("f(u)=f(u)", "recursive")]
    [InlineData("0=x-1", "algebraic")]
    [InlineData("!b=2", "derived")]
    [InlineData("aux y=x", "aux")]
    [InlineData("global 1 x-1 {x=0}", "events")]
    [InlineData("wiener w", "noise")]
    [InlineData("@ meth=discrete", "option lines")]
    public void The_rest_of_the_format_is_refused_by_name(string line, string feature)
    {
        string message = Assert.Throws<ModelException>(() => Model.Parse($"x'=-x\n{line}")).Message;
        Assert.Matches($"^model:2:[0-9]+: .*{feature}.* are not supported", message);
    }

    [Fact]
    public void Text_without_an_equation_is_no_model() =>
        Assert.Contains("no differential equation", Assert.Throws<ModelException>(() => Model.Parse("par a=1")).Message);

    [Fact]
    public void A_very_long_sum_is_read() =>
        Assert.Equal([100_000], RatesAt(Model.Parse("x'=" + string.Join('+', Enumerable.Repeat('x', 50_000))), 2));

    [Fact]
    public void Endless_nesting_and_expansion_are_refused()
    {
        Assert.Contains("nested", Assert.Throws<ModelException>(() => Model.Parse("x'=" + new string('(', 100_000))).Message);
        foreach (string body in new[] { "f{0}(u)=f{1}(u)", "f{0}(u)=f{1}(u)-f{1}(u)" })
        {
            var functions = Enumerable.Range(0, 2000).Select(k => string.Format(null, body, k, k + 1));
            string text = string.Join('\n', [.. functions, "f2000(u)=u", "x'=f0(x)"]);
            Assert.Contains("too large", Assert.Throws<ModelException>(() => Model.Parse(text)).Message);
        }
    }

    internal static double[] RatesAt(Model model, params double[] state) =>
        new Evaluator([.. model.StateSymbols, .. model.ParameterSymbols], model.Rates)
            .Evaluate([.. state, .. model.Parameters.Values]);
}
