using static Continuation.Tests.OdeText;

namespace Continuation.Tests;

public class ModelBuilderTests
{
    [Fact]
    public void A_built_model_equals_the_same_model_read_from_text()
    {
        var builder = new ModelBuilder("predation");
        Expression r = builder.Parameter("r", 3), x = builder.State("x", initial: 1), y = builder.State("y");
        var eaten = x * y / (1 + x);
        builder.Rate(y, eaten - y);
        builder.Rate(x, (r * x * (1 - x)) - eaten);
        builder.Vary(r, 0, 4);
        builder.Nonnegative();
        builder.Box(x, 0, 1);
        var built = builder.Build();
        var written = Model.Parse("#@ vary r=0:4\n#@ box x=0:1\npar r=3\nx'=r*x*(1-x)-x*y/(1+x)\ny'=x*y/(1+x)-y\ninit x=1");

        Assert.Equal("predation", built.Name);
        foreach (var model in new[] { built, Model.Parse(built.Text) })
        {
            Assert.Equal(written.States.ToString(), model.States.ToString());
            Assert.Equal(written.Parameters.ToString(), model.Parameters.ToString());
            Assert.Equal(written.Vary, model.Vary);
            Assert.Equal(written.Box, model.Box);
            Assert.True(model.Nonnegative);
            Assert.Equal(RatesAt(written, 0.3, 0.7), RatesAt(model, 0.3, 0.7));
        }
    }

    [Fact]
    public void Later_calls_leave_a_built_model_alone()
    {
        var builder = new ModelBuilder();
        Expression r = builder.Parameter("r", 3), x = builder.State("x");
        builder.Rate(x, r);
        var model = builder.Build();
        builder.Vary(r, 0, 1);
        builder.State("y");
        Assert.Empty(model.Vary);
        Assert.Equal(["x"], model.States.Keys);
    }

    [Fact]
    public void Each_mistake_is_named()
    {
        var foreign = new ModelBuilder().State("z");
        Refused("'x' has no rate", (_, _) => { });
        Refused("'x' has a rate already", (b, x) => Array.ForEach([x, -x], rate => b.Rate(x, rate)));
        Refused("'x' is declared already", (b, _) => b.Parameter("x", 1));
        Refused("'a b' cannot be a name", (b, _) => b.State("a b"));
        Refused("'exp' is a built-in name", (b, _) => b.State("exp"));
        Refused("'z', which belongs to another builder", (b, x) => b.Rate(x, x * foreign));
        Refused("'z' is not a state", (b, x) => b.Rate(foreign, x));
        Refused("a formula is not a state", (b, x) => b.Box(2 * x, 0, 1));
        Refused("a formula is not a parameter", (b, x) => b.Vary(2 * x, 0, 1));
        Refused("'r' must be finite", (b, _) => b.Parameter("r", double.NaN));
        Refused("not finite", (b, x) => b.Rate(x, x + double.PositiveInfinity));
        Refused("'x' is empty", (b, x) => b.Box(x, 1, 1));
    }

    private static void Refused(string cause, Action<ModelBuilder, Expression> mistake)
    {
        var builder = new ModelBuilder();
        var error = Assert.Throws<ModelException>(() =>
        {
            mistake(builder, builder.State("x"));
            builder.Build();
        });
        Assert.Contains(cause, error.Message);
    }
}
