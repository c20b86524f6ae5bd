using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using static System.FormattableString;

namespace Continuation.Tests;

/// <summary>Diagrams by the sparse methods, against the closed forms of the modes of a grid.</summary>
[Trait("Length", "Long")]
public class LargeDiagramTests
{
    private static DiagramOptions OneBranch => new() { Search = false, Switching = false, Cycles = false };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // The pair p − 30 ± iω crosses at p = 30, while the line has an unstable mode already.
    [Fact]
    public void A_far_pair_is_seen_to_cross_on_a_state_that_is_unstable() => Property.Holds(3, draw =>
    {
        const int N = 200;
        double omega = Math.Pow(10, draw.Between(1, 4));
        draw.Subject = Line(N, 50) + Invariant($"\nx'=(p-30)*x-{omega}*y-x^3+u7^2\ny'={omega}*x+(p-30)*y");
        var diagram = Given.Diagram(draw.Subject, OneBranch);

        Assert.Equal([PointType.BP, PointType.H, PointType.BP], diagram.Points.Select(point => point.Type));
        Near.Equal([Mode(1, N), 30, Mode(2, N)], [.. diagram.Points.Select(point => point.Parameters[0])], 1e-10);
        Near.Equal(omega, diagram.Points[1].Coefficients["omega"], 1e-10);
        Assert.Empty(diagram.Warnings);
    });

    // The modes (1, 2) and (2, 1) of a square cross together.
    [Fact]
    public void A_grid_has_two_indices_and_double_branch_points()
    {
        const int N = 14;
        var diagram = Given.Diagram(
            "#@ vary p=1:60\npar p=1\nnumber n=14\nu[0,1..n]=0\nu[n+1,1..n]=0\nu[1..n,0]=0\nu[1..n,n+1]=0\n"
            + "u[1..n,1..n]'=225*(u[i-1,j]+u[i+1,j]+u[i,j-1]+u[i,j+1]-4*u[i,j])+p*u[i,j]-u[i,j]^3",
            OneBranch);
        Near.Equal([2 * Mode(1, N), Mode(1, N) + Mode(2, N)], [.. diagram.Points.Select(point => point.Parameters[0])], 1e-10);
        Assert.Equal(["pitchfork", "multiple"], diagram.Points.Select(point => point.Kind));
        Assert.Empty(diagram.Warnings);
    }

    [Fact]
    public void Two_indices_are_numbers_in_formulas_and_may_be_fixed()
    {
        var model = Model.Parse("x[1..2,3..2]'=0\nx[1..2,2..3](0)=10*[i]+[j]\ninit x[2,2]=7");
        Assert.Equal(["x1_3", "x1_2", "x2_3", "x2_2"], model.States.Keys);
        Assert.Equal([13, 12, 23, 7], model.States.Values);
    }

    // The fold of u″ + p·exp(u) = 0 is at 3.513830719125, and a grid's error falls with the square of its spacing.
    [Fact]
    public void Bratus_fold_converges_with_order_two()
    {
        double Error(int n) => 3.513830719125 - Assert.Single(Given.Diagram(
            Invariant($"#@ vary p=3:4\n#@ box u{n / 2}=0:1.5\npar p=3\nu0=0\nu{n}=0\nu[1..{n - 1}]'={n * n}*(u[j-1]-2*u[j]+u[j+1])+p*exp(u[j])"),
            OneBranch).Points).Parameters[0];
        Near.Equal(2, Math.Log2(Error(200) / Error(400)), 1e-3);
    }

    [Fact]
    public void With_no_flags_a_large_model_gets_its_first_side_branches_and_is_told_so()
    {
        var diagram = Given.Diagram(Line(310, 12));
        Assert.Equal(2, diagram.Branches.Count);
        Assert.Contains("310 states, so this is left out", Assert.Single(diagram.Warnings));
        Assert.Equal(2, diagram.Regimes[^1].Attractors.Count);
    }

