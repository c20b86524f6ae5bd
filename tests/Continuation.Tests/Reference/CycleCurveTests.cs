namespace Continuation.Tests;

/// <summary>Curves of cycles and homoclinic curves, against values from AUTO-07p and from multiple shooting.</summary>
[Trait("Length", "Long")]
public class CycleCurveTests
{
    private static readonly Dictionary<string, SolutionKind> Curves = new()
    {
        ["LPC"] = SolutionKind.CycleFold,
        ["PD"] = SolutionKind.Doubling,
        ["NS"] = SolutionKind.Torus,
        ["HOM"] = SolutionKind.Homoclinic,
    };

    [Theory]
    [InlineData("allee-heteroclinic")]
    [InlineData("circuit-criticality")]
    [InlineData("exact-cycles-slice")]
    public void Points_of_cycles_have_their_known_places_and_criticality(string name)
    {
        var known = ReferenceCase.Load("cycle-curves/" + name);
        Assert.Empty(ReferenceCheck.Of(known, known.DiagramOptions()).Faults);
    }

    [Theory]
    [InlineData("exact-loop")]
    [InlineData("hodgkin-huxley-temperature")]
    [InlineData("lorenz-homoclinic")]
    [InlineData("morris-lecar-loops")]
    [InlineData("steinmetz-larter")]
    public void Curves_pass_their_known_places_and_points_and_none_stops_early(string name)
    {
        var known = ReferenceCase.Load("cycle-curves/" + name);
        var options = known.DiagramOptions() with { AtSecond = [.. known.Crossings.Select(each => each.At.Values.Single())] };
        var diagram = Diagram.Compute(Model.Load(known.Model), options, TestContext.Current.CancellationToken);
        static bool IsAt(Solution solution, Dictionary<string, double> place, double tolerance) =>
            place.All(each => Near.Is(each.Value, solution.Parameters[each.Key], 0, tolerance));

        foreach (var wanted in known.Points)
        {
            var point = Assert.Single(diagram.Points, each =>
                $"{each.Type}" == wanted.Type && IsAt(each.Solution, wanted.Parameters, wanted.Tol));
            Near.Equal(wanted.Period ?? 0, point.Solution.Period ?? 0, 0, wanted.PeriodTol);
        }

        foreach (var wanted in known.Crossings)
        {
            var cut = Assert.Single(diagram.At, each =>
                each.Kind == Curves[wanted.Curve] && IsAt(each, wanted.At, 0) && IsAt(each, wanted.Parameters, wanted.Tol));
            Near.Equal(wanted.Period ?? 0, cut.Period ?? 0, 0, wanted.PeriodTol);
            Assert.Equal(wanted.Criticality, cut.Criticality);
        }

        Assert.Empty(FigureFaults.Of(diagram));
        Assert.All(diagram.Branches.SelectMany(branch => branch.Ends), end =>
            Assert.True(end.Reason < EndReason.Undefined, end.Message));
    }
}
