using static Continuation.Tests.OdeText;

namespace Continuation.Tests;

public class OdeErrorTests
{
    [Fact]
    public void Several_errors_show_their_lines_with_carets() => Assert.Equal(
        """
        model:2:6: unknown name 'y'; declare it, or give it with --set y=value
            x'=r*y
                 ^
        model:3:8: expected ')' before the end of the line
            z'=(1+z
                   ^
        model:4:1: 'x' has an equation already, on line 2
            x'=z
            ^
        """,
        Refusal("par r=1\nx'=r*y\nz'=(1+z\nx'=z"));

    [Theory]
    [InlineData("x'=2x", "1:4", "write 2*x")]
    [InlineData("x'=2.5 x", "1:4", "write 2.5*x")]
    [InlineData("x'=2(x)", "1:5", "expected an operator")]
    [InlineData("par a=2x\nx'=a", "1:7", "write 2*x")]
    [InlineData("par a=1\nx'=a x", "2:4", "write a*x")]
    [InlineData("x'=1d3", "1:4", "exponent")]
    [InlineData("x'=x*", "1:6", "expected a number, a name or '('")]
    [InlineData("x'=!x", "1:4", "not(")]
    [InlineData("x'=²", "1:4", "not a power")]
    [InlineData("x'=1e-0.6", "1:8", "10^(-0.6)")]
    [InlineData("x'=e^x", "1:4", "exp(x)")]
    [InlineData("x'=[x, 1]", "1:4", "one equation to a line")]
    [InlineData("x'=[x+1)", "1:8", "']'")]
    [InlineData("x'=-x(t-1)", "1:5", "delays")]
    [InlineData("x'=x(1-x)", "1:4", "a product needs '*'")]
    [InlineData("par b=1\nx'=b(t)", "2:4", "a product needs '*'")]
    [InlineData("n(t)=2*x(t)\nx'=n(t-1)", "1:8", "present time")]
    [InlineData("1+2*dx/dt=x", "1:2", "only factors")]
    [InlineData("par c=1\nc*dx/dt+x=1", "2:2", "no other term")]
    [InlineData("2*x''=-x", "1:5", "second order")]
    [InlineData("x'=1\n +x", "2:2", "continue it")]
    [InlineData("par a=1,5\nx'=a", "1:8", "decimal comma")]
    [InlineData("x'=0,5*x", "1:5", "decimal comma")]
    [InlineData("x'=exp(0,5)", "1:9", "decimal comma")]
    [InlineData("x'=1\n@ dt=0,05", "2:7", "decimal comma")]
    [InlineData("par a=1\nx'=a\nset s {a=1,5}", "3:11", "decimal comma")]
    [InlineData("par gamma=1\nx'=gamam", "2:4", "did you mean 'gamma'")]
    [InlineData("x'=sqr(x)", "1:4", "did you mean 'sqrt'")]
    [InlineData("par Ab=1, aB=2\nx'=ab", "2:4", "could be 'Ab' or 'aB'")]
    [InlineData("par a=1\na(u)=u\nx'=1", "2:1", "declared already, on line 1")]
    [InlineData("par a=1e999\nx'=a", "1:7", "too large")]
    [InlineData("par t=1\nx'=t", "1:5", "built-in")]
    [InlineData("x'=1\ninit y=1", "2:6", "'y' is not a state")]
    [InlineData("x'=1\ninit x=inf", "1:1", "must be finite")]
    [InlineData("x'=y\naux y=1", "1:4", "'aux'")]
    [InlineData("x'=1\n#@ vary k=0:1", "2:9", "'k' is not a parameter")]
    [InlineData("x'=1\n#@ vary x=0:", "2:13", "expected a number")]
    [InlineData("x'=1\n#@ box x=0:top", "2:12", "expected a number")]
    [InlineData("par a=1\n#@ vary a=1:1\nx'=a", "2:11", "range is empty")]
    [InlineData("#@ varry a=0:1", "1:4", "'vary'")]
    [InlineData("x'=sin(x,1)", "1:4", "takes 1 argument, not 2")]
    [InlineData("f(u,v)=u\nx'=f(x)", "2:4", "takes 2 arguments, not 1")]
    [InlineData("par r=1\nx'=r(1-x)", "2:4", "a product needs '*'")]
    [InlineData("f(u)=u+q\nx'=1", "1:8", "unknown name 'q'")]
    [InlineData("x'=if(x)then(1)", "1:16", "'else'")]
    [InlineData("a=b\nb=a\nx'=a", "2:3", "'a' depends on itself, through 'b'")]
    [InlineData("f(u)=if(u<1)then(1)else(f(u-1))\nx'=f(x)", "1:1", "recursion")]
    [InlineData("x'=x+(-8)^(1/3)", "1:10", "no finite value")]
    [InlineData("x'=1+\\\n  2*q", "2:5", "unknown name 'q'")]
    [InlineData("x[10..12]'=x[j+1]", "1:12", "unknown name 'x13'")]
    [InlineData("x[0..2]'=x[j-1]", "1:11", "does not wrap round")]
    [InlineData("x[1..n]'=1", "1:6", "declared above")]
    [InlineData("x'=x[j]", "1:5", "array with a range")]
    [InlineData("%[1..2]\nx[j]'=1", "1:2", "only '%'")]
    [InlineData("x'=i'", "1:4", "only within sum")]
    [InlineData("x'=shift(x,1)", "1:4", "leads past")]
    [InlineData("x'=sum(1,x)of(1)", "1:10", "free of states")]
    [InlineData("table f % 1 0 1 t\nx'=1", "1:11", "at least 2")]
    [InlineData("2\nx'=1", "1:1", "obsolete format")]
    public void A_mistake_is_named_once_with_its_line_and_column(string text, string place, string cause)
    {
        string[] lines = Refusal(text).Split('\n');
        Assert.StartsWith($"model:{place}: ", lines[0]);
        Assert.Contains(cause, lines[0]);
        Assert.Equal(3, lines.Length);
    }

    [Theory]
    [InlineData("y'=delay(x,1)", "delays")]
    [InlineData("y'=ran(1)", "random")]
    [InlineData("f(u)=NORMAL(0,u)", "random")]
    [InlineData("y''=-y", "second order")]
    [InlineData("y(t)=int{exp(-t)#x}", "integrals")]
    [InlineData("y'=int[.5]{x}", "integrals")]
    [InlineData("volt y=x", "integral")]
    [InlineData("0=x-1", "algebraic")]
    [InlineData("solve y=1", "algebraic")]
    [InlineData("w noise", "noise")]
    [InlineData("markov z 2", "Markov")]
    [InlineData("special k=conv(even,1,1,w,x)", "special")]
    [InlineData("export {x} {y}", "libraries")]
    [InlineData("@ dll_lib=a.so", "libraries")]
    [InlineData("table f f.tab", "files")]
    [InlineData("#include other.ode", "files")]
    public void What_is_no_ordinary_differential_equation_is_refused_by_name(string line, string feature) =>
        Assert.Matches($"^model:2:[0-9]+: .*{feature}.* are not supported", Refusal($"x'=-x\n{line}"));

    [Fact]
    public void Text_without_an_equation_is_no_model() => Assert.Contains("no differential equation", Refusal("par a=1"));

    [Fact]
    public void Errors_and_warnings_are_limited_in_number()
    {
        Assert.Equal(20 * 3 + 1, Refusal(Lines(1000, k => $"x{k}'=(")).Split('\n').Length);
        Assert.Equal(51, Model.Parse(Lines(1000, k => $"x{k}'=2^2^2")).Warnings.Count);
    }
}