    // The first mode of the heat equation decays at its own rate.
    [Fact]
    public void A_large_model_is_simulated_by_the_stiff_method()
    {
        const int N = 399;
        var model = Model.Parse("u0=0\nu400=0\nu[1..399]'=160000*(u[j-1]-2*u[j]+u[j+1])\nu[1..399](0)=sin(pi*[j]/400)");
        var trajectory = Simulation.Compute(model, new() { Time = 1, Step = 1 }, Token).Trajectories[0];
        Assert.True(trajectory.Stiff);
        Near.Equal(Math.Exp(-Mode(1, N)), trajectory.Final!["u200"], 1e-7);
    }

    [Fact]
    public void Beyond_full_matrices_a_result_is_abridged_and_its_states_are_in_a_file_of_their_own()
    {
        const int N = 2600;
        using ScratchFolder folder = new();
        string model = folder.Write("m.ode", Invariant($"#@ vary p=1:2\npar p=1\nu0=p\nu{N + 1}=p\nu[1..{N}]'=1e6*(u[j-1]-2*u[j]+u[j+1])"));
        ToolRun.Of("diagram", model, "--out", folder.Root).Succeeded();
        var result = JsonElement.Parse(folder.Read("diagram.json"));
        var samples = result.GetProperty("branches")[0].GetProperty("samples").EnumerateArray().ToList();
        double[] values = [.. samples.Select(sample => sample.GetProperty("parameters").GetProperty("p").GetDouble())];
        Near.Equal(values, [.. samples.Select(sample => sample.GetProperty("outputs").GetProperty("norm").GetDouble())], 1e-9);
        Assert.InRange(samples[0].GetProperty("state").GetPropertyCount(), 1, 10);

        ToolRun.Of("plot", Path.Combine(folder.Root, "diagram.json"), "--out", folder.Root).Succeeded();
        byte[] bytes = File.ReadAllBytes(Path.Combine(folder.Root, "states.npy"));
        Assert.Contains($"'shape': ({samples.Count}, {N})", Encoding.ASCII.GetString(bytes, 10, 118));
        Near.Equal([.. values.SelectMany(p => Enumerable.Repeat(p, N))], MemoryMarshal.Cast<byte, double>(bytes.AsSpan(128)).ToArray(), 1e-9);
    }

    [Fact]
    public void A_large_figure_shows_the_norm_and_the_profiles()
    {
        using ScratchFolder folder = new();
        ToolRun.Of("diagram", folder.Write("m.ode", Line(310, 12)), "--no-switching", "--out", folder.Root).Succeeded();
        string words = System.Xml.Linq.XElement.Parse(folder.Read("diagram.svg")).Value;
        Assert.Contains("norm", words);
        Assert.Contains("profile at BP1", words);
        Assert.Contains("\"u309\"", folder.Read("diagram.json").Split("\"branches\"")[^1]);
    }

    [Theory]
    [InlineData("x[1..60001]'=p-x[j]", "up to 60000")]
    [InlineData("x[1..2600]'=p*sin(t)-x[j]", "forced systems")]
    [InlineData("x0=x1\nx2601=x2600\nx[1..2600]'=p*(x[j-1]-2*x[j]+x[j+1])", "conserved total")]
    public void What_is_too_large_is_refused_by_name(string equations, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Given.Diagram("#@ vary p=1:2\npar p=1\n" + equations)).Message);

    /// <summary>Minus the k-th eigenvalue of the Laplacian on n inner points of the unit interval.</summary>
    private static double Mode(int k, int n) => Math.Pow(2 * (n + 1) * Math.Sin(k * Math.PI / (2 * (n + 1))), 2);

    /// <summary>u′ = u″ + pu − u³, held at 0 at both ends.</summary>
    private static string Line(int n, double last) => Invariant(
        $"#@ vary p=1:{last}\npar p=1\nu0=0\nu{n + 1}=0\nu[1..{n}]'={(n + 1) * (n + 1)}*(u[j-1]-2*u[j]+u[j+1])+p*u[j]-u[j]^3");
}
