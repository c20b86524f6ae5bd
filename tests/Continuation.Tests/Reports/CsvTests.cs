using System.Globalization;
using Continuation.Reports;

namespace Continuation.Tests;

public class CsvTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+a", "'+a")]
    [InlineData("-a", "'-a")]
    [InlineData("@a", "'@a")]
    [InlineData("\t=a", "\"'\t=a\"")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    public void Text_cannot_act_as_a_formula_and_numbers_stay_numbers(string text, string cell) =>
        Assert.Equal($"{cell},-0.5\n", Rendered.Text(stream =>
        {
            using CsvWriter csv = new(stream);
            csv.Text(text);
            csv.Number(-0.5);
            csv.EndRow();
        }));

    [Fact]
    public void Each_value_stands_under_a_heading_of_its_own()
    {
        // A fold at a = 0, whose coefficient is also called a.
        var diagram = Rendered.DiagramOf("#@ vary a=-1:1\npar a=-1\nx'=a+3*x^2\ninit x=-1");
        var points = Rows(stream => DiagramCsv.WritePoints(diagram, stream));
        Assert.Equal("id,type,kind,criticality,branches,period,a,x,error,a.1".Split(','), points[0]);
        Assert.Equal(3, Number(points[1][^1]), 10);

        var samples = Rows(stream => DiagramCsv.WriteBranches(diagram, stream));
        Assert.Equal("branch,kind,point,stable,period,a,x,x_min,x_max".Split(','), samples[0]);
        Assert.Equal(diagram.Branches[0].Samples.Count, samples.Length - 1);
        Assert.All(samples[1..], row => Assert.Equal(-3 * Math.Pow(Number(row[6]), 2), Number(row[5]), 1e-8));
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static string[][] Rows(Action<Stream> write) =>
        [.. Rendered.Text(write).TrimEnd().Split('\n').Select(row => row.Split(','))];
}
