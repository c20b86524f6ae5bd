namespace Continuation.Tests;

public class ReferenceTests
{
    public static TheoryData<string> Cases => [.. ReferenceCase.Names];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_diagram_has_the_known_answers_and_no_branch_stops_early(string name)
    {
        var known = ReferenceCase.Load(name);
        var diagram = Diagram.Compute(Model.Load(known.Model), known.DiagramOptions(), TestContext.Current.CancellationToken);
        var check = new ReferenceCheck(known, diagram, new());
        string[] faults = [.. check.Faults, .. check.EarlyEnds];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void The_check_notices_each_kind_of_wrong_answer()
    {
        var known = ReferenceCase.Load("core/salton-sea");
        var diagram = Diagram.Compute(Model.Load(known.Model), known.DiagramOptions(), TestContext.Current.CancellationToken);
        var hopf = known.Points.Single(point => point.Type == "H");
        ReferenceCase WithHopf(params ReferenceCase.Point[] points) =>
            known with { Points = [.. known.Points.Except([hopf]), .. points] };
        void Noticed(string fault, ReferenceCase wrong) =>
            Assert.Contains(fault, string.Join('\n', new ReferenceCheck(wrong, diagram, new()).Faults), StringComparison.Ordinal);

        var allStable = known.Equilibria.Select(each => each with { Stable = true });
        Noticed("false or misplaced H", WithHopf());
        Noticed("reported 0 times", WithHopf(hopf with { Parameters = new() { ["E"] = hopf.Parameter + 1e-9 } }));
        Noticed("omega is", WithHopf(hopf with { Omega = hopf.Omega * 1.000001 }));
        Noticed("l1 is", WithHopf(hopf with { L1 = hopf.L1 * 1.0001 }));
        Noticed("equilibria at", known with { Equilibria = known.Equilibria[1..] });
        Noticed("no stable equilibrium", known with { Equilibria = [.. allStable] });
        Noticed("no cycle", known with { Cycles = [known.Cycles[0] with { Period = known.Cycles[0].Period * 1.0001 }] });
        Noticed("wrong multipliers", known with { Cycles = [known.Cycles[0] with { Multipliers = [[0.5, 0], [0, 0]] }] });
    }
}
