using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Continuation.Tests;

/// <summary>Whatever the file, the reader gives a sound model or a message that names a place.</summary>
public partial class SbmlFileTests
{
    private static readonly string[] Words =
        ["A", "B", "c", "k", "r", "y", "F", "t", "", "0", "-1", "INF", "NaN", "1e999", "true", "false", "r.k", "A.amount",
            "A(0)"];

    private static SbmlText Sample => new SbmlText(2).Function("F", "u v", "(divide u (plus u v))").Species("A", 1, "name='Caé'")
        .Species("B", 0).Parameter("k", 2).Parameter("y", 0).Parameter("z", 0).Initial("B", "(times k A)").Rate("c", "0.1")
        .Rule("y", "(piecewise (piece (rateOf A) (gt time 1)) (otherwise r))").Reaction("r", "A > B", "(F A k)", ("k", 3))
        .Event("(lt A 0.9)", "z=y; A=1", delay: "0.1", priority: "k");

    public static TheoryData<string, string> Refused => new()
    {
        { Sample.Add("Rules", $"<algebraicRule>{SbmlText.Math("k")}</algebraicRule>").ToString(), "algebraic rules" },
        { Sample.Add("Reactions", "<reaction id='q' fast='true'/>").ToString(), "fast reactions" },
        { new SbmlText { RootAttributes =
            "xmlns:p='http://www.sbml.org/sbml/level3/version1/comp/version1' p:required='true'" }.ToString(), "comp" },
        { new SbmlText(1, 1).ToString(), "Level 1" },
        { Sample.Rule("k", "(plus k 1)").ToString(), "'k' depends on itself" },
        { Sample.Function("G", "u", "(G u)").Rule("k", "(G 1)").ToString(), "call itself" },
        { Sample.Rule("k", "nothing").ToString(), "nothing has the id 'nothing'" },
        { Sample.Add("Parameters", "<parameter id='q'/>").Rate("k", "q").ToString(), "--set q=" },
        { "<!DOCTYPE sbml [<!ENTITY e 'text'>]>\n<sbml>&e;</sbml>", "DTD" },
        { "<?xml version='1.0'?><html/>", "no SBML" },
        { "<sbml>" + string.Concat(Enumerable.Repeat("<a>", 100_000)), "nested at most" },
    };

    [Theory]
    [MemberData(nameof(Refused), DisableDiscoveryEnumeration = true)]
    public void What_cannot_be_read_is_named_with_its_place(string text, string cause) =>
        Assert.Matches($@"^model:\d+:\d+: .*{Regex.Escape(cause)}", Assert.Throws<ModelException>(() =>
            Model.Parse(text)).Message);

    [Fact]
    public void An_ode_file_may_begin_with_an_angle_bracket() => Assert.Single(Model.Parse("<< decay, from sbml >>\nx'=-x").States);

    [Fact]
    public void Damage_gets_its_line_and_column_and_status_2()
    {
        using ScratchFolder folder = new();
        var run = ToolRun.Of("check", folder.Write("m.xml", "<sbml level='3'>\n  <model>\n  </modle>\n</sbml>"));
        Assert.Equal(2, run.Status);
        Assert.Contains("m.xml:3:5: the XML is damaged", run.Errors);
    }

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("iso-8859-1", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    public void Encodings_and_line_endings_read_the_same(string name, bool hasMark, string ending)
    {
        using ScratchFolder folder = new();
        string text = $"{(hasMark ? "\uFEFF" : "")}<?xml version='1.0' encoding='{name}'?>\n{Sample}".ReplaceLineEndings(ending);
        string path = Path.Combine(folder.Root, "model.xml");
        File.WriteAllBytes(path, Encoding.GetEncoding(name).GetBytes(text));
        var model = Model.Load(path);
        Assert.Equal("Caé", model.Labels["A"]);
        static string Equations(Model each) => string.Join('\n', ModelCheck.Compute(each).Equations);
        Assert.Equal(Equations(Sample.Read()), Equations(model));
    }

    [Fact]
    public void Mutated_text_is_read_or_refused() => Property.Holds(1000, draw =>
    {
        string text = Sample.ToString();
        for (int edits = draw.Integer(1, 3); edits > 0; edits--)
        {
            int at = draw.Integer("<sbml ".Length, text.Length - 1), cut = Math.Min(draw.OneOf(0, 1, 1, 5, 60), text.Length - at);
            text = text.Remove(at, cut)
                .Insert(at, draw.OneOf("", "<", "&", "\0", "\"", "\uD800", "<![CDATA[", draw.OneOf(Words)));
        }

        Survives(draw, text);
    });

    [Fact]
    public void A_mutated_tree_is_simulated_or_refused() => Property.Holds(1500, draw =>
    {
        var root = XElement.Parse(Sample.ToString());
        for (int edits = draw.Integer(1, 3); edits > 0 && root.HasElements; edits--)
            Mutate(draw, draw.OneOf([.. root.Descendants()]), draw.OneOf([.. root.Descendants()]));
        Survives(draw, root.ToString());
    });

    private static void Mutate(Draw draw, XElement element, XElement other)
    {
        XAttribute[] attributes = [.. element.Attributes().Where(each => !each.IsNamespaceDeclaration)];
        draw.OneOf<Action>(
            element.Remove,
            () => element.AddAfterSelf(new XElement(element)),
            () => element.ReplaceWith(new XElement(other)),
            () => element.Add(new XElement(other)),
            () => element.SetValue(draw.OneOf(Words)),
            () => element.SetAttributeValue(attributes.Length == 0
                ? "id"
                : draw.OneOf(attributes).Name, draw.OneOf([null, .. Words])))();
    }

    private static void Survives(Draw draw, string text)
    {
        draw.Subject = text;
        Model model;
        try
        {
            model = Model.Parse(text);
        }
        catch (ModelException error)
        {
            Assert.Matches(Place(), error.Message);
            return;
        }

        var failure = Record.Exception(() =>
            Simulation.Compute(model, new() { Time = 1, Step = 1 }, TestContext.Current.CancellationToken));
        Assert.True(failure is null or ModelException, failure?.ToString());
    }

    [GeneratedRegex(@"^model:\d+:\d+: ")]
    private static partial Regex Place();
}
