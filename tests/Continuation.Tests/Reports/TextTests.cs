using Continuation.Reports;

namespace Continuation.Tests;

public class TextTests
{
    [Fact]
    public void A_pitchfork_has_its_equation_and_both_of_its_attractors()
    {
        string text = Of(Rendered.DiagramOf("#@ vary p=-1:1\npar p=1\nx'=p*x-2*x^3\ninit x=1"));
        Assert.Matches("BP1 +0 .* supercritical pitchfork", text);
        Assert.Contains("u' = p u - 2 u^3", text);
        Assert.Matches("-1 < p < 0 +an equilibrium at the origin", text);
        Assert.Matches(@"0 < p < 1 +an equilibrium .*\n +and an equilibrium", text);
    }

    [Fact]
    public void Only_branches_that_stopped_early_are_listed()
    {
        Branch branch = new() { Id = "eq1", Ends = [new(EndReason.Range, "left the range"), new(EndReason.Stalled, "got stuck")] };
        string text = Of(new(Model.Parse("par p=0\nx'=p-x"), new() { Vary = [new("p", 0, 1)] }) { Branches = [branch] });
        Assert.Matches(@"stopped early\s+eq1 +got stuck", text);
        Assert.DoesNotContain("left the range", text);
    }

    private static string Of(Diagram diagram)
    {
        using StringWriter text = new();
        DiagramText.Write(diagram, text);
        return text.ToString();
    }
}
